// Dates count in milliseconds. What is finer travels beside them, as the nine digits after the seconds.
import { pad } from '../../internal.js';

const SECOND = 1_000_000_000n;

export function fractionOf(nanos: bigint): string {
  return pad(Number(((nanos % SECOND) + SECOND) % SECOND), 9);
}

/** The nanoseconds that a fraction holds beyond its milliseconds. */
export function beyondMillis(fraction = ''): number {
  return Number(fraction.slice(3, 9).padEnd(6, '0'));
}

export function nanosOf(millis: number, fraction?: string): bigint {
  return BigInt(millis) * 1_000_000n + BigInt(beyondMillis(fraction));
}

/** A count of some unit, in nanoseconds. It goes by the number's shortest spelling, since a product would round. */
export function scaled(count: number, unit: 'seconds' | 'ms'): bigint {
  const [digits = '', exponent = 0] = `${count}`.split('e');
  const [whole = '', decimals = ''] = digits.split('.');
  const shift = (unit === 'ms' ? 6 : 9) + Number(exponent) - decimals.length;
  const value = BigInt(whole + decimals);
  return shift < 0 ? value / 10n ** BigInt(-shift) : value * 10n ** BigInt(shift);
}
