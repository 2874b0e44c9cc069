// Values that a float or a `Date` would spoil.
import { temporal } from 'tagwire/temporal';
import { Temporal } from 'temporal-polyfill';

export const withTemporal = { types: temporal(Temporal), zone: 'Europe/Berlin' };

export const DECIMALS = ['19.990', '-0.001', '12345678901234567890.123', '0.000'];

export const NANOSECONDS = [0n, 1n, -1n, 2n ** 53n + 1n, 2n ** 63n - 1n];

export const durationOf = (nanos: bigint): Temporal.Duration =>
  Temporal.Duration.from({ seconds: Number(nanos / 10n ** 9n), nanoseconds: Number(nanos % 10n ** 9n) });
