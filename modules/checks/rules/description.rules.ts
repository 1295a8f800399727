import type { Rule } from '../rule.js';

export const descriptionRules: Rule[] = [];
