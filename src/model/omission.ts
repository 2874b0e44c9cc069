// What `@OmitEmpty` and `@OmitZero` leave out.
import { tagOf } from '../errors/describe.js';
import { isPlain } from '../json/values.js';
import type { FieldModel } from './model.js';

/** Whether a value is left out, as far as that shows without writing it. */
export function isOmitted(omits: FieldModel['omits'], value: unknown): boolean {
  if (omits === 'none') return false;
  if (value === undefined || value === null || value === '') return true;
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
