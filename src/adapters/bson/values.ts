// The driver's values. Each copy and each build of `bson` has classes of its own, so they are known by name.
import type { Binary, Decimal128, Long } from 'bson';
import { FAILED, type Run } from '../../index.js';
import { isBytes, narrowed } from '../../internal.js';

/** The BSON type of a value, such as `ObjectId`. A plain object is data, whatever its keys. */
export function bsonTypeOf(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null || Object.hasOwn(value, '_bsontype')) return undefined;
  return (value as { _bsontype?: string })._bsontype;
}

/** A BSON number as a number, or as a `bigint` if that would lose digits; any other value as it is. */
export function unboxed(data: unknown): unknown {
  const type = bsonTypeOf(data);
  if (type === 'Int32' || type === 'Double') return (data as { value: number }).value;
  return narrowed(type === 'Long' ? (data as Long).toBigInt() : data);
}

export function bytesOf(data: unknown): Uint8Array | undefined {
  if (isBytes(data)) return data;
  return bsonTypeOf(data) === 'Binary'
    ? (data as Binary).buffer.subarray(0, (data as Binary).position)
    : undefined;
}

/** A decimal's text. `toString` would spell 0.00000001 as 1E-8. */
export function decimalText(decimal: Decimal128): string {
  return decimal
    .toString()
    .replace(
      /^(-?)(\d)\.?(\d*)E-(\d+)$/,
      (_, sign, first, rest, exponent) => `${sign}0.${'0'.repeat(exponent - 1)}${first}${rest}`,
    );
}

/** A copy of a document's arrays and objects, with what `leaf` makes of each other value. */
export function mapLeaves(data: unknown, leaf: (data: unknown, run: Run) => unknown, run: Run): unknown {
  const isArray = Array.isArray(data);
  const prototype = typeof data === 'object' && data && Object.getPrototypeOf(data);
  if (!isArray && (!prototype || Object.getPrototypeOf(prototype))) return leaf(data, run);
  if (!run.enter(data)) return FAILED;
  const entries: [string, unknown][] = [];
  for (const [key, item] of Object.entries(data as object)) {
    const mark = run.count;
    const mapped = mapLeaves(item, leaf, run);
    if (mapped === FAILED) {
      run.nest(mark, isArray ? Number(key) : key);
      run.depth--;
      return FAILED;
    }
    entries.push([key, mapped]);
  }
  run.depth--;
  return isArray ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}
