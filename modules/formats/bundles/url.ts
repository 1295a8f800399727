export function isUrl(name: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(name);
}

/** The last part of a URL's path: the name that a download of it would have. */
export function fileNameOfUrl(url: string): string {
  const last =
    url
      .replace(/[?#].*/s, '')
      .split('/')
      .findLast(Boolean) ?? '';
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}
