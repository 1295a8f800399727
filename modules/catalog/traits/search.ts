import { nameKey } from '../../words/index.js';

const MOST_WORDS = 10;

/** What a search looks through. It is folded here because the two databases fold letters differently. */
export function searchText(...texts: readonly string[]): string {
  return nameKey(texts.join('\n'));
}

/** A trait matches if it has every word. */
export function searchWords(query: string): string[] {
  return nameKey(query)
    .split(/\s+/)
    .filter((word) => word !== '')
    .slice(0, MOST_WORDS);
}
