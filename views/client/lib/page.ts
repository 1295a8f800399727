function meta(name: string): string {
  return document.querySelector<HTMLMetaElement>(`meta[name="${name}"]`)?.content ?? '';
}

export function csrfToken(): string {
  return meta('csrf-token');
}

/** A library that adds a <style> element must put this in its `nonce`. */
export function styleNonce(): string {
  return meta('style-nonce');
}
