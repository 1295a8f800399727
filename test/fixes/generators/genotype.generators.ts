import fc from 'fast-check';
import { type Generators, orNull } from '../generator.js';

export const generators: Generators = {
  'declare-code': () =>
    fc.record({ code: fc.constantFrom('H', 'U'), call: orNull(fc.constantFrom('heterozygous', 'paternal')) }),
  'set-call': ({ marker, sample }) =>
    fc.record({ marker, sample, code: orNull(fc.constantFrom('B', 'D', 'H')) }),
};
