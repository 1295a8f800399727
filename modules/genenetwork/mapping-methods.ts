/** What GeneNetwork's code makes of `InbredSet.MappingMethodId`. */
export const MAPPING_METHODS: ReadonlyMap<string, string> = new Map([
  ['1', 'GEMMA, QTLReaper, R/qtl'],
  ['2', 'GEMMA'],
  ['3', 'R/qtl'],
  ['4', 'GEMMA, PLINK'],
]);
