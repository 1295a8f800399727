import { availableParallelism } from 'node:os';
import { Refusal } from '../../refusal/index.js';
import { counted } from '../../words/index.js';
import { associate, type Association } from './association.js';
import type { GemmaProgram } from './gemma-program.js';
import type { ScanInputs } from './inputs.js';
import type { KinshipCache } from './kinship-cache.js';
import { Kinship } from './kinship.js';

/** Each GEMMA holds 160 kB for every sample, so memory runs out before a large machine's cores do. */
const MOST_AT_ONCE = 8;

export interface ScanOptions {
  program: GemmaProgram;
  cache: KinshipCache;
  /** For all of GEMMA's runs together. */
  seconds: number;
  progress?: (fraction: number, activity: string) => void;
}

export interface Scan {
  /** Chromosome by chromosome. */
  associations: Association[];
  /** The pieces of GEMMA's table for all chromosomes, under one header. */
  table: string[];
  /** GEMMA's log for each chromosome. */
  logs: string[];
  notes: string[];
  /** For how many chromosomes the kinship was in the cache. */
  cached: number;
}

/** What `gemma -gk -loco` and `gemma -lmm 2 -loco` give for every chromosome, without reading every marker for each. */
export async function scanGenome(
  inputs: ScanInputs,
  { program, cache, seconds, progress }: ScanOptions,
): Promise<Scan> {
  const { chromosomes, folder } = inputs;
  const lanes = Math.min(availableParallelism(), MOST_AT_ONCE, chromosomes.length);
  const stop = new AbortController();
  // Left alone, each GEMMA would start a thread for every core.
  const call = { program, folder, signal: stop.signal, threads: Math.floor(availableParallelism() / lanes) };
  const overdue = `GEMMA was stopped at its time limit of ${counted(seconds, 'second')}. An admin can raise GREENROOM_GEMMA_SECONDS.`;
  const timer = setTimeout(
    () => stop.abort(new Refusal('over-limit', overdue)),
    Math.min(seconds * 1000, 2 ** 31 - 1),
  );

  let done = 0;
  const step = <Result>(activity: string, result: Result): Result => {
    progress?.(++done / (2 * chromosomes.length), activity);
    return result;
  };
  try {
    const kinship = new Kinship(inputs, call, cache);
    const hits = await sideBySide(chromosomes, lanes, stop, async (chromosome) =>
      step('Computing kinship', await kinship.prepare(chromosome)),
    );
    await kinship.addUp();
    const tested = await sideBySide(chromosomes, lanes, stop, async (chromosome) =>
      step('Testing markers', await associate(inputs, call, kinship, chromosome)),
    );
    const results = tested.filter((result) => result !== undefined);
    if (results.length === 0)
      throw new Refusal('conflict', 'The covariates explain every marker. Leave some of them out.');
    const associations = results.flatMap((result) => result.associations);
    return {
      associations,
      table: [`${results[0]?.header ?? ''}\n`, ...results.map(({ rows }) => rows)],
      logs: results.map(({ log }) => log),
      notes: [...inputs.design.notes, ...inputs.notes, ...notesOn(inputs, associations)],
      cached: hits.filter(Boolean).length,
    };
  } finally {
    clearTimeout(timer);
    await cache.trim();
  }
}

function notesOn({ chromosomes }: ScanInputs, associations: readonly Association[]): string[] {
  const explained = chromosomes.reduce((sum, { markers }) => sum + markers.length, -associations.length);
  const unfitted = associations.filter(({ p }) => Number.isNaN(p)).length;
  return [
    chromosomes.length === 1 &&
      'All markers lie on one chromosome, so it could not be left out of the kinship. That makes the test conservative.',
    explained > 0 &&
      `${counted(explained, 'marker was', 'markers were')} left out: the covariates explain the calls.`,
    unfitted > 0 && `GEMMA could not fit ${counted(unfitted, 'marker')}, whose p-value is “nan”.`,
  ].filter((note) => note !== false);
}

/** The first failure stops the rest, and is thrown once they have all ended. */
async function sideBySide<Item, Result>(
  items: readonly Item[],
  lanes: number,
  stop: AbortController,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const queue = items.entries();
  const results: Result[] = [];
  const lane = async (): Promise<void> => {
    for (const [at, item] of queue) if (!stop.signal.aborted) results[at] = await work(item);
  };
  await Promise.all(Array.from({ length: lanes }, () => lane().catch((error: unknown) => stop.abort(error))));
  stop.signal.throwIfAborted();
  return results;
}
