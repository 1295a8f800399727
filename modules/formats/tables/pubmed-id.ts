const PLAIN = /^(?:(?:pmid|pubmed(?: ?id)?)\s*:?\s*)?(\d+)(?:\.0+)?$/i;
const GROUPED = /^\d{1,2}([,.'\s])\d{3}\1\d{3}$/;
const SCIENTIFIC = /^(\d)[.,](\d+)e\+?(\d+)$/i;

/** A PubMed ID without its prefix or a spreadsheet's formatting. Any other text is left for the checks. */
export function plainPubmedId(text: string): string {
  if (GROUPED.test(text)) return text.replace(/\D/g, '');
  const [, first = '', rest, exponent] = SCIENTIFIC.exec(text) ?? [];
  // 1.23457E+07 has lost digits, and would be the ID of another paper.
  if (rest?.length === Number(exponent)) return first + rest;
  return PLAIN.exec(text)?.[1] ?? text;
}
