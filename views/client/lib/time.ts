const LOCAL_TIME = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** `5 Mar 2026, 14:07`, in the reader's own zone. */
export function localTime(at: string | number): string {
  return LOCAL_TIME.format(new Date(at));
}
