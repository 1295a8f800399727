/** The control file's key, and the `.geno` file's, that says that a table's text has been `guarded`. */
export const TEXT_GUARD_KEY = 'text_guard';

/** Whether a spreadsheet would run the text. A signed number, or a sign alone, is harmless. */
export function isFormula(text: string): boolean {
  return /^(?:[=@\t\r]|[+-](?!(?:\d+(?:\.\d+)?)?$))/.test(text);
}

/**
 * A spreadsheet runs text that starts like a formula, a reader skips a line that starts with `#`, and R loses
 * `NA`, so all three get an apostrophe. Text that has apostrophes there already gets one more, and so all
 * text comes back as it was.
 */
export function guarded(text: string): string {
  return /^'*(?:[=+\-@#\t\r]|NA$)/.test(text) ? `'${text}` : text;
}

export function unguarded(text: string): string {
  return /^'+(?:[=+\-@#\t\r]|NA$)/.test(text) ? text.slice(1) : text;
}

/** A cell that could not be read always gets the apostrophe, or the next reader might make a number of it. */
export function guardedUnread(text: string): string {
  return `'${text}`;
}

export function unguardedUnread(text: string): string {
  return text.replace(/^'(?=.)/s, '');
}
