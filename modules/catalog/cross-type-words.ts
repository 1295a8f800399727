/** The codes of R/qtl2 and GeneNetwork, which a newcomer cannot be expected to know. */
const MEANINGS: [code: RegExp, meaning: string][] = [
  [/^riset$/, 'recombinant inbred lines'],
  [/^risib$/, 'recombinant inbred lines, by sibling mating'],
  [/^riself$/, 'recombinant inbred lines, by selfing'],
  [/^risib(\d+)$/, 'recombinant inbred lines of $1 founders, by sibling mating'],
  [/^riself(\d+)$/, 'recombinant inbred lines of $1 founders, by selfing'],
  [/^(?:genril|magic)(\d+)$/, 'recombinant inbred lines of $1 founders'],
  [/^f2$/, 'intercross'],
  [/^bc$/, 'backcross'],
  [/^dh$/, 'doubled haploids'],
  [/^ail$/, 'advanced intercross lines'],
  [/^do$/, 'Diversity Outbred'],
  [/^hs$/, 'heterogeneous stock'],
];

/** `risib (recombinant inbred lines, by sibling mating)`. Any other text stays as it is. */
export function explainCrossType(given: string): string {
  const lower = given.toLowerCase();
  const known = MEANINGS.find(([code]) => code.test(lower));
  return known ? `${given} (${lower.replace(...known)})` : given;
}
