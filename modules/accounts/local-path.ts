const HERE = 'http://greenroom.invalid';

/** Where to go after signing in: `next` if a browser would take it as a path on this site, otherwise home. */
export function localPath(next: unknown): string {
  if (typeof next !== 'string' || !next.startsWith('/') || !URL.canParse(next, HERE)) return '/';
  const { origin, pathname, search } = new URL(next, HERE);
  return origin === HERE && !pathname.startsWith('//') ? pathname + search : '/';
}
