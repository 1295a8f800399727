import fc from 'fast-check';
import { type Generators, maybe, number, orNull, some } from '../generator.js';

export const generators: Generators = {
  'set-value': ({ trait, sample }) =>
    fc.record({ trait, sample, layer: fc.constantFrom('value', 'se', 'n'), value: orNull(number) }),
  'map-token': () => fc.record({ token: fc.constantFrom('n/a', '12 mg'), value: orNull(number) }),
  'clear-orphans': () => fc.record({ layer: fc.constantFrom('se', 'n') }),
  'map-number': ({ trait }) =>
    fc.record({ from: fc.constantFrom(-9, 1, 2, 21.4), to: orNull(number), traits: maybe(some(trait)) }),
  'remove-suffix': ({ trait }) =>
    fc.record({ suffix: fc.constantFrom('mg', 'g'), traits: maybe(some(trait)) }),
  'transform-traits': ({ trait }) => {
    const common = {
      traits: fc.array(trait, { minLength: 1, maxLength: 2 }),
      units: maybe(fc.constantFrom('mg', 'kg')),
    };
    return fc.oneof(
      fc.record({
        ...common,
        operation: fc.constantFrom('scale', 'shift'),
        by: fc.constantFrom(0.1, 1000, -1, 1e300),
      }),
      fc.record({ ...common, operation: fc.constant('log2') }),
    );
  },
};
