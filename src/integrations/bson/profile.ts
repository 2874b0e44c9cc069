import { Binary, Decimal128, ObjectId, Timestamp, UUID } from 'bson';
import type { DateKind, Kind, ProfileOptions, Settings, Type } from '../../index.js';
import { instanceValue, jsonValue, keyedValue, untypedValue } from './documents.js';
import { bigintValue, bytesValue, dateValue, decimalValue, objectIdValue, plainValue } from './scalars.js';
import { decimal128, objectId } from './types.js';

const CARRIERS = new Map<string, (kind: Kind) => Kind>([
  ['objectId', objectIdValue],
  ['decimal128', decimalValue],
  ['date', (kind) => dateValue(kind as DateKind)],
  ['bytes', bytesValue],
  ['bigint', bigintValue],
  ['record', keyedValue],
  ['map', keyedValue],
  ['json', jsonValue],
  ['raw', jsonValue],
  ['unknown', untypedValue],
  ['class', instanceValue],
  ['value', instanceValue],
  // Its wire type has been carried.
  ['custom', (kind) => kind],
]);

function carry(kind: Kind): Kind {
  const { name, wire } = kind;
  const carrier = CARRIERS.get(name);
  if (carrier) return carrier(kind);
  // Under @AsString, a 64-bit integer is a string like any other.
  if (/^u?int64$/.test(name) && wire === 'number') return bigintValue(kind);
  return wire === 'string' || wire === 'number' || wire === 'boolean' ? plainValue(kind) : kind;
}

/** For a class of the driver's that has `toJSON()` and no way back. Its instances are taken before this is asked. */
function unchanged(label: string): Type {
  const kind: Kind = {
    name: 'class',
    label,
    wire: 'any',
    decode: (data, run) => run.expected(`a ${label}`, data),
    encode: (value) => value,
    schema: () => ({}),
  };
  return { kindAt: () => kind };
}

/** A storage profile for the documents of the `mongodb` driver, to list in a serializer's `profiles`. */
export function bsonProfile(options: Settings = {}): ProfileOptions {
  return {
    ...options,
    types: [
      ...(options.types ?? []),
      [ObjectId, objectId.as(ObjectId)],
      [UUID, unchanged('UUID')],
      [Binary, unchanged('Binary')],
      [Timestamp, unchanged('Timestamp')],
      [Decimal128, decimal128.as(Decimal128)],
    ],
    storage: { carry },
  };
}
