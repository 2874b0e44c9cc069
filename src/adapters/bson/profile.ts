import type { DateKind, JsonForms, Kind, ProfileOptions, Settings } from '../../index.js';
import type { TemporalKind } from '../../internal.js';
import { typeFor } from './classes.js';
import { jsonValue, keyedValue, untypedValue } from './documents.js';
import {
  bigintValue,
  bytesValue,
  dateValue,
  decimalValue,
  durationValue,
  objectIdValue,
  plainValue,
  temporalValue,
} from './scalars.js';

const CARRIERS = new Map<string, (kind: Kind) => Kind>([
  ['objectId', objectIdValue],
  ['decimal128', decimalValue],
  ['date', (kind) => dateValue(kind as DateKind)],
  ['decimal', decimalValue],
  ['temporal', (kind) => temporalValue(kind as TemporalKind)],
  ['duration', durationValue],
  ['bytes', bytesValue],
  ['bigint', bigintValue],
  ['record', keyedValue],
  ['map', keyedValue],
  ['json', jsonValue],
  ['raw', jsonValue],
  ['unknown', untypedValue],
  ['value', jsonValue],
  // Its wire type has been carried.
  ['custom', (kind) => kind],
]);

function carry(kind: Kind, { reading }: JsonForms): Kind {
  const { name, wire } = kind;
  const carrier = CARRIERS.get(name);
  if (carrier) return carrier(kind);
  // Under @AsString, a 64-bit integer is a string like any other.
  if (/^u?int64$/.test(name) && wire === 'number') return bigintValue(kind);
  return wire === 'string' || wire === 'number' || wire === 'boolean' ? plainValue(kind, reading) : kind;
}

/**
 * A storage profile for the documents of the `mongodb` driver, to list in a serializer's `profiles`. A `t.int`
 * beyond 32 bits is a `Long`, and a `bigint` beyond 64 a `Decimal128`. In `t.json`, dates, ids, decimals and binary
 * are read as text. Temporal's `Instant` is a date, and its other classes are text.
 */
export function bsonProfile(options: Settings = {}): ProfileOptions {
  return { ...options, storage: { carry, typeFor } };
}
