import { byId, make } from './dom.js';

interface Extras {
  items?: string[];
  action?: { label: string; run: () => void };
}

/** A message stays until it is dismissed, so that quick typing cannot carry someone past a refusal. */
export function notify(
  tone: 'error' | 'warning' | 'note',
  message: string,
  { items = [], action }: Extras = {},
): void {
  const notices = byId('grid-notices');
  const button = make('button', { type: 'button', className: 'small' }, action?.label ?? 'Dismiss');
  const notice = make('div', { className: `banner ${tone}` }, make('div', {}, message, button));
  if (items.length > 0)
    notice.firstElementChild?.append(make('ul', {}, ...items.map((item) => make('li', {}, item))));
  button.addEventListener('click', () => {
    notice.remove();
    action?.run();
  });
  for (const earlier of [...notices.children])
    if (earlier.textContent === notice.textContent) earlier.remove();
  notices.prepend(notice);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function notifyFailure(error: unknown): void {
  notify('error', messageOf(error));
}

/** A passing word, such as "Saved". */
export function announce(text: string): void {
  byId('grid-progress').textContent = text;
}
