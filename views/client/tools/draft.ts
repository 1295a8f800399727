import { ApiError } from '../lib/api.js';
import { banner, button, element } from '../lib/dom.js';

function keyOf(name: string): string {
  return `greenroom-draft:${location.pathname}:${name}`;
}

export function isStale(error: unknown): boolean {
  return error instanceof ApiError && error.status === 409 && 'revision' in error.problem;
}

/** Says that the page is out of date, and offers a reload after which `takeDraft` has the draft. */
export function staleNotice(name: string, draft: () => unknown): HTMLElement {
  const reload = button('Reload and keep my input', 'small', () => {
    sessionStorage.setItem(keyOf(name), JSON.stringify(draft()));
    location.reload();
  });
  const words =
    'This submission has changed since you opened the page, perhaps in another tab. Nothing was overwritten.';
  return banner('warning', element('p', {}, words), reload);
}

export function takeDraft(name: string): unknown {
  const stored = sessionStorage.getItem(keyOf(name));
  sessionStorage.removeItem(keyOf(name));
  return stored === null ? undefined : JSON.parse(stored);
}
