import type { Kind } from '../../formats/index.js';
import type { PromotionPart } from '../promotion-part.js';
import { attributesPart } from './attributes.part.js';
import { expressionPart } from './expression.part.js';
import { genotypesPart } from './genotypes.part.js';
import { phenotypesPart } from './phenotypes.part.js';
import { samplesPart } from './samples.part.js';

/** In the order of writing. Phenotypes come last, because their lock on publications spans species. */
const PARTS: readonly PromotionPart[] = [
  samplesPart,
  attributesPart,
  genotypesPart,
  expressionPart,
  phenotypesPart,
];

export function partsOf(kind: Kind): PromotionPart[] {
  return PARTS.filter(({ kinds }) => kinds.includes(kind));
}
