import { groupByName } from '../../staging/index.js';
import { nameKey } from '../../words/index.js';

interface Named {
  name: string;
}

/** Where each of `wanted` is among `columns`, by name, or −1. A name that either side has twice matches nothing. */
export function matchByName(wanted: readonly Named[], columns: readonly Named[]): number[] {
  const own = groupByName(wanted);
  const others = groupByName(columns.map(({ name }, at) => ({ name, at })));
  return wanted.map(({ name }) => {
    const [match, second] = others.get(nameKey(name)) ?? [];
    return match && !second && own.get(nameKey(name))?.length === 1 ? match.at : -1;
  });
}

/** The values at those places, with `NaN` for −1. */
export function valuesAt(values: Float64Array, places: readonly number[]): Float64Array {
  return Float64Array.from(places.map((at) => (at < 0 ? NaN : (values[at] ?? NaN))));
}
