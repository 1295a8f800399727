import { localTime } from '../lib/time.js';
import {
  GRID_SEVERITIES,
  type GridSeverity,
  type GridStatus,
  type GridValue,
  type Marks,
  quoted,
} from './model.js';
import type { Sheet } from './sheet.js';

export interface Explanation {
  mark: GridSeverity | 'changed';
  text: string;
  rule?: string;
}

const MARK_WORDS = { error: 'Error', warning: 'Warning', note: 'Note' };
const SHOWN_DIGITS = 4;

/** Four significant digits, but never fewer than the whole part has, and never 0 for what is not zero. */
export function rounded(number: number): string {
  if (Math.abs(number) >= 1e9) return number.toExponential(SHOWN_DIGITS - 1);
  if (number !== 0 && Math.abs(number) < 1e-3) return number.toExponential(SHOWN_DIGITS - 2);
  return String(
    Math.abs(number) >= 10 ** SHOWN_DIGITS ? Math.round(number) : Number(number.toPrecision(SHOWN_DIGITS)),
  );
}

export function inWords(value: GridValue): string {
  if (value === null) return 'missing';
  return typeof value === 'string' ? quoted(value, 500) : String(value);
}

/** A cell's marks in words, the most severe first. */
export function explain({ issues = [], change }: Marks, sheet: Sheet, status: GridStatus): Explanation[] {
  const found = issues.map((issue) => {
    const rule = status.rules.find(({ code }) => code === issue.rule);
    const mark = rule?.acknowledged ? 'note' : (rule?.severity ?? 'note');
    const elsewhere = status.sheets.find(({ key }) => key === issue.sheet);
    const word = rule?.acknowledged ? 'Acknowledged' : MARK_WORDS[mark];
    return {
      mark,
      rule: issue.rule,
      text: `${word}${elsewhere ? ` in ${elsewhere.label}` : ''}: ${issue.message}`,
    };
  });
  found.sort((a, b) => GRID_SEVERITIES.indexOf(a.mark) - GRID_SEVERITIES.indexOf(b.mark));
  if (!change) return found;
  const step = sheet.steps[change.step];
  const text = [
    `Changed: was ${inWords(change.was)}.`,
    change.original !== undefined && `As uploaded: ${inWords(change.original)}.`,
    step && `Step ${change.step}, by ${step.author}, ${localTime(step.at)}: ${step.description}`,
  ];
  return [...found, { mark: 'changed', text: text.filter(Boolean).join(' ') }];
}
