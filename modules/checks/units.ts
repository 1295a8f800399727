/** Each symbol, and the words that mean the same in any letter case. */
const SYNONYMS: Record<string, string> = {
  s: 'sec secs second seconds',
  ms: 'msec msecs millisecond milliseconds',
  min: 'min mins minute minutes',
  h: 'hr hrs hour hours',
  d: 'day days',
  wk: 'wk wks week weeks',
  g: 'gm gms gram grams',
  kg: 'kg kilogram kilograms',
  mg: 'milligram milligrams',
  ug: 'ug mcg microgram micrograms',
  ng: 'nanogram nanograms',
  m: 'meter meters metre metres',
  cm: 'centimeter centimeters centimetre centimetres',
  mm: 'millimeter millimeters millimetre millimetres',
  um: 'micron microns micrometer micrometers micrometre micrometres',
  l: 'l liter liters litre litres',
  dl: 'dl',
  ul: 'ul microliter microliters microlitre microlitres',
  ml: 'milliliter milliliters millilitre millilitres',
  '%': 'percent percentage pct',
  deg: 'deg degree degrees',
};
const SYMBOL_OF = new Map(
  Object.entries(SYNONYMS).flatMap(([symbol, words]) =>
    words.split(' ').map((word) => [word, symbol] as const),
  ),
);
/** Milli and mega, or pico and peta, differ only by the case of this first letter. */
const PREFIXED = /^[mp](?:mol|hz|pa|bp|sv|gy|eq|iu|cal)$/i;
const COMMON_UNIT =
  /^(?:[kmunp]?g|[kcmun]?m[23]?|[dmu]?l|[mun]?(?:mol|M)|m?s|min|h|d|wk|%|deg(?: C)?|mmhg|k?cal|bpm|I?U|k?Hz)$/;

function wordKey(word: string): string {
  const lower = word.toLowerCase();
  const symbol = SYMBOL_OF.get(lower);
  if (symbol !== undefined) return symbol;
  if (word.length <= 2) return word.replace(/L$/, 'l');
  const stem = lower.replace(/moles?$/, 'mol').replace(/(?<=.{3}[^s])s$/, '');
  return PREFIXED.test(stem) ? word.charAt(0) + stem.slice(1) : stem;
}

/** Equal for two spellings of one unit. Case counts in short symbols: mM is not mm, and Mg is not mg. */
export function unitKey(units: string): string {
  const plain = units
    .normalize('NFKC')
    .replaceAll('μ', 'u')
    .replace(/[°º]/g, 'deg ')
    .replace(/\s+per\s+/gi, '/')
    .replace(/\bmm\s+Hg\b/i, 'mmHg')
    .replace(/(?<=\p{L})\^|(?<=\p{L})\.$/gu, '');
  const pieces = plain.match(/\p{L}+|[\d.]+|\S/gu) ?? [];
  return pieces
    .map(wordKey)
    .join(' ')
    .replace(/(?<=\p{L}) (?=\d)/gu, '');
}

/** Whether text after a number is plainly a unit, and not a footnote's letter or a multiplier such as `k`. */
export function isCommonUnit(text: string): boolean {
  return unitKey(text)
    .split(' / ')
    .every((part) => COMMON_UNIT.test(part));
}
