export type DecimalMark = '.' | ',';

const NUMBER: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/,
  ',': /^[+-]?(?:\d+(?:,\d*)?|,\d+)(?:[eE][+-]?\d+)?$/,
};
const NOT_ZERO = /^[^eE]*[1-9]/;

/**
 * The one reader of numbers. It takes plain decimals, with an optional sign and exponent, and nothing
 * that needs a guess: no thousands separators, units, `Inf`, hexadecimal, or sizes that a float cannot hold.
 */
export function parseNumber(text: string, decimalMark: DecimalMark = '.'): number | undefined {
  let plain = text.trim();
  if (plain.includes('−')) plain = plain.replaceAll('−', '-');
  if (!NUMBER[decimalMark].test(plain)) return undefined;
  const number = Number(decimalMark === ',' ? plain.replace(',', '.') : plain);
  if (number === 0) return NOT_ZERO.test(plain) ? undefined : 0;
  return Number.isFinite(number) ? number : undefined;
}
