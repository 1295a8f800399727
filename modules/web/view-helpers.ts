import Handlebars from 'handlebars';
import { counted } from '../words/index.js';
import { formatAgo, formatNumber, formatRounded, formatSize, formatTime, MISSING } from './view-format.js';

type Fields = Record<string, unknown>;
type Helper = (values: unknown[], options: { hash: Fields; data: Fields }) => unknown;

/** The same idea of truth as `{{#if}}`, for which an empty list is false. */
function holds(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

function asText(value: unknown): string {
  return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : '';
}

function timeElement(value: unknown, element: (date: Date) => string): Handlebars.SafeString | string {
  const date = new Date((value ?? NaN) as number | string | Date);
  return Number.isNaN(date.getTime()) ? MISSING : new Handlebars.SafeString(element(date));
}

function queryString(fields: Fields): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(fields)) {
    for (const text of [value].flat().map(asText)) if (text !== '') query.append(name, text);
  }
  return `?${query.toString()}`;
}

const HELPERS: Record<string, Helper> = {
  eq: ([a, b]) => a === b,
  ne: ([a, b]) => a !== b,
  gt: ([a, b]) => Number(a) > Number(b),
  lt: ([a, b]) => Number(a) < Number(b),
  and: (values) => values.every(holds) && values.at(-1),
  or: (values) => values.find(holds) ?? values.at(-1),
  not: ([value]) => !holds(value),
  present: ([value]) => value !== undefined && value !== null,
  includes: ([list, value]) => Array.isArray(list) && list.includes(value),
  add: ([a, b]) => Number(a) + Number(b),
  concat: (values) => values.map(asText).join(''),
  join: ([list, separator = ', ']) => (Array.isArray(list) ? list.map(asText).join(asText(separator)) : ''),
  sentence: ([code]) =>
    asText(code)
      .replaceAll('-', ' ')
      .replace(/^./, (first) => first.toUpperCase()),
  number: ([value]) => formatNumber(value),
  rounded: ([value, digits]) => formatRounded(value, digits as number | undefined),
  counted: ([count, singular, plural]) =>
    counted(Number(count), asText(singular), plural as string | undefined),
  bytes: ([value]) => formatSize(value),
  time: ([value]) =>
    timeElement(
      value,
      (date) => `<time datetime="${date.toISOString()}" data-local>${formatTime(date)}</time>`,
    ),
  ago: ([value]) =>
    timeElement(
      value,
      (date) =>
        `<time datetime="${date.toISOString()}" title="${formatTime(date)}">${formatAgo(date)}</time>`,
    ),
  json: ([value]) => JSON.stringify(value ?? null),
  urlencode: ([value]) => encodeURIComponent(asText(value)),
  query: ([base], { hash }) => queryString({ ...(base as Fields | undefined), ...hash }),
};

export function registerHelpers(handlebars: typeof Handlebars): void {
  for (const [name, helper] of Object.entries(HELPERS)) {
    handlebars.registerHelper(name, function (this: Fields | undefined, ...values: unknown[]) {
      const options = values.pop() as Parameters<Helper>[1];
      // Handlebars prefers a helper to a field, but a bare {{number}} can only mean the field.
      const bare = values.length === 0 && Object.keys(options.hash).length === 0;
      return bare ? this?.[name] : helper(values, options);
    });
  }
  handlebars.registerHelper('csrfToken', ({ data }: Parameters<Helper>[1]) => data.csrfToken);
}
