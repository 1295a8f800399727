import { CsvError, type Options, parse } from 'csv-parse/sync';

const R_QUOTED_CELL = /(?<!\\)"[^"\\]*(?:\\.[^"\\]*)*"/g;

function attempt(text: string, separator: string, options: Options): string[] | CsvError {
  const runs = separator === ' ';
  try {
    const records = parse(text, {
      delimiter: runs ? [' ', '\t'] : separator,
      record_delimiter: '\n',
      trim: !runs,
      // Within a run of spaces there are no cells, but `""` is one.
      ...(runs && { cast: (cell, { quoting }) => (cell === '' && !quoting ? null : cell) }),
      ...options,
    }) as (string | null)[][];
    return (records[0] ?? []).filter((cell) => cell !== null);
  } catch (error) {
    if (error instanceof CsvError) return error;
    throw error;
  }
}

export function splitLiterally(text: string, separator: string): string[] {
  return separator === ' ' ? text.split(/[ \t]+/).filter(Boolean) : text.split(separator);
}

/** Splits a record that keeps every rule of quoting, with quotes doubled or, as R writes them, as `\"`. */
export function splitStrictly(text: string, separator: string): string[] | undefined {
  const doubled = attempt(text, separator, {});
  if (Array.isArray(doubled)) return doubled;
  if (!text.includes('\\"')) return undefined;
  // csv-parse drops an escape before any character, where R writes one only before a quote.
  const escaped = attempt(
    text.replace(R_QUOTED_CELL, (cell) => cell.replaceAll('\\"', '""')),
    separator,
    {},
  );
  return Array.isArray(escaped) ? escaped : undefined;
}

/** The general reader of one line. A quote inside a cell is text; `undefined` means that one is left open. */
export function splitLine(text: string, separator: string): string[] | undefined {
  const strict = splitStrictly(text, separator);
  if (strict) return strict;
  let relaxed = attempt(text, separator, { relax_quotes: true });
  if (!Array.isArray(relaxed) && relaxed.code !== 'CSV_QUOTE_NOT_CLOSED') {
    relaxed = attempt(text, separator, { relax_quotes: true, trim: false, ltrim: separator !== ' ' });
  }
  return Array.isArray(relaxed) ? relaxed : undefined;
}
