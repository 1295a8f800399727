import type { Kind, Part } from './kind.js';

/**
 * What a table holds, named as R/qtl2's control file names it. Expression data uses the trait roles:
 * averages are `pheno`, standard errors `phenose` and annotation `phenocovar`.
 */
export const ROLES = [
  'pheno',
  'phenose',
  'phenonum',
  'phenocovar',
  'geno',
  'founder_geno',
  'gmap',
  'pmap',
  'covar',
] as const;
export type Role = (typeof ROLES)[number];

export const PART_OF_ROLE: Readonly<Record<Role, Part>> = {
  pheno: 'traits',
  phenose: 'traits',
  phenonum: 'traits',
  phenocovar: 'traits',
  geno: 'genotypes',
  founder_geno: 'genotypes',
  gmap: 'genotypes',
  pmap: 'genotypes',
  covar: 'samples',
};

const ROLE_WORDS: Readonly<Record<Role, string>> = {
  pheno: 'phenotype values',
  phenose: 'standard errors',
  phenonum: 'numbers of individuals',
  phenocovar: 'phenotype descriptions',
  geno: 'genotypes',
  founder_geno: 'founder genotypes',
  gmap: 'the genetic map',
  pmap: 'the physical map',
  covar: 'sample attributes',
};
const EXPRESSION_WORDS: Partial<Record<Role, string>> = {
  pheno: 'expression averages',
  phenocovar: 'probe set annotation',
};

export function roleWords(role: Role, kind: Kind): string {
  return (kind === 'expression' ? EXPRESSION_WORDS[role] : undefined) ?? ROLE_WORDS[role];
}
