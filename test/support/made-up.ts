/** Numbers in [0, 1) that are the same for the same seed. */
export function seededRandom(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export interface ExpressionSize {
  probeSets: number;
  samples: number;
  seed?: number;
}

export function sampleNames(count: number, prefix = 'EX') {
  return Array.from({ length: count }, (_, at) => `${prefix}${String(at + 1).padStart(4, '0')}`);
}

/** Averages on a log2 scale with their standard errors, as a file has them. About one in 200 is missing. */
export function* madeUpProbeSets({ probeSets, samples, seed = 1 }: ExpressionSize) {
  const random = seededRandom(seed);
  for (let at = 1; at <= probeSets; at++) {
    const level = 6 + 8 * random();
    const values = Array.from({ length: samples }, () =>
      random() < 0.005 ? 'NA' : (level + random() - 0.5).toFixed(3),
    );
    const errors = values.map((value) => (value === 'NA' ? value : (0.01 + 0.3 * random()).toFixed(6)));
    const annotation = [
      `Gm${at}`,
      1 + (at % 19),
      (3 + 50 * random()).toFixed(6),
      `made-up gene ${at}`,
      100_000 + at,
      '+',
      '-',
    ];
    yield { name: `${1_400_000 + at}_at`, values, errors, annotation };
  }
}

/** An expression submission's loose files. */
export function madeUpExpression(size: ExpressionSize) {
  const header = ['id', ...sampleNames(size.samples)].join('\t');
  const [averages, se] = [[header], [header]];
  const annotations = ['id\tsymbol\tchr\tmb\tdescription\tgeneid\tstrand_gene\tstrand_probe'];
  for (const { name, values, errors, annotation } of madeUpProbeSets(size)) {
    averages.push([name, ...values].join('\t'));
    se.push([name, ...errors].join('\t'));
    annotations.push([name, ...annotation].join('\t'));
  }
  const text = (lines: string[]) => `${lines.join('\n')}\n`;
  return { 'averages.tsv': text(averages), 'se.tsv': text(se), 'annotation.tsv': text(annotations) };
}
