import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { spawnCli } from '../test/support/cli.js';
import type { DataSet, Size } from './data.js';
import { medians, secondsOf, withPeak } from './measure.js';
import type { Step } from './step.js';
import { printGrowth, printMemory, printRatio } from './table.js';

const STREAM_ONLY = fileURLToPath(new URL('stream-only.js', import.meta.url));
const MOST_OVER_STREAMING: Record<Size, number> = { usual: 2.5, large: 2 };
const MOST_WHEN_TRANSPOSED = 1.5;

function stream({ table }: DataSet): Promise<number> {
  return secondsOf(() => promisify(execFile)(process.execPath, [STREAM_ONLY, table, '\t']));
}

/** Gives the whole process's seconds, having made sure that it read everything. */
async function check({ kind, files, features, samples }: DataSet, peaks: number[]): Promise<number> {
  return secondsOf(async () => {
    const { child, ended } = spawnCli(['check', ...files, '--kind', kind, '--json']);
    const [{ code, stdout, stderr }, megabytes] = await withPeak(
      () => [child.pid ?? NaN],
      () => ended,
    );
    if (code !== 0) throw new Error(`greenroom check ended with ${String(code)}: ${stderr || stdout}`);
    const { counts } = JSON.parse(stdout) as { counts: { values: number; calls: number } };
    if (counts.values + counts.calls < 0.98 * features * samples.length)
      throw new Error(`greenroom check read too little: ${JSON.stringify(counts)}`);
    peaks.push(megabytes);
  });
}

async function compare(
  [straight, transposed]: [DataSet, DataSet],
  rounds: number,
  most?: number,
): Promise<{ seconds: number }> {
  const peaks: number[] = [];
  const seconds = await medians(rounds, {
    stream: () => stream(straight),
    straight: () => check(straight, peaks),
    transposed: () => check(transposed, peaks),
  });
  printRatio(`Check: ${straight.label}`, seconds.straight, ['csv-parse alone', seconds.stream], most);
  printRatio(
    `Check: ${transposed.label}`,
    seconds.transposed,
    ['untransposed', seconds.straight],
    MOST_WHEN_TRANSPOSED,
  );
  printMemory(`check, ${straight.label}, either orientation`, { megabytes: Math.max(...peaks) });
  return { seconds: seconds.straight };
}

export const checkExpression: Step = async ({ data }) => {
  const at = (size: Size, rounds: number): Promise<{ seconds: number }> =>
    compare(
      [data.expression(size), data.expression(size, { transposed: true })],
      rounds,
      MOST_OVER_STREAMING[size],
    );
  printGrowth('check', await at('usual', 3), await at('large', 1));
};

export const checkGenotypes: Step = async ({ data }) => {
  await compare([data.genotypes(), data.genotypes({ transposed: true })], 1, MOST_OVER_STREAMING.usual);
};
