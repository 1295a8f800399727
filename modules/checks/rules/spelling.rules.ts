import type { Facet, Rule } from '../rule.js';

export const spellingRules: Rule[] = [];
export const spellingFacets: Facet[] = [];
