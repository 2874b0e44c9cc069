// What Node's `console.log` shows of an instance with hidden fields. Browsers' consoles cannot be told.

import { hiddenProperties } from '../core/declare/guard.js';
import { accessorOf } from '../core/declare/registry.js';
import { classOf, type Properties } from '../core/json/values.js';
import { ormOfValue } from '../core/orms/hook.js';
import { hasMongooseInspect } from './orms/mongoose.js';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

const HIDDEN = { [INSPECT]: () => '[hidden]' };

/** What is shown for each instance. It must stay the same object, for a cycle to be noticed. */
const copies = new WeakMap<object, Properties>();

function shownProperties(instance: Properties): PropertyDescriptorMap {
  const values = ormOfValue(instance)?.values?.(instance);
  // An ORM also lists the columns that are not loaded.
  const loaded = Object.entries(values ?? {}).filter(([, value]) => value !== undefined);
  if (values) return Object.getOwnPropertyDescriptors(Object.fromEntries(loaded));
  const own = Object.getOwnPropertyDescriptors(instance);
  // The getter of an error's stack works only on the error itself.
  return instance instanceof Error ? { ...own, stack: { value: instance.stack } } : own;
}

/** An object of the same class and sort, with the items of a map or a set, and no property. */
function blankCopy(instance: Properties): Properties {
  const sort = [Array, Map, Set].find((each) => instance instanceof each) ?? Object;
  const copy =
    copies.get(instance) ??
    Object.setPrototypeOf(Reflect.construct(sort, []), Object.getPrototypeOf(instance));
  copies.set(instance, copy);
  for (const key of Reflect.ownKeys(copy)) Reflect.deleteProperty(copy, key);
  if (sort !== Map && sort !== Set) return copy;
  sort.prototype.clear.call(copy);
  for (const [key, item] of (instance as unknown as Set<unknown>).entries())
    Reflect.apply(sort === Map ? Map.prototype.set : Set.prototype.add, copy, [key, item]);
  return copy;
}

function inspect(this: Properties): object {
  const type = classOf(this);
  const shown = shownProperties(this);
  for (const property of hiddenProperties(type)) {
    for (const key of accessorOf(type, property) ? [property, `_${property}`] : [property])
      if (Object.hasOwn(shown, key)) shown[key] = { value: HIDDEN, enumerable: shown[key]?.enumerable };
  }
  const copy = blankCopy(this);
  // Getters run on the instance itself, since the copy lacks its private state.
  for (const [key, { get, ...descriptor }] of Object.entries(shown)) {
    const getter = get && { get: get.bind(this) };
    Reflect.defineProperty(copy, key, {
      ...descriptor,
      ...getter,
      configurable: key !== 'length' || !Array.isArray(copy),
    });
  }
  const tag = Reflect.get(this, Symbol.toStringTag);
  if (tag) Reflect.defineProperty(copy, Symbol.toStringTag, { value: tag, configurable: true });
  return Object.defineProperty(copy, INSPECT, { configurable: true });
}

export function hideFromLogs(prototype: Properties): void {
  if (!(INSPECT in prototype) || hasMongooseInspect(prototype))
    Reflect.defineProperty(prototype, INSPECT, { value: inspect, configurable: true, writable: true });
}
