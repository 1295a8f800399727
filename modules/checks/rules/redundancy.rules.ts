import type { Rule } from '../rule.js';

export const redundancyRules: Rule[] = [];
