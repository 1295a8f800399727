/** Heads the column that tells namesakes apart. A sheet has it only where there are some. */
export const OCCURRENCE_HEADER = '(occurrence)';

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?';
const MANGLINGS: readonly [RegExp, string][] = [
  [new RegExp(`^(?:\\d{1,2}[-. ]+${MONTH}(?:[-. ]+\\d{2,4})?|${MONTH}[-.]\\d{2})$`, 'i'), 'a date'],
  [/^(?:\d{4}-\d\d-\d\d|\d{1,2}[/.]\d{1,2}[/.]\d{2,4})(?:[ T][\d:.]+Z?)?$/, 'a date'],
  [/^\d(?:[.,]\d+)?E\+\d+$/, 'a rounded number'],
  [/^#(?:NAME\?|VALUE!|REF!|N\/A|DIV\/0!|NUM!)$/, 'an error'],
];

/** What a spreadsheet seems to have made of some text, if this looks like its work. */
export function manglingOf(text: string): string | undefined {
  return MANGLINGS.find(([pattern]) => pattern.test(text))?.[1];
}
