import type { FixType } from '../fix-type.js';
import { cellFixes } from './cell.fixes.js';
import { dropFixes } from './drop.fixes.js';
import { fieldFixes } from './field.fixes.js';
import { genotypeFixes } from './genotype.fixes.js';
import { nameFixes } from './name.fixes.js';
import { readingFixes } from './reading.fixes.js';
import { verdictFixes } from './verdict.fixes.js';

export const FIX_TYPES: readonly FixType[] = [
  ...cellFixes,
  ...fieldFixes,
  ...nameFixes,
  ...dropFixes,
  ...genotypeFixes,
  ...readingFixes,
  ...verdictFixes,
];
