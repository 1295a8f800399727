import { execFileSync } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, cpus, loadavg, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { findProgram } from '../test/support/programs.js';
import { checkExpression, checkGenotypes } from './check.steps.js';
import { MadeUpData } from './data.js';
import { benchmarkGemma, GEMMA_TARGETS } from './gemma.js';
import { everyCellWrong, largeFix, replay, staging } from './job.steps.js';
import { largeExport, latency, pages } from './page.steps.js';
import {
  batchedInserts,
  genotypePromotion,
  largePromotion,
  promotion,
  retraction,
} from './promotion.steps.js';
import { Site } from './site.js';
import type { Bench, Step } from './step.js';
import { printHeader, printRatio, printUnmeasured } from './table.js';

const gemma: Step = async () => {
  const { plain, first, further } = await benchmarkGemma();
  const baseline: [string, number] = ['a plain GEMMA loop', plain.seconds];
  printRatio('Mapping: first trait', first.seconds, baseline, GEMMA_TARGETS.first);
  printRatio('Mapping: a further trait', further.seconds, baseline, GEMMA_TARGETS.further);
};

/** They always run in this order: drafts are measured before they are promoted, and the slowest comes last. */
const STEPS: Record<string, Step> = {
  check: checkExpression,
  genotypes: checkGenotypes,
  gemma,
  staging,
  wrong: everyCellWrong,
  pages,
  latency,
  promotion,
  inserts: batchedInserts,
  'large-promotion': largePromotion,
};
const FURTHER_STEPS: Record<string, Step> = {
  export: largeExport,
  fix: largeFix,
  replay,
  'genotype-promotion': genotypePromotion,
  retraction,
};
const ALL_STEPS = { ...STEPS, ...FURTHER_STEPS };

function stepNames(list: string): string[] {
  const names = list.split(',');
  if (names.every((name) => Object.hasOwn(ALL_STEPS, name))) return names;
  throw new InvalidArgumentError(`The steps are ${Object.keys(ALL_STEPS).join(', ')}.`);
}

function positive(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, such as 0.1.');
}

function describeMachine(): string {
  const mariadbd = findProgram('mariadbd');
  const version = mariadbd && /\d+\.\d+\.\d+/.exec(execFileSync(mariadbd, ['--version']).toString())?.[0];
  return (
    `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown processor'}, ` +
    `${(totalmem() / 2 ** 30).toFixed(0)} GiB, Node ${process.versions.node}, MariaDB ${version ?? 'not installed'}. ` +
    `Load average at the start: ${(loadavg()[0] ?? NaN).toFixed(1)}.`
  );
}

const { only, all, scale } = new Command('npm run bench --')
  .description('Measures each step beside its baseline, and prints a Markdown table.')
  .option('--only <steps>', `some of: ${Object.keys(ALL_STEPS).join(',')}`, stepNames)
  .option('--all', `also run the slow ${Object.keys(FURTHER_STEPS).join(', ')}`)
  .option('--scale <factor>', 'multiplies the numbers of traits and markers', positive, 1)
  .parse()
  .opts<{ only?: string[]; all?: boolean; scale: number }>();

const folder = await mkdtemp(join(tmpdir(), 'greenroom-bench-'));
const stops = [(): Promise<unknown> => rm(folder, { recursive: true, force: true })];
let stopping: Promise<void> | undefined;
function stop(): Promise<void> {
  return (stopping ??= (async () => {
    for (const each of stops) await each();
  })());
}
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void stop().then(() => process.exit(1)));

let site: Promise<Site> | undefined;
const bench: Bench = {
  data: new MadeUpData(folder, scale),
  site: () => (site ??= Site.start((each) => stops.unshift(each))),
};

console.log(`\`${['npm run bench', ...process.argv.slice(2)].join(' ').replace(' --', ' -- --')}\``);
console.log(`on ${describeMachine()}\n`);
printHeader();
const chosen = only ?? Object.keys(all ? ALL_STEPS : STEPS);
for (const [name, step] of Object.entries(ALL_STEPS)) {
  if (!chosen.includes(name) || stopping) continue;
  // A missed target is a result. Only a step that could not be measured is a failure.
  await step(bench).catch((error: unknown) => {
    if (stopping) return;
    console.error(error);
    printUnmeasured(name, 'see the error output');
    process.exitCode = 1;
  });
}
await stop();
console.log(`\nThe run took ${(process.uptime() / 60).toFixed(1)} minutes.`);
