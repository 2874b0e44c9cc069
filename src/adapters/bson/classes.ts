// The driver's own classes as the types of properties. Each build of `bson` has its own, and a bundler renames them.
import { type Class, type Kind, type Run, type Type } from '../../index.js';
import { isBytes } from '../../internal.js';
import { decimal128, objectId } from './types.js';
import { bsonTypeOf, bytesOf } from './values.js';

export const UUID_LENGTH = 16;
const UUID_SUBTYPE = 4;
export const PROMOTED = 'leave promoteBuffers off in the driver';

type Read = (data: unknown, run: Run) => unknown;

/** A class whose instances go to the driver as they are. `read` gives `undefined` for data of another sort. */
function unchanged(label: string, isOwn: (value: unknown) => boolean, read?: Read): Type {
  const checked: Read = (value, run) => (isOwn(value) ? value : run.expected(`a ${label}`, value));
  const kind: Kind = {
    name: 'bson',
    label,
    wire: 'any',
    decode: (data, run) => read?.(data, run) ?? checked(data, run),
    encode: checked,
    schema: () => ({}),
  };
  return { kindAt: () => kind };
}

const isUuid = (value: unknown): boolean =>
  bsonTypeOf(value) === 'Binary' && (value as { sub_type: number }).sub_type === UUID_SUBTYPE;

function uuidType(type: Class): Type {
  return unchanged('UUID', isUuid, (data) => {
    const bytes = isUuid(data) || isBytes(data) ? bytesOf(data) : undefined;
    return bytes?.length === UUID_LENGTH ? Reflect.construct(type, [Uint8Array.from(bytes)]) : undefined;
  });
}

function readLong(type: Class, data: unknown, run: Run): unknown {
  if (typeof data !== 'bigint' && !Number.isInteger(data)) return undefined;
  const integer = BigInt(data as number);
  // A double may lie beyond a Long's range.
  if (BigInt.asIntN(64, integer) !== integer) return run.expected('a Long', data, 'range', 'integer');
  return Reflect.construct(type, [integer]);
}

const refusePromoted: Read = (data, run) =>
  isBytes(data) ? run.fail('type', `the driver gave bytes without their subtype; ${PROMOTED}`) : undefined;

/** The type that carries one of the driver's classes. */
export function typeFor(type: Class): Type | undefined {
  const name: unknown = type.prototype?._bsontype;
  if (typeof name !== 'string') return undefined;
  const fromText = type as new (text: string) => object;
  const isOwn = (value: unknown): boolean => bsonTypeOf(value) === name;
  if (name === 'ObjectId') return objectId.as(fromText);
  if (name === 'Decimal128') return decimal128.as(fromText);
  if (name === 'Long') return unchanged(name, isOwn, (data, run) => readLong(type, data, run));
  if (name !== 'Binary') return unchanged(name, isOwn);
  return 'toHexString' in type.prototype ? uuidType(type) : unchanged(name, isOwn, refusePromoted);
}
