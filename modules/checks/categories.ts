import type { CheckContext } from './check-context.js';

/** A description in GeneNetwork's form: `Metabolism, liver: Glycogen level [mg/g]`. */
export interface Prefixed {
  /** The first term, which is the one that must be approved. */
  category: string;
  /** What follows the colon. */
  body: string;
}

/** A colon inside brackets, or in a time, a ratio or a link, does not close a prefix. */
const PREFIX = /^([^,;:[(]+)(?:[^:[(]|\([^)]*\))*:(?!\/\/)(?<!\d:(?=\d))\s*/;

function readPrefix(description: string): Prefixed | undefined {
  const match = description.includes(':') ? PREFIX.exec(description.slice(0, 400)) : null;
  return match ? { category: match[1]?.trim() ?? '', body: description.slice(match[0].length) } : undefined;
}

let latest: { description: string; prefixed: Prefixed | undefined } | undefined;

/** Several rules ask this of the same description in turn. */
export function splitPrefix(description: string): Prefixed | undefined {
  if (latest?.description !== description) latest = { description, prefixed: readPrefix(description) };
  return latest.prefixed;
}

/** Equal for terms that differ in case, spacing, punctuation, a plural or a British `-our`. */
export function categoryKey(term: string): string {
  return term
    .toLowerCase()
    .replace(/(?<=\p{L}{3})s\b/gu, '')
    .replace(/(?<=\p{L}{3})our/gu, 'or')
    .replace(/[^\p{L}\p{N}+]/gu, '');
}

/** Whether one letter added, dropped, changed or swapped with its neighbour turns one into the other. */
function isOneSlipApart(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const restAgrees = (inA: number, inB: number): boolean => a.slice(at + inA) === b.slice(at + inB);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at];
  return restAgrees(1, 1) || restAgrees(0, 1) || restAgrees(1, 0) || (swapped && restAgrees(2, 2));
}

/** Short words that are a letter apart are often different words. */
const SHORTEST_MISSPELT = 9;

function approvedByKey({ catalog }: CheckContext): Map<string, string> {
  return new Map(catalog?.categories.map((name) => [categoryKey(name), name]));
}

function answers(): Map<string, string | undefined> {
  return new Map();
}

/** The approved category that a term is, or is a variant or misspelling of. */
export function approvedCategory(term: string, context: CheckContext): string | undefined {
  const [approved, known] = [context.once(approvedByKey), context.once(answers)];
  if (known.has(term)) return known.get(term);
  const key = categoryKey(term);
  const near = (): string | undefined =>
    key.length < SHORTEST_MISSPELT
      ? undefined
      : [...approved].find(([other]) => isOneSlipApart(key, other))?.[1];
  const answer = approved.get(key) ?? near();
  if (known.size < 10_000) known.set(term, answer);
  return answer;
}
