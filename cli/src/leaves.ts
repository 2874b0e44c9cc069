// The types that both readers use.
import type { Leaf } from './description.js';

/** The choices of `--int64` and `--time`. */
export interface Tastes {
  readonly int64: 'bigint' | 'number';
  readonly time: 'temporal' | 'date' | 'luxon';
}

export const leaf = (value: string, type: string, zero?: string): Leaf => ({
  kind: 'leaf',
  value,
  type,
  zero,
});

export const STRING = leaf('String', 'string', "''");
export const BOOLEAN = leaf('Boolean', 'boolean', 'false');
export const NUMBER = leaf('Number', 'number', '0');
export const INTEGER = leaf('t.int', 'number', '0');
export const BYTES = leaf('t.bytes()', 'Uint8Array', 'new Uint8Array()');
export const JSON_VALUE = leaf('t.json', 'JsonValue', 'null');

/** One of the integers of support/integers.ts, such as `int32`. */
export function sizedInteger(name: string, { int64 }: Tastes): Leaf {
  if (!name.endsWith('64')) return leaf(name, 'number', '0');
  if (int64 === 'bigint') return leaf(name, 'bigint', '0n');
  return name === 'int64' ? INTEGER : leaf('uint', 'number', '0');
}

/** A point in time, in the serializer's format. Its zero is Go's. */
export const TIMES: Readonly<Record<Tastes['time'], Leaf>> = {
  temporal: leaf('Temporal.ZonedDateTime', 'Temporal.ZonedDateTime', 'zeroTime'),
  date: leaf('Date', 'Date', "new Date('0001-01-01T00:00:00Z')"),
  luxon: leaf('DateTime', 'DateTime', 'DateTime.utc(1)'),
};
