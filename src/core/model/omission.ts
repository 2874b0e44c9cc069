// What `@OmitEmpty` and `@OmitZero` leave out.

import { type Kind } from '../../types/kind.js';
import { type FieldFacts } from '../declare/facts.js';
import { tagOf } from '../issues/describe.js';
import { isPlain } from '../json/values.js';
import { type FieldModel } from './model.js';

/** Whether a value is left out, as far as that shows without writing it. */
export function isOmitted(omits: FieldModel['omits'], value: unknown): boolean {
  if (omits === 'none') return false;
  if (value === undefined || value === null) return true;
  if (omits === 'null' || value === '') return omits !== 'null';
  if (typeof value !== 'object') return omits !== 'empty' && (value === 0 || value === 0n || value === false);
  if (omits === 'zero') return false;
  if (Array.isArray(value)) return !value.length;
  if (isPlain(value)) return isBlank(value);
  return (
    /^(Map|Set|Uint8Array)$/.test(tagOf(value)) &&
    (value as Iterable<unknown>)[Symbol.iterator]().next().done === true
  );
}

/** Whether data is an object with no key. */
export function isBlank(data: unknown): boolean {
  return isPlain(data) && !Object.keys(data).length;
}

/** As for Go's pointers, a nullable field omits only `null`, so that a zero does not come back as that. */
export function omissionOf(
  { omitEmpty, omitZero, nullable, nullIsEmpty }: FieldFacts,
  kind?: Kind,
): FieldModel['omits'] {
  if (kind && (omitEmpty || omitZero) && (nullable || kind.nullable) && !nullIsEmpty) return 'null';
  if (omitEmpty) return omitZero ? 'empty-or-zero' : 'empty';
  return omitZero ? 'zero' : 'none';
}
