import { parseNumber } from '../formats/index.js';
import { quoted } from '../words/index.js';

const LONGEST_TOKEN = 24;
const SPREADSHEET_ERROR = /^#[A-Z/0]+[!?]?$/;
const MISSING_WORDS = /^(n\/?a|n\.a\.?|n\.?d\.?|nan|null|none|missing|x|[-–—.?*]+)$/i;
const GROUPED = /^[+−-]?[1-9]\d{0,2}([,.' \u00a0\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d+))?$/;
const SUFFIXED = /^([+−-]?[\d.]+)\s*(%|[\p{L}°][\p{L}/°]*[²³]?)$/u;

/** What the text of a cell that is no number seems to be. */
export type UnreadText =
  | { form: 'missing' | 'word' | 'other' }
  | { form: 'limit'; limit: number; below: boolean }
  | { form: 'suffixed'; number: number; suffix: string }
  /** At least one of the two readings is there. `1,234` has both. */
  | { form: 'marked'; decimal: number | undefined; grouped: number | undefined };

function readGrouped(text: string): number | undefined {
  const [whole, separator = '', decimals] = GROUPED.exec(text) ?? [];
  const digits = whole?.replaceAll(separator, '');
  return digits === undefined ? undefined : parseNumber(decimals ? digits.replace(',', '.') : digits);
}

export function classify(text: string): UnreadText {
  if (MISSING_WORDS.test(text) || SPREADSHEET_ERROR.test(text)) return { form: 'missing' };
  if (!/\d/.test(text)) return { form: 'word' };
  const limit = /^[<>≤≥]/.test(text) ? parseNumber(text.replace(/^.=?\s*/, '')) : undefined;
  if (limit !== undefined) return { form: 'limit', limit, below: /^[<≤]/.test(text) };
  const [, digits = '', suffix = ''] = SUFFIXED.exec(text) ?? [];
  const number = suffix ? parseNumber(digits) : undefined;
  if (number !== undefined) return { form: 'suffixed', number, suffix };
  if (!/^[+−-]?[\d,.]/.test(text)) return { form: 'other' };
  const [decimal, grouped] = [parseNumber(text.replace(',', '.')), readGrouped(text)];
  return (decimal ?? grouped) === undefined ? { form: 'other' } : { form: 'marked', decimal, grouped };
}

/** Short enough to be a code that stands for something, and so to be worth a suggestion of its own. */
export function isToken(text: string): boolean {
  return text.length <= LONGEST_TOKEN;
}

const HINTS: readonly [RegExp, string][] = [
  [
    /^[+−-]?\d+,\d+$/,
    'If the comma is a decimal mark, say so in the reading options, or type the number with a point.',
  ],
  [GROUPED, 'Write it without thousands separators.'],
  [/^[<>≤≥]/, 'A limit is not a measurement: choose a number for it, or make it missing.'],
  [/^[+−-]?[\d.]+\s*%$/, 'Give the number alone, and put % in the units.'],
  [/^0x/i, 'Write it as a decimal number.'],
  [SUFFIXED, 'Give the number alone, in the trait’s units.'],
  [SPREADSHEET_ERROR, 'It is a spreadsheet’s error: mend the formula, or make the cell missing.'],
  [/^[+−-]?inf(inity)?$/i, 'Infinity cannot be stored; it often comes from the logarithm of zero.'],
];

export function explainUnread(text: string): string {
  const hint = HINTS.find(([pattern]) => pattern.test(text))?.[1];
  return `${quoted(text)} is not a number.${hint ? ` ${hint}` : ''}`;
}
