import type { FixType } from '../fix-type.js';
import { attributeFixes } from './attribute.fixes.js';
import { cellFixes } from './cell.fixes.js';
import { dropFixes } from './drop.fixes.js';
import { fieldFixes } from './field.fixes.js';
import { genotypeFixes } from './genotype.fixes.js';
import { markerFixes } from './marker.fixes.js';
import { mergeFixes } from './merge.fixes.js';
import { nameFixes } from './name.fixes.js';
import { probeSetFixes } from './probe-set.fixes.js';
import { readingFixes } from './reading.fixes.js';
import { recodeFixes } from './recode.fixes.js';
import { replicateFixes } from './replicate.fixes.js';
import { textFixes } from './text.fixes.js';
import { transformFixes } from './transform.fixes.js';
import { verdictFixes } from './verdict.fixes.js';

export const FIX_TYPES: readonly FixType[] = [
  ...cellFixes,
  ...recodeFixes,
  ...transformFixes,
  ...fieldFixes,
  ...textFixes,
  ...nameFixes,
  ...mergeFixes,
  ...replicateFixes,
  ...attributeFixes,
  ...dropFixes,
  ...genotypeFixes,
  ...markerFixes,
  ...probeSetFixes,
  ...readingFixes,
  ...verdictFixes,
];
