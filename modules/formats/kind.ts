/** What a submission is to promote. */
export const KINDS = ['phenotypes', 'genotypes', 'cross', 'expression', 'samples'] as const;
export type Kind = (typeof KINDS)[number];

/** The parts of a bundle. Traits are phenotypes or, in an expression submission, probe sets. */
export type Part = 'traits' | 'genotypes' | 'samples';

/** Only the issues of a promoted part can block a submission. */
export const PROMOTED_PARTS: Readonly<Record<Kind, readonly Part[]>> = {
  phenotypes: ['traits', 'samples'],
  genotypes: ['genotypes', 'samples'],
  cross: ['traits', 'genotypes', 'samples'],
  expression: ['traits', 'samples'],
  samples: ['samples'],
};
