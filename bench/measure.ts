import { readFileSync } from 'node:fs';

export interface Cost {
  seconds: number;
  /** The peak of resident memory. */
  megabytes: number;
}

const MEMORY_POLL_MS = 20;

/** Empty once the process has gone. */
function procFile(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

export function childrenOf(pid: number): number[] {
  return (procFile(pid, `task/${pid}/children`).match(/\d+/g) ?? []).map(Number);
}

/** Linux keeps each process's high-water mark, so no peak between two looks is missed. */
function peakMegabytes(pid: number): number {
  return (Number(/^VmHWM:\s*(\d+) kB/m.exec(procFile(pid, 'status'))?.[1] ?? 0) * 1024) / 1e6;
}

/** Gives what `work` gives, and the highest peak among the processes that ran meanwhile. */
export async function withPeak<Result>(
  pids: () => number[],
  work: () => Promise<Result>,
): Promise<[Result, megabytes: number]> {
  let peak = 0;
  const look = (): number => (peak = Math.max(peak, ...pids().map(peakMegabytes)));
  const looking = setInterval(look, MEMORY_POLL_MS);
  try {
    const result = await work();
    if (look() === 0) throw new Error('No process was seen in /proc, so its memory is not known.');
    return [result, peak];
  } finally {
    clearInterval(looking);
  }
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** By nearest rank. */
export function quantile(numbers: readonly number[], probability: number): number {
  return numbers.toSorted((a, b) => a - b)[Math.ceil(probability * numbers.length) - 1] ?? NaN;
}

/** The median of each measure. They take turns, so that a slow spell of the machine falls on all alike. */
export async function medians<Name extends string>(
  rounds: number,
  measures: Record<Name, (round: number) => Promise<number>>,
): Promise<Record<Name, number>> {
  const runs = (Object.keys(measures) as Name[]).map((name) => ({ name, figures: new Array<number>() }));
  for (let round = 0; round < rounds; round++) {
    for (const { name, figures } of runs) figures.push(await measures[name](round));
  }
  const found = runs.map(({ name, figures }) => [name, quantile(figures, 0.5)]);
  return Object.fromEntries(found) as Record<Name, number>;
}
