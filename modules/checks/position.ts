import { parseNumber } from '../formats/index.js';
import type { Feature } from '../staging/index.js';
import { isUnknown } from './description.js';

/** Hardly a chromosome is 10,000 Mb long, and hardly a marker lies in the first 10,000 bases of one. */
const LONGEST_CHROMOSOME_MB = 10_000;
export const BASES_IN_MB = 1_000_000;

/** A field's text, unless it is empty or says that nobody knows. */
export function stated({ fields }: Feature, field: string): string | undefined {
  const text = fields.get(field);
  return isUnknown(text) ? undefined : text;
}

export function positionOf({ fields }: Feature, field: 'cm' | 'mb'): number | undefined {
  const text = fields.get(field);
  return text === undefined ? undefined : parseNumber(text);
}

export function looksLikeBasePairs(position: number): boolean {
  return position > LONGEST_CHROMOSOME_MB && isPhysicalPosition(position);
}

/** Whether it can be a place on a chromosome, in Mb or in base pairs. */
export function isPhysicalPosition(position: number | undefined): boolean {
  return position !== undefined && position >= 0 && position <= LONGEST_CHROMOSOME_MB * BASES_IN_MB;
}

/** The position in Mb, unless it is absent or another rule has to mend it first. */
export function megabasesOf(feature: Feature): number | undefined {
  const mb = positionOf(feature, 'mb');
  return mb !== undefined && isPhysicalPosition(mb) && !looksLikeBasePairs(mb) ? mb : undefined;
}

/** Equal for `chr01` and `1`, and for `chrM` and `MT`. */
export function chromosomeKey(name: string): string {
  const bare = name.toLowerCase().replace(/^(?:chr(?:om(?:osome)?)?[\s._-]*)?0*(?=.)/, '');
  return bare === 'mt' ? 'm' : bare;
}

const LETTERED = ['x', 'y', 'm'];
const collator = new Intl.Collator('en', { numeric: true });

/** Numbered chromosomes come first, then X, Y and M, then the rest. */
export function compareChromosomes(one: string, other: string): number {
  const rank = (key: string): number =>
    /^\d/.test(key) ? -1 : LETTERED.includes(key) ? LETTERED.indexOf(key) : LETTERED.length;
  const [a, b] = [chromosomeKey(one), chromosomeKey(other)];
  return rank(a) - rank(b) || collator.compare(a, b);
}

/** Allows for the rounding of `text` to three decimals or more, and for counting bases from 0 or from 1. */
export function samePosition(text: string, mb: number): boolean {
  const decimals = /\.(\d+)$/.exec(text)?.[1]?.length ?? 0;
  return Math.abs((parseNumber(text) ?? NaN) - mb) <= 1.001 * 10 ** -Math.min(6, Math.max(3, decimals));
}
