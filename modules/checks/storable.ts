/** The longest text, in characters, that the main database holds for each name and field. */
export const TEXT_LIMITS = {
  phenotype: { name: 255, description: 16_000, units: 100 },
  probeSet: { name: 100, symbol: 100, chr: 40, description: 16_000, geneid: 20 },
  marker: { name: 100, chr: 40, sequence: 16_000, source: 100 },
  sample: { name: 100, symbol: 20, aliases: 255 },
  attribute: { name: 100, value: 255 },
} as const;

/** N and PubMed ids are stored as 32-bit integers. */
export const LARGEST_INTEGER = 2_147_483_647;

/** The number in `12345` or `PMID: 12345`, if the text is a PubMed id. */
export function parsePubMedId(text: string): number | undefined {
  const digits = /^(?:PMID\s*:?\s*)?([1-9]\d{0,8})$/i.exec(text.trim())?.[1];
  return digits === undefined ? undefined : Number(digits);
}
