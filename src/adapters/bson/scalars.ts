// Single values, to and from their BSON types.
import { Binary, Decimal128, Long, ObjectId } from 'bson';
import { type DateKind, deriveKind, FAILED, type Kind, type Run } from '../../index.js';
import {
  asUtf8,
  type DecimalKind,
  instantToStore,
  isBytes,
  isDate,
  refuseFinerThan,
  type TemporalKind,
} from '../../internal.js';
import { bsonTypeOf, bytesOf, decimalText, unboxed } from './values.js';

const REMEDIES: Record<string, string> = { ObjectId: 'objectId', Decimal128: 'decimal128' };

function readScalar(kind: Kind, data: unknown, run: Run): unknown {
  const plain = unboxed(data);
  const type = bsonTypeOf(plain);
  if (!type) return kind.decode(plain, run);
  const remedy = REMEDIES[type] ? `; declare the field as ${REMEDIES[type]}` : '';
  return run.fail('type', `expected ${kind.label}, got a BSON ${type}${remedy}`);
}

function toDecimal(text: string, run: Run): unknown {
  try {
    return Decimal128.fromString(text);
  } catch {
    return run.expected('a number that fits the 34 digits of a Decimal128', text, 'range', 'number');
  }
}

/** A string, a boolean or a number, which the driver stores as it is. */
export function plainValue(kind: Kind, reading = false): Kind {
  const isAsWritten = kind.guard === 'boolean' || kind.guard === 'number';
  return deriveKind(kind, {
    guard: reading || isAsWritten ? kind.guard : undefined,
    decode: (data, run) => readScalar(kind, data, run),
    encode(value, run) {
      const data = asUtf8(kind.encode(value, run), run);
      // Beyond 32 bits, the driver would store an integer as a double.
      const isWhole = kind.name === 'int' || kind.name === 'date';
      return isWhole && typeof data === 'number' && (data | 0) !== data ? Long.fromNumber(data) : data;
    },
  });
}

/** A `Long`; or beyond its range a `Decimal128`, which MongoDB compares with it by value. */
export function bigintValue(kind: Kind): Kind {
  return deriveKind(kind, {
    decode(data, run) {
      if (bsonTypeOf(data) === 'Decimal128') return kind.decode(decimalText(data as Decimal128), run);
      const plain = unboxed(data);
      // promoteLongs goes one step past the safe integers.
      return readScalar(kind, plain === 2 ** 53 || plain === -(2 ** 53) ? BigInt(plain) : plain, run);
    },
    encode(value, run) {
      if (kind.encode(value, run) === FAILED) return FAILED;
      const integer = value as bigint;
      if (BigInt.asIntN(64, integer) === integer) return Long.fromBigInt(integer);
      // A longer one that ends in zeros would fit, but with an exponent.
      const fits = integer < 10n ** 34n && integer > -(10n ** 34n);
      return fits
        ? Decimal128.fromString(`${integer}`)
        : run.expected('an integer of at most 34 digits', value, 'range', 'integer');
    },
  });
}

export function durationValue(kind: Kind): Kind {
  const plain = plainValue(kind);
  if (!kind.label.endsWith('(ns)')) return plain;
  return deriveKind(kind, {
    decode: bigintValue(kind).decode,
    encode(value, run) {
      const nanos = kind.encode(value, run);
      return nanos === FAILED ? FAILED : Long.fromString(`${nanos}`);
    },
  });
}

/** An instant is a BSON date, which queries and indexes understand. BSON has no type for the other classes. */
export function temporalValue(kind: TemporalKind): Kind {
  if (kind.className === 'Duration') return durationValue(kind);
  return kind.className === 'Instant' ? dateValue(kind as TemporalKind & DateKind) : plainValue(kind);
}

/** A count that plain data holds as digits, as a `Long` if it is whole and fits. */
function asLong(count: unknown): unknown {
  if (typeof count === 'object' || count === FAILED || !/^-?\d+$/.test(`${count}`)) return count;
  const integer = BigInt(count as string);
  return BigInt.asIntN(64, integer) === integer ? Long.fromBigInt(integer) : count;
}

export function dateValue(kind: DateKind): Kind {
  const { format, defaultFormat, dateTime } = kind.spec;
  const formatted = (format ?? defaultFormat) === undefined ? undefined : plainValue(kind);
  return deriveKind(kind, {
    label: formatted?.label ?? (dateTime ? 'DateTime' : 'Date'),
    decode(data, run) {
      if (!isDate(data)) return readScalar(kind, data, run);
      const instant = data.getTime();
      if (Number.isNaN(instant))
        return run.fail('range', 'expected a date in the years 0 to 9999', { expected: 'date' });
      return kind.decode(kind.fromMillis(instant), run);
    },
    encode(value, run) {
      if (formatted) return kind.isLong ? asLong(formatted.encode(value, run)) : formatted.encode(value, run);
      const instant = instantToStore(kind, value, run);
      if (instant === FAILED) return FAILED;
      const isTooFine =
        kind.name === 'temporal' &&
        refuseFinerThan('millisecond', value, "with @DateFormat('iso') in this profile", run);
      return isTooFine || new Date(instant);
    },
  });
}

export function bytesValue(kind: Kind): Kind {
  return deriveKind(kind, {
    label: 'bytes',
    decode(data, run) {
      const bytes = bytesOf(data);
      return bytes ? kind.decode(bytes, run) : run.expected('bytes', data, 'type', 'bytes');
    },
    encode: (value, run) => (isBytes(value) ? new Binary(Uint8Array.from(value)) : kind.encode(value, run)),
  });
}

export function objectIdValue(kind: Kind): Kind {
  return deriveKind(kind, {
    encode(value, run) {
      const text = kind.encode(value, run);
      return text === FAILED ? FAILED : ObjectId.createFromHexString(text as string);
    },
  });
}

export function decimalValue(kind: Kind & Partial<DecimalKind>): Kind {
  const toText = kind.toText ?? kind.encode;
  return deriveKind(kind, {
    decode(data, run) {
      const plain = unboxed(data);
      if (bsonTypeOf(plain) === 'Decimal128') return kind.decode(decimalText(plain as Decimal128), run);
      if (typeof plain === 'bigint' || Number.isSafeInteger(plain)) return kind.decode(`${plain}`, run);
      if (typeof plain !== 'number') return kind.decode(plain, run);
      return run.fail('type', 'expected a Decimal128, got a double, which may have lost digits');
    },
    encode(value, run) {
      const text = toText(value, run);
      return text === FAILED ? FAILED : toDecimal(text as string, run);
    },
  });
}
