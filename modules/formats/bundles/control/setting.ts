import type { ReadProblem } from '../../problem.js';

export interface Place {
  line: number;
  column: number;
}

/**
 * A value in a control file, the same for JSON and YAML. A scalar keeps the text that was typed,
 * so that `007`, `N` and `1.0` are codes and not a number, a truth value and 1.
 */
export type Setting = { place: Place } & (
  | { type: 'text'; text: string; isNull: boolean }
  | { type: 'list'; items: Setting[] }
  | { type: 'map'; pairs: Pair[] }
);

export interface Pair {
  key: string;
  place: Place;
  value: Setting;
}

export interface ParsedControl {
  root: Setting;
  slips: ReadProblem[];
}

/** Turns an offset in `text` into a line and column, both from 1. */
export function placeFinder(text: string): (offset: number) => Place {
  const starts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  return (offset) => {
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}

/** One text. R writes one as a list of one. */
export function textOf(setting: Setting | undefined): string | undefined {
  const only = setting?.type === 'list' && setting.items.length === 1 ? setting.items[0] : setting;
  return only?.type === 'text' ? only.text : undefined;
}

/** One text or a list of them, or undefined for anything else. */
export function textsOf(setting: Setting): { text: string; place: Place }[] | undefined {
  const items = setting.type === 'list' ? setting.items : [setting];
  return items.every((item) => item.type === 'text') ? items : undefined;
}
