import fc from 'fast-check';
import { type Generators, maybe, some } from '../generator.js';

const onConflict = fc.constantFrom(undefined, 'keep-into', 'keep-from', 'average');

export const generators: Generators = {
  'drop-traits': ({ trait }) => fc.record({ traits: some(trait) }),
  'drop-markers': ({ marker }) => fc.record({ markers: some(marker) }),
  'drop-samples': ({ sample }) => fc.record({ samples: some(sample) }),
  'merge-samples': ({ sample }) => fc.record({ from: sample, into: sample, onConflict }),
  'merge-traits': ({ trait }) => fc.record({ from: trait, into: trait, onConflict }),
  'average-replicates': ({ sample }) => fc.record({ samples: maybe(some(sample)) }),
};
