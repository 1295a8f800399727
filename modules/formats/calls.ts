/** A genotype call as it is staged. The first three are GeneNetwork's own numbers. */
export const CALLS = {
  maternal: -1,
  heterozygous: 0,
  paternal: 1,
  'not-paternal': 2,
  'not-maternal': 3,
} as const;
export type CallName = keyof typeof CALLS;

/** Crosses with more than two alleles at a marker keep R/qtl2's own code, added to this. */
export const MULTI_ALLELE_CALL_BASE = 10;

/** The symbols of a genotype file, each with the call that it stands for. */
export type GenotypeCodes = readonly { readonly symbol: string; readonly call: number }[];
