import type { Facet, Rule } from '../rule.js';
import { assemblyFacets, assemblyRules } from './assembly.rules.js';
import { attributeRules } from './attribute.rules.js';
import { conflictRules } from './conflict.rules.js';
import { dateRules } from './date.rules.js';
import { descriptionRules } from './description.rules.js';
import { distributionRules } from './distribution.rules.js';
import { expressionSeRules } from './expression-se.rules.js';
import { expressionRules } from './expression.rules.js';
import { extraRowRules } from './extra-row.rules.js';
import { callRules } from './genotype-calls.rules.js';
import { crossRules } from './genotype-cross.rules.js';
import { genotypeRules } from './genotype.rules.js';
import { layoutRules } from './layout.rules.js';
import { markerRules } from './marker.rules.js';
import { nameRules } from './name.rules.js';
import { phenotypeRules } from './phenotype.rules.js';
import { probeSetRules } from './probe-set.rules.js';
import { readingRules } from './reading.rules.js';
import { redundancyRules } from './redundancy.rules.js';
import { sampleRules } from './sample.rules.js';
import { spellingFacets, spellingRules } from './spelling.rules.js';
import { targetRules } from './target.rules.js';
import { valueRules } from './value.rules.js';

/** Within one severity the report keeps this order, in which causes come before their effects. */
export const RULES: readonly Rule[] = [
  ...readingRules,
  ...layoutRules,
  ...extraRowRules,
  ...conflictRules,
  ...valueRules,
  ...nameRules,
  ...sampleRules,
  ...attributeRules,
  ...phenotypeRules,
  ...dateRules,
  ...distributionRules,
  ...redundancyRules,
  ...spellingRules,
  ...descriptionRules,
  ...genotypeRules,
  ...markerRules,
  ...probeSetRules,
  ...assemblyRules,
  ...callRules,
  ...crossRules,
  ...expressionSeRules,
  ...expressionRules,
  ...targetRules,
];

export const FACETS: readonly Facet[] = [...spellingFacets, ...assemblyFacets];
