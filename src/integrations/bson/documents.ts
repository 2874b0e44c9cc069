// Values whose keys or shape are data.
import { type Binary, type Decimal128, Long } from 'bson';
import { deriveKind, FAILED, type Kind } from '../../index.js';
import { isBroken } from './scalars.js';
import { bsonTypeOf, decimalText, mapLeaves, tagOf, unboxed } from './values.js';

/** MongoDB takes `$ne` for an operator; the driver takes `$ref` for a reference, and `_bsontype` for its own mark. */
const isUnfit = (key: string): boolean =>
  key.startsWith('$') || key === '_bsontype' || key.includes('\0') || isBroken(key);

/** A record or a map, whose keys must stay text when the document is stored or used in a query. */
export function keyedValue(kind: Kind): Kind {
  return deriveKind(kind, {
    encode(value, run) {
      const document = kind.encode(value, run);
      const unfit = document === FAILED ? [] : Object.keys(document as object).filter(isUnfit);
      for (const key of unfit) {
        const message =
          'this key would not stay plain text in BSON; store the field with @JsonString in this profile';
        run.fail('format', message, { path: [key] });
      }
      return unfit.length ? FAILED : document;
    },
  });
}

function asJson(data: unknown): unknown {
  const type = bsonTypeOf(data);
  if (type === 'Decimal128') return decimalText(data as Decimal128);
  if (type === 'ObjectId' || type === 'Binary' || tagOf(data) === 'Date')
    return (data as Binary | Date).toJSON();
  // promoteBuffers gives Node's class.
  return tagOf(data) === 'Uint8Array' ? (data as Buffer).toString('base64') : unboxed(data);
}

/** Free-form JSON. What BSON has a type for and JSON has not is read as the text that JSON would hold. */
export function jsonValue(kind: Kind): Kind {
  return deriveKind(kind, {
    decode(data, run) {
      const plain = mapLeaves(data, asJson, run);
      return plain === FAILED ? FAILED : kind.decode(plain, run);
    },
  });
}

/** A field of unknown type is written by its run-time type, and keeps the dates and ids that come back. */
export function untypedValue(kind: Kind): Kind {
  const isScalar = (data: unknown): boolean =>
    Array.isArray(data) ? data.every(isScalar) : tagOf(data) !== 'Object' || !!bsonTypeOf(data);
  return deriveKind(kind, {
    decode(data, run) {
      const plain = mapLeaves(data, unboxed, run);
      return plain === FAILED || isScalar(plain) ? plain : kind.decode(plain, run);
    },
  });
}

/** A class. One of the driver's own, such as `UUID` or `Timestamp`, is not taken apart. */
export function instanceValue(kind: Kind): Kind {
  const isOwn = (value: unknown): boolean =>
    !!bsonTypeOf(value) && (value as object).constructor.name === kind.label;
  const isLong = kind.label === 'Long';
  const reader = kind.name === 'value' ? jsonValue(kind) : kind;
  return deriveKind(kind, {
    decode(data, run) {
      const isPromoted = isLong && (typeof data === 'bigint' || Number.isInteger(data));
      const value = isPromoted ? Long.fromBigInt(BigInt(data as number)) : data;
      // A double may lie beyond a Long's range.
      if (isPromoted && (value as Long).toBigInt() !== BigInt(data as number))
        return run.expected('a Long', data, 'range');
      return isOwn(value) ? value : reader.decode(data, run);
    },
    encode: (value, run) => (isOwn(value) ? value : kind.encode(value, run)),
  });
}
