import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { findGemma } from '../modules/mapping/engine/gemma-program.js';
import { DEFAULT_MAF, writeInputs } from '../modules/mapping/engine/inputs.js';
import { KinshipCache } from '../modules/mapping/engine/kinship-cache.js';
import type { Phenotypes } from '../modules/mapping/engine/matching.js';
import { type Scan, scanGenome } from '../modules/mapping/engine/scan.js';
import { type BimbamFiles, readBimbam } from '../modules/mapping/genotypes/bimbam.js';
import { Settings } from '../modules/settings/index.js';

/** From Debian's gemma-doc. */
const GEMMA_EXAMPLES = '/usr/share/doc/gemma/example';
export const GEMMA_TARGETS = { first: 0.6, further: 0.35 };

export interface Example {
  folder: string;
  files: BimbamFiles;
  phenotypes: Phenotypes;
  chromosomes: string[];
}

interface Timing {
  seconds: number;
  /** Of this process and of GEMMA. */
  cpuSeconds: number;
}

export interface GemmaBenchmark {
  plain: Timing;
  first: Timing;
  further: Timing;
  /** Shares of the plain loop's time, to hold against `GEMMA_TARGETS`. */
  ratios: { first: number; further: number };
  cpuRatios: { first: number; further: number };
  markers: number;
  /** The largest relative difference from the plain loop's p-values. */
  disagreement: number;
}

/** Unpacks the BXD example into `folder`. It names no samples, so they are numbered. */
export async function bxdExample(folder: string): Promise<Example> {
  const files = {
    dosages: join(folder, 'BXD_geno.txt'),
    markers: join(folder, 'BXD_snps.txt'),
    samples: join(folder, 'BXD_samples.txt'),
  };
  const unpacked = async (name: string): Promise<string> =>
    gunzipSync(await readFile(join(GEMMA_EXAMPLES, `${name}.gz`))).toString();
  const markers = await unpacked('BXD_snps.txt');
  const cells = (await readFile(join(GEMMA_EXAMPLES, 'BXD_pheno.txt'), 'utf8')).trim().split(/\s+/);
  const samples = cells.map((_, at) => `S${at + 1}`);
  await writeFile(files.dosages, await unpacked('BXD_geno.txt'));
  await writeFile(files.markers, markers);
  await writeFile(files.samples, samples.join('\n'));
  const values = cells.map((cell) => (cell === 'NA' ? null : Number(cell)));
  const chromosomes = [...new Set(markers.match(/\S+$/gm))];
  return {
    folder,
    files,
    chromosomes,
    phenotypes: { samples, trait: { name: 'example', values }, covariates: [] },
  };
}

/** GEMMA as its manual uses it: two runs over every marker for each chromosome. Gives each marker's p-value. */
export async function plainLoop(
  { folder, files, phenotypes, chromosomes }: Example,
  more: { both?: string[]; lmm?: string[] } = {},
): Promise<Map<string, number>> {
  const { path } = await findGemma(new Settings().env.GREENROOM_GEMMA);
  await writeFile(
    join(folder, 'pheno.txt'),
    phenotypes.trait.values.map((value) => `${value ?? 'NA'}\n`).join(''),
  );
  const pValues = new Map<string, number>();
  for (const chr of chromosomes) {
    const common = [
      '-g',
      files.dosages,
      '-a',
      files.markers,
      '-p',
      'pheno.txt',
      '-loco',
      chr,
      '-o',
      'plain',
      ...(more.both ?? []),
    ];
    for (const own of [['-gk'], ['-lmm', '2', '-k', 'output/plain.cXX.txt', ...(more.lmm ?? [])]]) {
      await promisify(execFile)(path, [...common, ...own], { cwd: folder });
    }
    const [, ...rows] = (await readFile(join(folder, 'output/plain.assoc.txt'), 'utf8')).trim().split('\n');
    for (const cells of rows.map((row) => row.split('\t'))) pValues.set(cells[1] ?? '', Number(cells.at(-1)));
  }
  return pValues;
}

/** Greenroom's way, from reading the same files to the finished table. Calls on one example share a cache. */
export async function scanExample({ folder, files, phenotypes }: Example, maf = DEFAULT_MAF): Promise<Scan> {
  const inputs = await writeInputs(
    await mkdtemp(join(folder, 'scan-')),
    phenotypes,
    await readBimbam(files),
    maf,
  );
  const program = await findGemma(new Settings().env.GREENROOM_GEMMA);
  return scanGenome(inputs, { program, cache: new KinshipCache(join(folder, 'cache'), 1e9), seconds: 600 });
}

/** `NaN` if the scan lacks one of the markers. */
export function disagreement({ associations }: Scan, plain: ReadonlyMap<string, number>): number {
  const found = new Map(associations.map(({ name, p }) => [name, p]));
  return [...plain].reduce(
    (most, [name, p]) => Math.max(most, Math.abs((found.get(name) ?? NaN) / p - 1)),
    0,
  );
}

/** Linux counts the time of a process and of its finished children in hundredths of a second. */
async function cpuSeconds(): Promise<number> {
  const fields = (await readFile('/proc/self/stat', 'utf8')).replace(/^.*\) /s, '').split(' ');
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / 100;
}

async function timed<Result>(work: () => Promise<Result>): Promise<[Result, Timing]> {
  const [cpuBefore, before] = [await cpuSeconds(), performance.now()];
  const result = await work();
  return [
    result,
    { seconds: (performance.now() - before) / 1000, cpuSeconds: (await cpuSeconds()) - cpuBefore },
  ];
}

/** Times the plain loop, Greenroom with an empty cache, and Greenroom on a further trait of the same samples. */
export async function benchmarkGemma(): Promise<GemmaBenchmark> {
  const folder = await mkdtemp(join(tmpdir(), 'greenroom-bench-'));
  try {
    const example = await bxdExample(folder);
    const values = example.phenotypes.trait.values.map((value, at) =>
      value === null ? null : Number(value) + Math.sin(at),
    );
    const [pValues, plain] = await timed(() => plainLoop(example));
    const [scan, first] = await timed(() => scanExample(example));
    const [, further] = await timed(() =>
      scanExample({ ...example, phenotypes: { ...example.phenotypes, trait: { name: 'further', values } } }),
    );
    const ratiosOf = (measure: keyof Timing): GemmaBenchmark['ratios'] => ({
      first: first[measure] / plain[measure],
      further: further[measure] / plain[measure],
    });
    return {
      ...{ plain, first, further, markers: pValues.size },
      ratios: ratiosOf('seconds'),
      cpuRatios: ratiosOf('cpuSeconds'),
      disagreement: disagreement(scan, pValues),
    };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
