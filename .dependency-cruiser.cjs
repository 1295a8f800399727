/** From the start of the data's way to its end. A module may import only those before it. */
const order = [
  'refusal',
  'words',
  'pace',
  'settings',
  'statistics',
  'formats',
  'staging',
  'checks',
  'fixes',
  'exports',
  'database',
  'web',
  'accounts',
  'jobs',
  'ncbi',
  'catalog',
  'uploads',
  'submissions',
  'workbench',
  'promotion',
  'discussion',
  'preview',
  'sharing',
  'review',
  'mapping',
  'genenetwork',
  'operations',
];
const plain = order.slice(0, order.indexOf('database'));

module.exports = {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    ...order.map((name, at) => ({
      name: `${name}-imports-earlier-modules-only`,
      severity: 'error',
      from: { path: `^modules/${name}/` },
      to: { path: '^(src|modules)/', pathNot: `^modules/(${order.slice(0, at + 1).join('|')})/` },
    })),
    {
      name: 'every-module-has-a-place-in-the-order',
      severity: 'error',
      from: {},
      to: { path: '^modules/', pathNot: `^modules/(${order.join('|')})/` },
    },
    {
      name: 'modules-meet-at-their-index',
      severity: 'error',
      from: { path: '^(modules/[^/]+|src)/' },
      to: { path: '^modules/', pathNot: ['^$1/', '^modules/[^/]+/index\\.ts$'] },
    },
    {
      name: 'the-engine-runs-without-nest',
      severity: 'error',
      from: { path: `^modules/(${plain.join('|')})/` },
      to: { path: 'node_modules/(@nestjs|typeorm|express)/' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.(spec|fixture)\\.ts$' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
