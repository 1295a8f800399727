import type { Request } from 'express';

/** The form fields that people write at length, with their labels. Naming them keeps passwords out. */
const LONG_FIELDS = {
  text: 'Comment',
  reason: 'Reason',
  title: 'Title',
  description: 'Description',
  abstract: 'Abstract',
  lines: 'Samples',
  sizes: 'Chromosomes',
};

export interface UnsavedText {
  name: string;
  label: string;
  text: string;
}

/** What someone wrote in a form that failed. Pages are never cached, so the Back button may not bring it back. */
export function unsavedText(request: Request): UnsavedText[] {
  // Another site must not put its words on a page of this one.
  if ((request.get('Sec-Fetch-Site') ?? 'same-origin') !== 'same-origin') return [];
  const body = request.body as Record<string, unknown> | undefined;
  return Object.entries(LONG_FIELDS).flatMap(([name, label]) => {
    const text = body?.[name];
    return typeof text === 'string' && text.trim() ? [{ name, label, text }] : [];
  });
}
