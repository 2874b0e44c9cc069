// Questions about classes and types.
import { Observable } from 'rxjs';
import type { Class } from '../index.js';
import { decoratedProperties } from '../internal.js';

const ERASED: readonly unknown[] = [
  undefined,
  Object,
  Array,
  Set,
  Map,
  Promise,
  Function,
  Symbol,
  Buffer,
  Observable,
];
const SCALARS: readonly unknown[] = [String, Number, Boolean, BigInt, Date];

/** Whether the compiler's record of a type says what a value holds. */
export function isKnown(designType: unknown): designType is Class {
  return typeof designType === 'function' && !ERASED.includes(designType);
}

/** Whether a type is a class that travels as an object of fields. */
export function isModel(type: unknown): type is Class {
  if (!isKnown(type) || !type.prototype || SCALARS.includes(type)) return false;
  return typeof type.prototype.toJSON !== 'function' || decoratedProperties(type).length > 0;
}

/** Whether a pipe or an interceptor, which Nest takes as a class or as an instance, is of this class. */
export function isA(enhancer: unknown, type: Class): boolean {
  return (
    enhancer === type || (typeof enhancer === 'function' ? enhancer.prototype : enhancer) instanceof type
  );
}
