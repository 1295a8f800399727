import { expect, it } from '@jest/globals';
import { KINDS, PROMOTED_PARTS } from '../../formats/index.js';
import { partsOf } from './parts.js';

it.each(KINDS)('has a part to promote each matrix of the kind %s', (kind) => {
  const matrices = PROMOTED_PARTS[kind].filter((part) => part !== 'samples');
  const beyondSamples = partsOf(kind).filter((part) => !partsOf('samples').includes(part));
  expect(beyondSamples).toHaveLength(matrices.length);
});
