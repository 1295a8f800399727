/* The results, as a Markdown table that grows by a row whenever a figure is known. */
import type { Cost } from './measure.js';

const MOST_MEGABYTES = 400;
const MOST_GROWTH = 12;
const WIDTHS = [68, 9, 38, 6, 14, 6];

function row(...cells: string[]): void {
  console.log(`| ${WIDTHS.map((width, at) => (cells[at] ?? '').padEnd(width)).join(' | ')} |`);
}

function duration(seconds: number): string {
  return seconds < 1 ? `${(seconds * 1000).toFixed(1)} ms` : `${seconds.toFixed(2)} s`;
}

function verdict(met: boolean): string {
  return met ? 'met' : 'MISSED';
}

export function printHeader(): void {
  row('Step', 'Figure', 'Baseline', 'Ratio', 'Target', 'Result');
  row(...WIDTHS.map((width) => '-'.repeat(width)));
}

/** Without `most` the row is for information. */
export function printRatio(
  step: string,
  seconds: number,
  [baseline, baselineSeconds]: [name: string, seconds: number],
  most?: number,
): void {
  const ratio = seconds / baselineSeconds;
  const judged = most === undefined ? [] : [`at most ${most}`, verdict(ratio <= most)];
  row(step, duration(seconds), `${duration(baselineSeconds)}, ${baseline}`, ratio.toFixed(2), ...judged);
}

export function printMemory(of: string, { megabytes }: Pick<Cost, 'megabytes'>): void {
  const judged = [`under ${MOST_MEGABYTES} MB`, verdict(megabytes < MOST_MEGABYTES)];
  row(`Peak memory: ${of}`, `${megabytes.toFixed(0)} MB`, '', '', ...judged);
}

export function printGrowth(of: string, usual: Pick<Cost, 'seconds'>, large: Pick<Cost, 'seconds'>): void {
  printRatio(`Growth: ${of}`, large.seconds, ['usual size', usual.seconds], MOST_GROWTH);
}

export function printErrors(step: string, errors: number, requests: number): void {
  row(step, `${errors} of ${requests}`, '', '', 'none', verdict(errors === 0));
}

export function printUnmeasured(step: string, reason: string): void {
  row(step, '', reason, '', '', 'FAILED');
}
