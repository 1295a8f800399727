import fc from 'fast-check';
import type { Generators } from '../generator.js';

export const generators: Generators = {
  'read-as': () =>
    fc.constantFrom(
      { file: 'pheno.csv', transposed: true },
      { file: 'pheno.csv', padShortRows: true },
      { file: 'phenose.csv', role: 'ignore' },
      { file: 'phenocovar.csv', role: 'ignore' },
    ),
};
