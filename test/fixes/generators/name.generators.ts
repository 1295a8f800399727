import fc from 'fast-check';
import { type Generators, maybe, some } from '../generator.js';

export const generators: Generators = {
  'rename-sample': ({ sample }) =>
    fc.record({ from: sample, to: fc.constantFrom('S1', 's2', 'S9', 'BXD1', '9-May') }),
  'rename-trait': ({ trait }) =>
    fc.record({ from: trait, to: fc.constantFrom('weight', 'Length', 'mass', '2-Sep') }),
  'rename-marker': ({ marker }) => fc.record({ from: marker, to: fc.constantFrom('rs1', 'RS2', 'rs9') }),
  'prefix-samples': ({ sample }) =>
    fc.record({ prefix: fc.constantFrom('S', 'BXD'), samples: maybe(some(sample)) }),
  'propose-samples': ({ sample }) =>
    fc.record({ samples: maybe(some(sample)), as: fc.constantFrom('new', 'same-individual') }),
};
