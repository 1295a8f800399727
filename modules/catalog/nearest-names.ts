import { distance } from 'fastest-levenshtein';
import { nameKey } from '../words/index.js';

const MOST = 3;
/** A shorter name is part of too many others for that to mean anything. */
const SHORTEST_PART = 3;

/** Without what people vary freely: case, accents, punctuation and the zeros that pad a number. */
export function nameSkeleton(name: string): string {
  return nameKey(name)
    .normalize('NFKD')
    .replace(/(?<!\d)0+(?=\d)/g, '')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Smaller is nearer. Undefined for names that are not alike. */
function remoteness(a: string, b: string): number | undefined {
  if (a === '' || b === '') return undefined;
  const [shorter, longer] = a.length <= b.length ? [a, b] : [b, a];
  const slips = Math.min(3, Math.floor((longer.length + 1) / 4));
  const surplus = longer.length - shorter.length;
  const edits = surplus <= slips ? distance(a, b) : surplus;
  if (edits <= slips) return edits;
  const isPart = shorter.length >= SHORTEST_PART && (longer.startsWith(shorter) || longer.endsWith(shorter));
  return isPart ? surplus : undefined;
}

/** The few candidates that `name` may be another spelling of, the nearest first. */
export function nearestNames(name: string, candidates: Iterable<string>): string[] {
  const wanted = nameSkeleton(name);
  const near: { candidate: string; by: number }[] = [];
  for (const candidate of candidates) {
    const by = remoteness(wanted, nameSkeleton(candidate));
    if (by !== undefined) near.push({ candidate, by });
  }
  return near
    .sort((a, b) => a.by - b.by)
    .slice(0, MOST)
    .map(({ candidate }) => candidate);
}
