import fc from 'fast-check';
import { type Generators, orNull } from '../generator.js';

export const generators: Generators = {
  acknowledge: () =>
    fc.record({
      rule: fc.constantFrom('trait.units-unknown', 'fix.conflict'),
      reason: orNull(fc.constant('As measured')),
    }),
  'settle-conflicts': ({ conflicts }) => fc.record({ conflicts: fc.subarray(conflicts) }),
};
