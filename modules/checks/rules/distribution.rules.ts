import type { Rule } from '../rule.js';

export const distributionRules: Rule[] = [];
