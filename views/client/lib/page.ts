function meta(name: string, page = document): string {
  return page.querySelector<HTMLMetaElement>(`meta[name="${name}"]`)?.content ?? '';
}

export function csrfToken(): string {
  return meta('csrf-token');
}

/** A token holds for one session, so a page that outlives its own needs that of the next. */
export async function renewCsrfToken(): Promise<void> {
  const html = await (await fetch('/account')).text();
  const token = meta('csrf-token', new DOMParser().parseFromString(html, 'text/html'));
  if (!token) return;
  document.querySelector('meta[name="csrf-token"]')?.setAttribute('content', token);
  for (const input of document.querySelectorAll<HTMLInputElement>('input[name="_csrf"]')) input.value = token;
}

/** A library that adds a <style> element must put this in its `nonce`. */
export function styleNonce(): string {
  return meta('style-nonce');
}
