import type { DataSet, Size, Variant } from './data.js';
import type { Cost } from './measure.js';
import type { Bench, Step } from './step.js';
import { printGrowth, printMemory, printRatio } from './table.js';

/** It rewrites every trait, and has them all checked again. */
function dropSample({ samples }: DataSet): object {
  return { fixes: [{ type: 'drop-samples', samples: samples.slice(0, 1) }] };
}

/** Runs a job at both sizes, and prints its memory and growth. */
export async function atBothSizes(
  { data }: Bench,
  job: string,
  run: (set: DataSet) => Promise<Cost>,
  variant?: Variant,
): Promise<void> {
  const at = async (size: Size): Promise<Cost> => {
    const set = data.expression(size, variant);
    const cost = await run(set);
    printMemory(`${job}, ${set.label}`, cost);
    return cost;
  };
  const label = data.expression('usual', variant).label.replace('usual', job);
  printGrowth(label, await at('usual'), await at('large'));
}

export const staging: Step = async (bench) => {
  const site = await bench.site();
  for (const transposed of [false, true]) {
    await atBothSizes(bench, 'staging', (set) => site.staged(set), { transposed });
  }
  const genotypes = bench.data.genotypes({ transposed: true });
  printMemory(`staging, ${genotypes.label}`, await site.staged(genotypes));
};

/** At the large size only with samples in rows, where every text also has to be transposed. */
export const everyCellWrong: Step = async (bench) => {
  const { data } = bench;
  const site = await bench.site();
  const wrong = data.expression('usual', { wrong: true });
  const [clean, cost] = [await site.staged(data.expression('usual')), await site.staged(wrong)];
  printRatio(`Staging: ${wrong.label}`, cost.seconds, ['the clean file', clean.seconds]);
  printMemory(`staging, ${wrong.label}`, cost);
  await atBothSizes(bench, 'staging', (set) => site.staged(set), { wrong: true, transposed: true });
};

/** On the transposed sets, which are not promoted. */
export const largeFix: Step = async (bench) => {
  const site = await bench.site();
  await atBothSizes(
    bench,
    'dropping a sample',
    async (set) => site.job(site.submitter, (await site.staged(set)).id, 'fixes', dropSample(set)),
    { transposed: true },
  );
};

export const replay: Step = async (bench) => {
  const site = await bench.site();
  await atBothSizes(bench, 'replay', async (set) => {
    const staged = await site.stage(set);
    await site.job(site.submitter, staged.id, 'fixes', dropSample(set));
    return site.restage(staged, set);
  });
};
