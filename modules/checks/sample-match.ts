import { nameKey } from '../words/index.js';
import type { CheckContext } from './check-context.js';

/** Letters, digits, and the signs that tell genotypes apart, as in `Apoe+/+` and `Apoe-/-`. */
const PIECES = /[\p{L}\p{M}]+|\d+(?:\.\d+)*|[\p{N}\p{S}]|-(?![\p{L}\p{N}\s])/gu;

/**
 * Equal for names that differ only in letter case, spaces, punctuation and zero padding. A break
 * between two numbers is kept, because `BXD1-1` is not `BXD11`.
 */
export function looseKey(name: string): string {
  let key = '';
  for (const piece of name.normalize('NFKC').toLowerCase().match(PIECES) ?? []) {
    if (/^\d/.test(piece) && /\d$/.test(key)) key += '.';
    key += piece.replace(/^0+(?=\d)/, '');
  }
  return key || nameKey(name);
}

/** Each member's name, under every key that `keyOf` makes of its name and aliases. */
function indexMembers({ catalog }: CheckContext, keyOf: (name: string) => string): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const { name, aliases } of catalog?.members ?? []) {
    for (const key of new Set([name, ...aliases].map(keyOf)))
      index.set(key, [...(index.get(key) ?? []), name]);
  }
  return index;
}

const byExactName = (context: CheckContext): Map<string, string[]> => indexMembers(context, nameKey);
const byLooseName = (context: CheckContext): Map<string, string[]> => indexMembers(context, looseKey);

/** The members of the population that a name may stand for, exact aliases first. Mere likeness is no match. */
export function membersMatching(name: string, context: CheckContext): string[] {
  const exact = context.once(byExactName).get(nameKey(name)) ?? [];
  const itself = exact.find((member) => nameKey(member) === nameKey(name));
  if (itself !== undefined) return [itself];
  return [...new Set([...exact, ...(context.once(byLooseName).get(looseKey(name)) ?? [])])];
}
