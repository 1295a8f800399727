import type { Rule } from '../rule.js';

export const layoutRules: Rule[] = [];
