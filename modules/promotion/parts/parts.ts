import { type Kind, PROMOTED_PARTS } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import type { PromotionPart } from '../promotion-part.js';
import { phenotypesPart } from './phenotypes.part.js';
import { samplesPart } from './samples.part.js';

/** In the order of writing. Phenotypes come last, because their lock on publications spans species. */
const PARTS: readonly PromotionPart[] = [samplesPart, phenotypesPart];

/** Refuses a kind of which some data would be left behind. */
export function partsOf(kind: Kind): PromotionPart[] {
  const parts = PARTS.filter(({ kinds }) => kinds.includes(kind));
  if (parts.length < PROMOTED_PARTS[kind].length) {
    throw new Refusal(
      'conflict',
      `Greenroom can stage and check a submission of the kind “${kind}”, but not promote it.`,
    );
  }
  return parts;
}
