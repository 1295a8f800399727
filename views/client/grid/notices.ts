import { byId, element } from '../lib/dom.js';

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
  const button = element('button', { type: 'button', class: 'small' }, action?.label ?? 'Dismiss');
  const notice = element('div', { class: `banner ${tone}` }, element('div', {}, message, button));
  if (items.length > 0)
    notice.firstElementChild?.append(element('ul', {}, ...items.map((item) => element('li', {}, item))));
  button.addEventListener('click', () => {
    // The focus must not go with the button.
    (notice.nextElementSibling?.querySelector('button') ?? byId('grid-inspector')).focus();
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
