/** Correctly rounded conversion of decimal digits, without making a string of them. */

const EXPONENT_LIMIT = 100;
/** Veltkamp's constant, 2²⁷ + 1: splits a double into halves whose products are exact. */
const SPLITTER = 134217729;
/** A generous bound on the relative error of the two-double product below. */
const PRODUCT_ERROR = 2 ** -90;

/** For each exponent: the power of ten as a double, and what that double misses. */
const POWERS = new Float64Array(2 * (2 * EXPONENT_LIMIT + 1));
for (let exponent = -EXPONENT_LIMIT; exponent <= EXPONENT_LIMIT; exponent++) {
  const unit = 1n << 512n;
  const power = 10n ** BigInt(Math.abs(exponent));
  const scaled = exponent < 0 ? unit / power : unit * power;
  const leading = Number(scaled);
  const slot = 2 * (exponent + EXPONENT_LIMIT);
  POWERS[slot] = leading / Number(unit);
  POWERS[slot + 1] = Number(scaled - BigInt(leading)) / Number(unit);
}

export const powerOfTen = (exponent: number): number => POWERS[2 * (exponent + EXPONENT_LIMIT)];

/** What the double `whole * powerOfTen(exponent)` misses of (whole + fraction) × 10^exponent: Dekker's exact product. */
export function productError(whole: number, fraction: number, exponent: number): number {
  const slot = 2 * (exponent + EXPONENT_LIMIT);
  const power = POWERS[slot];
  const product = whole * power;
  const wholeHigh = SPLITTER * whole - (SPLITTER * whole - whole);
  const wholeLow = whole - wholeHigh;
  const powerHigh = SPLITTER * power - (SPLITTER * power - power);
  const powerLow = power - powerHigh;
  const lost = wholeHigh * powerHigh - product + wholeHigh * powerLow + wholeLow * powerHigh + wholeLow * powerLow;
  return lost + (whole * POWERS[slot + 1] + fraction * power);
}

/**
 * The double nearest to (whole + fraction) × 10^exponent.
 *
 * @param whole - an integer below 2⁵³
 * @param fraction - the digits that `whole` has no room for, from 0 to 1
 * @returns NaN in the rare cases that this cannot decide: a near tie, or a huge exponent
 */
export function scaleByPowerOfTen(whole: number, fraction: number, exponent: number): number {
  if (exponent < -EXPONENT_LIMIT || exponent > EXPONENT_LIMIT) return Number.NaN;
  const product = whole * powerOfTen(exponent);
  const correction = productError(whole, fraction, exponent);
  const margin = product * PRODUCT_ERROR;
  const value = product + (correction + margin);
  return value === product + (correction - margin) ? value : Number.NaN;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;

/** A finite decimal number, with an E or D exponent or none. Anything else, even blank or hexadecimal text, is NaN. */
export function parseDecimal(text: string): number {
  if (!DECIMAL.test(text)) return Number.NaN;
  const value = Number(text) || Number(text.replace(/d/i, "e"));
  return Number.isFinite(value) ? value : Number.NaN;
}

/** The shortest text that reads back as the same double. */
export function formatDecimal(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}
