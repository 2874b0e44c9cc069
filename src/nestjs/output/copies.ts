// Copies of the containers in a result, which is the application's and is never changed.
import { isPlain, type Properties, tagOf } from '../../internal.js';
import { isReady, isStream } from './streams.js';

/** The instance that each copy stands for. */
const originals = new WeakMap<object, object>();
const forwarders = new WeakMap<object, object>();

/** Whether a value's entries could be instances that will be sent. */
export function isContainer(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  if (value.constructor === Object || Array.isArray(value)) return true;
  return !(
    value instanceof Date ||
    value instanceof Promise ||
    isReady(value) ||
    (isStream(value) && !isIterablePage(value))
  );
}

const isIterablePage = (value: object): boolean =>
  tagOf(value) === 'Object' && !('pipe' in value) && !('next' in value);

export function entriesOf(container: object): [unknown, unknown][] {
  if (container instanceof Map) return [...container];
  if (container instanceof Set) return [...container].map((item, index) => [index, item]);
  try {
    return Object.entries(container);
  } catch {
    // Whatever sends the result meets that getter again, unless it leaves the property out.
    const properties = Object.entries(Object.getOwnPropertyDescriptors(container));
    return properties
      .filter(([, { enumerable, get }]) => enumerable && !get)
      .map(([key, { value }]) => [key, value]);
  }
}

/** The getters that the instances of a prototype inherit. */
export function gettersOf(prototype: object | null): string[] {
  if (!prototype || prototype === Object.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(([, { get }]) => get);
  return [...own.map(([name]) => name), ...gettersOf(Object.getPrototypeOf(prototype))];
}

/** A prototype whose getters ask the original, which has the private fields and the instances that they expect. */
function forwarderOf(prototype: object): object {
  let forwarder = forwarders.get(prototype);
  if (forwarder) return forwarder;
  forwarder = Object.create(prototype) as object;
  for (const name of gettersOf(prototype)) {
    Object.defineProperty(forwarder, name, {
      configurable: true,
      get(this: object) {
        return Reflect.get(originalOf(this) as object, name);
      },
      set(this: object, value: unknown) {
        Reflect.set(prototype, name, value, this);
      },
    });
  }
  forwarders.set(prototype, forwarder);
  return forwarder;
}

export function originalOf(value: unknown): unknown {
  return originals.get(value as object) ?? value;
}

/** An object of the same class, with no properties yet. */
export function blankCopyOf(instance: object): Properties {
  const prototype = Object.getPrototypeOf(instance);
  const copy = Object.create(isPlain(instance) ? prototype : forwarderOf(prototype));
  originals.set(copy, originalOf(instance) as object);
  return copy;
}

export function define(target: object, key: unknown, value: unknown): void {
  Object.defineProperty(target, key as string, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

/** A container of the same sort with other entries. */
export function copyWith(container: object, entries: readonly [unknown, unknown][]): object {
  if (container instanceof Map) return new Map(entries);
  if (container instanceof Set) return new Set(entries.map(([, item]) => item));
  const copy = Array.isArray(container) ? new Array(container.length) : blankCopyOf(container);
  for (const [key, item] of entries) define(copy, key, item);
  return copy;
}
