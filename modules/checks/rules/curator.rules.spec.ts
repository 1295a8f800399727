import { describe, expect, it } from '@jest/globals';
import { bundleOf, stage } from '../../../test/support/staged.js';
import { checkAll } from '../check-all.js';

type Column = (number | string)[];
const catalog = { categories: ['Morphology', 'Musculoskeletal system', 'Behavior'] };
const usual = [20.1, 22.4, 19.8, 21.7, 23.2, 20.9, 18.6, 21.1, 22.8, 19.3];
const growing = Array.from({ length: 40 }, (_, at) => Number((1.2 ** at).toFixed(2)));
const GOOD = 'Morphology: Body weight [g]';

function table(columns: Record<string, Column>, ...metadata: [description: string, units: string][]) {
  const [names, all] = [Object.keys(columns), Object.values(columns)];
  const rows = all[0]!.map((_, at) => [`S${at}`, ...all.map((column) => `"${column[at] ?? ''}"`)].join());
  const described = names.map((name, at) => `${name},"${(metadata[at] ?? [GOOD, 'g']).join('","')}"`);
  return {
    pheno: `id,${names.join()}\n${rows.join('\n')}\n`,
    phenocovar: `id,description,units\n${described.join('\n')}\n`,
  };
}
const values = (column: Column) => table({ w: column });
const described = (...metadata: [string, string][]) =>
  table(Object.fromEntries(metadata.map((_, at) => [`t${at}`, [at, at + 1]])), ...metadata);
const withText = (...texts: string[]) => values([...usual, ...texts]);

const FIRING: [rule: string, what: string, tables: Record<string, string>, offered: number][] = [
  ['value.outlier', 'ten times the rest', values([...usual, 214]), 1],
  ['value.outlier', 'a tenth of the rest', values([...usual, 2.14]), 1],
  ['value.outlier', 'three times the rest', values([...usual, 64]), 0],
  ['value.sentinel', '-9', values([...usual, -9]), 1],
  ['value.sentinel', '9999', values([...usual, 9999]), 1],
  ['trait.not-normal', 'a long tail', values(growing), 1],
  ['trait.constant', 'zeros', table({ w: usual, z: usual.map(() => 0) }), 1],
  ['trait.empty', 'an empty column', table({ w: usual, z: [] }), 1],
  ['trait.same-values', 'a copied column', table({ w: usual, z: usual }), 1],
  ['sample.empty', 'an empty row', values([...usual, 'NA']), 1],
  [
    'sample.same-values',
    'a copied row',
    table({ a: [1, 2, 1], b: [3, 4, 3], c: [5, 6, 5], d: [7, 8, 7] }),
    1,
  ],
  ['trait.name-is-date', '2-Sep', table({ '2-Sep': usual }), 0],
  ['sample.name-is-date', '9-May', { ...values(usual), pheno: 'id,w\n9-May,1\n' }, 0],
  ['sample.near-duplicate', 'two spellings', { ...values(usual), pheno: 'id,w\nA1,1\nA01,1\n' }, 1],
  [
    'trait.units-variant',
    'sec and s',
    described(['Behavior: A [s]', 's'], ['Behavior: B [s]', 's'], ['Behavior: C [s]', 'sec']),
    1,
  ],
  [
    'description.category-variant',
    'a misspelling',
    described(['Muscloskeletal system; bone: Mass [g]', 'g']),
    1,
  ],
  ['description.category-variant', 'lower case', described(['behaviour: Food eaten [g]', 'g']), 1],
  ['description.category-missing', 'no prefix', described(['Body weight [g]', 'g']), 0],
  [
    'description.colon-missing',
    'a comma for the colon',
    described(['Morphology, behavior, Body weight [g]', 'g']),
    1,
  ],
  ['description.category-unknown', 'a new term', described(['Astrology: Body weight [g]', 'g']), 0],
  ['description.opening-word', 'Total', described(['Morphology: Total weight [g]', 'g']), 0],
  ['description.units-missing', 'no brackets', described(['Morphology: Body weight', 'g']), 1],
  ['description.units-disagree', 'mm and mM', described(['Morphology: Length [mm]', 'mM']), 2],
];

describe('the checks that a curator would make by eye', () => {
  it.each(FIRING)(
    '%s is the one warning for %s, and each suggestion settles it',
    async (rule, _what, tables, offered) => {
      const staged = await stage(bundleOf(tables), { catalog });
      expect(staged.rules('warning')).toEqual([rule]);
      expect(staged.issue(rule)).toMatchObject({ count: 1, examples: [{ line: expect.any(Number) }] });
      expect(staged.issue(rule)!.suggestions).toHaveLength(offered);
      for (let at = 0; at < offered; at++) {
        await staged.takeSuggestion(rule, at);
        const report = staged.report();
        expect(report.issues.map((issue) => issue.rule)).not.toContain(rule);
        checkAll(staged.staging);
        expect(staged.report()).toEqual(report);
        await staged.undo();
      }
    },
  );

  it.each<[string, Record<string, string>]>([
    ['an ordinary trait', values(usual)],
    ['a mild tail', values([...usual, 28])],
    ['-9 among differences', values([-9, -4, 2, 7, -6, 0, 11])],
    ['99 among percentages', values([99, 71, 85, 60, 93])],
    ['a rare class', values([...growing.map(() => 0), 1])],
    [
      'scores that agree by chance',
      table(
        Object.fromEntries(
          ['a', 'b', 'c', 'd'].map((name, bit) => [name, growing.map((_, at) => (at >> bit) & 1)]),
        ),
      ),
    ],
    ['units that differ in case', described(['Morphology: A [mm]', 'mm'], ['Morphology: B [mM]', 'mM'])],
    ['a remark in the brackets', described(['Morphology: Weight [grams; residual]', 'g'])],
    ['a word that only starts like a generic one', described(['Morphology: Newborn weight [g]', 'g'])],
  ])('say nothing of %s', async (_what, tables) => {
    expect((await stage(bundleOf(tables), { catalog })).rules('warning')).toEqual([]);
  });

  it('leave expression data alone where they are meant for phenotypes', async () => {
    const files = bundleOf(table({ a: growing, b: [...usual, 214] }, ['Total', 's'], ['x', 'sec']), {
      pheno_transposed: false,
    });
    const { issues } = (await stage(files, { catalog, target: { kind: 'expression' } })).report();
    expect(issues.filter(({ rule }) => /^description|outlier|not-normal|variant/.test(rule))).toEqual([]);
  });

  it('move a decimal point exactly, and make a sentinel missing only where it is one', async () => {
    const staged = await stage(bundleOf(table({ w: [...usual, 2.14, -9], change: [-9, -12, 3, 8] })));
    await staged.takeSuggestion('value.outlier');
    await staged.takeSuggestion('value.sentinel');
    expect([staged.cells().w!.S10, staged.cells().w!.S11, staged.cells().change!.S0]).toEqual([
      21.4,
      undefined,
      -9,
    ]);
  });

  it('refuse a submission with no value, until there is one', async () => {
    const staged = await stage(bundleOf(values(['NA', 'NA'])));
    expect(staged.rules('error')).toEqual(['submission.no-data']);
    await staged.fix({ type: 'set-value', trait: 'w', sample: 'S0', value: 0 });
    expect(staged.report().errors).toBe(0);
  });
});

describe('text in place of a number', () => {
  it.each<[string, (number | undefined)[]]>([
    ['n/a', [undefined]],
    ['12 g', [12]],
    ['12 mg', []],
    ['<0.05', [undefined, 0.025, 0.05]],
    ['>40', [undefined, 40]],
    ['12,5', [12.5]],
    ['21,500', [21.5, 21500]],
    ['1,234.5', [1234.5]],
  ])('%s can become %j', async (text, outcomes) => {
    const staged = await stage(bundleOf(withText(text)));
    const got = [];
    for (const { fixes } of staged.issue('value.not-numeric')!.suggestions) {
      await staged.fix(...fixes);
      expect(staged.rules('error')).toEqual([]);
      got.push(staged.cells().w!.S10);
      await staged.undo();
    }
    expect(got).toEqual(outcomes);
  });

  it('keeps a suffix as the units of a trait that has none', async () => {
    const staged = await stage(bundleOf({ pheno: values(['12 mg', '13mg']).pheno }));
    await staged.takeSuggestion('value.not-numeric');
    expect([staged.cells().w, staged.fields('w').units]).toEqual([{ S0: 12, S1: 13 }, 'mg']);
  });

  it.each([[['12 mg', '1 g']], [['12 mg', '0.011']], [['12a', '13a']]])(
    'offers no removal of the suffixes in %j',
    async (column) => {
      const staged = await stage(bundleOf({ pheno: values(column).pheno }));
      expect(staged.issue('value.not-numeric')!.suggestions).toEqual([]);
    },
  );

  it('is one finding for a whole column, which moves to the attributes', async () => {
    const staged = await stage(bundleOf(table({ w: [1, 2, 'n/a'], diet: ['chow', 'fat', 'fat'] })));
    expect(staged.issue('value.not-numeric')).toMatchObject({
      count: 4,
      examples: [{ trait: 'w' }, { message: expect.stringContaining('holds text in 3 cells') }],
    });
    await staged.takeSuggestion('value.not-numeric');
    expect(staged.staging.samples.all().map(({ fields }) => fields.get('diet'))).toEqual([
      'chow',
      'fat',
      'fat',
    ]);
    expect(staged.issue('value.not-numeric')?.count).toBe(1);
  });
});
