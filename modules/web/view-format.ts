import { counted, formatBytes, formatCount } from '../words/index.js';

/** What a page shows in place of a value that is missing. Zero is not missing. */
export const MISSING = '–';

function isNumber(value: unknown): value is number {
  return typeof value === 'number' && !Number.isNaN(value);
}

/** Every digit, with thousands separated. */
export function formatNumber(value: unknown): string {
  if (!isNumber(value)) return typeof value === 'string' ? value : MISSING;
  return String(value).replace(/\d+/, (whole) => formatCount(Number(whole)));
}

/** Rounds to significant digits, but never the whole part: 123456.7 is 123,457 and not 123,500. */
export function formatRounded(value: unknown, digits = 4): string {
  if (!isNumber(value)) return formatNumber(value);
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return rounded.toExponential();
  return formatNumber(size >= 10 ** digits ? Number(value.toFixed(0)) : rounded);
}

export function formatSize(bytes: unknown): string {
  return isNumber(bytes) ? formatBytes(bytes) : MISSING;
}

const SPANS = [
  ['year', 365 * 86_400_000],
  ['month', 30 * 86_400_000],
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

/** `3 hours ago`, `in 2 days`, `just now`. */
export function formatAgo(date: Date, now = Date.now()): string {
  const elapsed = Math.abs(now - date.getTime());
  const span = SPANS.find(([, length]) => elapsed >= length);
  if (!span) return 'just now';
  const amount = counted(Math.round(elapsed / span[1]), span[0]);
  return date.getTime() < now ? `${amount} ago` : `in ${amount}`;
}

/** `5 Mar 2026, 14:07 UTC`. The browser rewrites it in the reader's own zone. */
export function formatTime(date: Date): string {
  return date.toUTCString().replace(/^\w+, 0?(.+) (\d\d:\d\d):\d\d GMT$/, '$1, $2 UTC');
}
