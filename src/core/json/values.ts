import { tagOf } from '../issues/describe.js';

/** Any value that JSON can hold. A `bigint` stands for an integer too long for a number. */
export type JsonValue = string | number | bigint | boolean | null | JsonValue[] | JsonObject;

/** A JSON object. */
export interface JsonObject {
  [key: string]: JsonValue;
}

/** A class, whatever its constructor takes. */
export type Class<T = object> = abstract new (...parameters: never[]) => T;

/** An object, seen as its properties. */
export type Properties = Record<string, unknown>;

/** Sets a key as data, even if it is `__proto__`. */
export function setOwn(target: Properties, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else Object.defineProperty(target, key, { value, writable: true, enumerable: true, configurable: true });
}

export type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

export function isCollection(value: unknown): value is Collection {
  return Array.isArray(value) || value instanceof Set || value instanceof Map;
}

const INDEX = /^(0|[1-9]\d{0,9})$/;

/** Whether an engine would store this key in an array, with room for all the integers before it. */
export function isSmallIndex(key: string): boolean {
  return key.charCodeAt(0) < 58 && key.length < 5 && INDEX.test(key);
}

/**
 * An object that gained the key `"503"` holds room for 503 values. One that `JSON.parse` made does not, so an object
 * with such keys is copied into one of those.
 */
export function compacted(object: Properties): Properties {
  const keys = Object.keys(object);
  if (!isSmallIndex(keys[0] ?? '')) return object;
  const places = keys.filter((key) => INDEX.test(key)).map((key) => `"${key}":null`);
  const copy: Properties = JSON.parse(`{${places}}`);
  for (const key of Reflect.ownKeys(object) as string[]) setOwn(copy, key, object[key]);
  return copy;
}

/** Gets a key as data: what every object inherits, such as `constructor`, is absent. */
export function getData(source: Properties, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(source, key) ? undefined : source[key];
}

/** Whether a value is an object of no class, from any realm. */
export function isPlain(value: unknown): value is Properties {
  if (typeof value !== 'object' || value === null) return false;
  if (value.constructor === Object) return true;
  const prototype = Object.getPrototypeOf(value);
  // Some query parsers put an empty object between their results and `null`.
  return !prototype || !Object.getPrototypeOf(prototype);
}

/** Marks the `toJSON` that only refuses, which a class with a hidden field is given. */
export const GUARD: unique symbol = Symbol.for('tagwire.guard');

/** Whether a value, or the instances of a prototype, can write themselves. */
export function hasToJson(value: unknown): value is { toJSON(...parameters: unknown[]): unknown } {
  const method = (value as Properties | null | undefined)?.toJSON;
  return typeof method === 'function' && !(GUARD in method);
}

/** Whether a value is a promise, or acts as one. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Whether a value keeps its data in properties, unlike an array, a date, a map or a promise. */
export function hasProperties(value: unknown): value is Properties {
  if (typeof value !== 'object' || value === null || isThenable(value)) return false;
  if (value.constructor === Object) return true;
  const tag = tagOf(value);
  return tag === 'Object' || (!/Array|String/.test(tag) && Object.keys(value).length > 0);
}

/** Whether a value is a `Uint8Array`, from any realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return tagOf(value) === 'Uint8Array';
}

/** Whether a value is JSON data with no long number in it, at most `levels` deep. It needs no conversion at all. */
export function isPlainData(value: unknown, levels: number): boolean {
  if (typeof value !== 'object') {
    if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
    return typeof value === 'string' || typeof value === 'boolean';
  }
  if (value === null) return true;
  if (levels < 1 || typeof (value as Properties).toJSON === 'function') return false;
  if (value.constructor === Object) {
    for (const key in value) {
      const item = (value as Properties)[key];
      if (typeof item !== 'string' && !isPlainData(item, levels - 1)) return false;
    }
  } else if (value.constructor === Array) {
    for (const item of value as unknown[]) if (!isPlainData(item, levels - 1)) return false;
  } else return false;
  return true;
}

/** An object's class, even if it holds data under the key `constructor`. */
export function classOf(value: object): Class {
  const claimed = value.constructor;
  return typeof claimed === 'function'
    ? (claimed as Class)
    : (Object.getPrototypeOf(value)?.constructor ?? Object);
}

/** Whether a class is `ancestor`, or extends it. */
export const isWithin = (type: Class, ancestor: Class): boolean =>
  type === ancestor || type.prototype instanceof ancestor;

/** Whether an option is the same, or a list with the same items. The caller may have changed its own list since. */
export function isSame(kept: unknown, given: unknown): boolean {
  if (kept === given) return true;
  if (!Array.isArray(kept) || !Array.isArray(given) || kept.length !== given.length) return false;
  for (let index = 0; index < kept.length; index++) if (kept[index] !== given[index]) return false;
  return true;
}
