/*
 * Arithmetic on numbers as people wrote them. In floats 21.4 × 0.1 is 2.1399999999999997; here each
 * number is taken as its shortest decimal, the work is exact, and the result is rounded to a float once.
 */

/** `digits` × 10 ^ `exponent`. */
interface Decimal {
  digits: bigint;
  exponent: number;
}

/** A quotient gets this many more digits than its dividend, which is well past what a float can tell apart. */
const GUARD_DIGITS = 40;

function decimalOf(number: number): Decimal {
  const [mantissa = '', exponent = '0'] = String(number).split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

function numberOf({ digits, exponent }: Decimal): number {
  return Number(`${digits}e${exponent}`);
}

function times(a: Decimal, b: Decimal): Decimal {
  return { digits: a.digits * b.digits, exponent: a.exponent + b.exponent };
}

function plus(a: Decimal, b: Decimal): Decimal {
  const exponent = Math.min(a.exponent, b.exponent);
  const aligned = (each: Decimal): bigint => each.digits * 10n ** BigInt(each.exponent - exponent);
  return { digits: aligned(a) + aligned(b), exponent };
}

export function multiplyBy(factor: number): (number: number) => number {
  const exact = decimalOf(factor);
  return (number) => numberOf(times(decimalOf(number), exact));
}

export function increaseBy(amount: number): (number: number) => number {
  const exact = decimalOf(amount);
  return (number) => numberOf(plus(decimalOf(number), exact));
}

/** The weights are positive whole numbers, and there is at least one. */
export function weightedMean(terms: readonly { value: number; weight: number }[]): number {
  const sum = terms.map(({ value, weight }) => times(decimalOf(value), decimalOf(weight))).reduce(plus);
  const weights = terms.reduce((total, { weight }) => total + BigInt(weight), 0n);
  return numberOf({
    digits: (sum.digits * 10n ** BigInt(GUARD_DIGITS)) / weights,
    exponent: sum.exponent - GUARD_DIGITS,
  });
}

/** With every digit written out, where `String` would use an exponent. */
export function plainDigits(number: number): string {
  const { digits, exponent } = decimalOf(Math.abs(number));
  const sign = number < 0 ? '-' : '';
  if (exponent >= 0) return `${sign}${digits}${'0'.repeat(exponent)}`;
  const padded = String(digits).padStart(1 - exponent, '0');
  return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}
