import type { Facet, Rule } from '../rule.js';
import { conflictRules } from './conflict.rules.js';
import { genotypeRules } from './genotype.rules.js';
import { nameRules } from './name.rules.js';
import { phenotypeRules } from './phenotype.rules.js';
import { readingRules } from './reading.rules.js';
import { sampleRules } from './sample.rules.js';
import { valueRules } from './value.rules.js';

/** Within one severity the report keeps this order, in which causes come before their effects. */
export const RULES: readonly Rule[] = [
  ...readingRules,
  ...conflictRules,
  ...nameRules,
  ...valueRules,
  ...sampleRules,
  ...phenotypeRules,
  ...genotypeRules,
];

export const FACETS: readonly Facet[] = [];
