import fc from 'fast-check';
import { type Generators, some } from '../generator.js';

export const generators: Generators = {
  'base-pairs-to-mb': () => fc.record({ of: fc.constantFrom('marker', 'marker', 'trait') }),
  'recode-field': () =>
    fc.constantFrom(
      { of: 'marker', field: 'chr', codes: [{ from: '1', to: 'chr1' }] },
      { of: 'sample', field: 'sex', codes: [{ from: 'male', to: '1' }] },
      { of: 'trait', field: 'units', codes: [{ from: 'g', to: 'mg' }] },
    ),
  'annotation-not-known': ({ trait }) => fc.record({ traits: some(trait) }),
};
