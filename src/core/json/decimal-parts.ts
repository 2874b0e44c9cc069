// Comparing decimals by their digits, which a double would round.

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
