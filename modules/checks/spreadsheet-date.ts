const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sept?|Oct|Nov|Dec)';
const DAY = '(?:0?[1-9]|[12]\\d|3[01])';
/** A month needs its hyphen: `Sept2` and `Oct4` are the names as they were before the damage. */
const DATE = new RegExp(
  `^(?:${DAY}-${MONTH}(?:-\\d{2}|-\\d{4})?|${MONTH}-\\d{2}|${DAY}/${DAY}/(?:19|20)\\d{2}|(?:19|20)\\d{2}-\\d{2}-\\d{2}(?:[ T]00:00:00)?)$`,
  'i',
);

/** Whether a name has a form that spreadsheets give to what they take for a date: `2-Sep`, `Mar-01`, `2019-09-02`. */
export function looksLikeDate(name: string): boolean {
  return DATE.test(name);
}
