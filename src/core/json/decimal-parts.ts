// Comparing decimals by their digits, which a double would round.
import { Run } from '../issues/run.js';
import { trustedRaw } from './raw.js';

/** A decimal as its sign, the place of its first digit, and its significant digits. Every spelling gives the same. */
export function decimalParts(text: string): [sign: number, power: number, digits: string] {
  const [, minus, whole = '', fraction = '', exponent] = /^(-?)(\d*)\.?(\d*)e?(.*)/i.exec(text) as string[];
  const all = (whole + fraction).replace(/^0+/, '');
  const digits = /^\d*[1-9]/.exec(all)?.[0];
  return digits ? [minus ? -1 : 1, all.length - fraction.length + Number(exponent), digits] : [0, 0, ''];
}

/** Negative, zero or positive, as the first decimal is less, equal or more. */
export function compareDecimals(first: string, second: string): number {
  const [sign, power, digits] = decimalParts(first);
  const [otherSign, otherPower, otherDigits] = decimalParts(second);
  if (sign !== otherSign) return sign - otherSign;
  return sign * (power - otherPower || Number(digits > otherDigits) - Number(digits < otherDigits));
}

export const isSameDecimal = (first: string, second: string): boolean => compareDecimals(first, second) === 0;

/** A double tells apart all decimals of so many digits. */
const SAFE_DIGITS = 15;

/** Whether a number may be what `JSON.parse` made of other digits. */
export const looksRounded = (number: number): boolean =>
  !Number.isSafeInteger(number) && decimalParts(`${number}`)[2].length > SAFE_DIGITS;

/** Plain data holds a number if that spells the same value, and else the digits in a string. */
function plainData(text: string): number | string {
  const number = Number(text) + 0;
  const isSame = Number.isFinite(number) && isSameDecimal(text, `${number}`);
  return isSame && !looksRounded(number) ? number : text;
}

/** The data for a decimal's text, which is a JSON number. */
export function writeDecimal(text: string, run: Run): unknown {
  if (run.medium === 'data') return plainData(text);
  run.wroteExact = true;
  return trustedRaw(text);
}
