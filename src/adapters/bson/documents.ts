// Values whose keys or shape are data.
import type { Binary, Decimal128 } from 'bson';
import { deriveKind, FAILED, type Kind, type Run } from '../../index.js';
import { isBytes, isDate, isWellFormed, tagOf } from '../../internal.js';
import { PROMOTED, UUID_LENGTH } from './classes.js';
import { bsonTypeOf, decimalText, mapLeaves, unboxed } from './values.js';

/** MongoDB takes `$ne` for an operator; the driver takes `$ref` for a reference, and `_bsontype` for its own mark. */
const isUnfit = (key: string): boolean =>
  key.startsWith('$') || key === '_bsontype' || key.includes('\0') || !isWellFormed(key);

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

function asJson(data: unknown, run: Run): unknown {
  const type = bsonTypeOf(data);
  if (type === 'Decimal128') return decimalText(data as Decimal128);
  if (type === 'ObjectId' || type === 'Binary' || isDate(data)) return (data as Binary | Date).toJSON();
  if (!isBytes(data)) return unboxed(data);
  if (data.length === UUID_LENGTH)
    return run.fail('type', `these 16 bytes may have been a UUID; ${PROMOTED}`);
  // promoteBuffers gives Node's class.
  return (data as Buffer).toString('base64');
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
