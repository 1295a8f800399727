import { readTotals } from '../checks/index.js';
import { Pace } from '../pace/index.js';
import { AXES, type Axis, PART_OF_AXIS, type Sample, type Staging, type Vector } from '../staging/index.js';
import { counted, listed } from '../words/index.js';

const IDS_AT_ONCE = 4096;

/** The individuals that the files of an axis have, in the order of reading. */
export function samplesOn(staging: Staging, axis: Axis): Sample[] {
  const { present, unread } = readTotals(staging)[axis];
  return staging.samples
    .all()
    .filter(
      ({ id, founder, parts }) =>
        !founder && (parts.includes(PART_OF_AXIS[axis]) || present[id] || unread[id]),
    );
}

/** A number or `NaN` for each of the sample ids. */
export function numbersAt(vector: Vector, sampleIds: readonly number[]): Float64Array {
  const numbers = new Float64Array(sampleIds.length);
  for (let at = 0; at < numbers.length; at++) numbers[at] = vector.number(sampleIds[at] ?? -1);
  return numbers;
}

/** In the order of reading. */
export async function featureIds(staging: Staging, axis: Axis): Promise<number[]> {
  const select = staging.connection
    .sql<number>(`SELECT id FROM feature WHERE +axis = ? AND id > ? ORDER BY id LIMIT ${IDS_AT_ONCE}`)
    .pluck();
  const ids: number[] = [];
  function* pages(): Generator<number[]> {
    for (let page = select.all(axis, 0); page.length > 0; page = select.all(axis, page.at(-1))) yield page;
  }
  await new Pace().each(pages(), (page) => ids.push(...page));
  return ids;
}

/** What one of the axis's features is called. */
export function nounOf(staging: Staging, axis: Axis): string {
  return axis === 'trait' && staging.bundle().kind === 'expression' ? 'probe set' : axis;
}

/** The model of the partial `preview/banner`. */
export function bannerOf(staging: Staging): { unread: string; unreadCells: number } {
  const totals = readTotals(staging);
  const parts = AXES.map((axis) => ({
    noun: axis === 'trait' ? 'value' : 'genotype call',
    count: totals[axis].unread.reduce((sum, count) => sum + count, 0),
  })).filter(({ count }) => count > 0);
  return {
    unread: listed(parts.map(({ count, noun }) => counted(count, noun))),
    unreadCells: parts.reduce((sum, { count }) => sum + count, 0),
  };
}
