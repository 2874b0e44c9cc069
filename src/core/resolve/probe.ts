// One look at a new instance, which shows a class's undecorated properties and its initial values.

import { accessorOf, registry } from '../declare/registry.js';
import { type Class, type Properties } from '../json/values.js';

/** A new instance, or why there can be none. */
export interface Probe {
  readonly instance?: Properties;
  readonly failure?: unknown;
  /** What its getters gave. */
  initials?: Map<string, unknown>;
}

const probes = new WeakMap<Class, Probe>();

export function newProbe(type: Class): Probe {
  registry.probing++;
  try {
    return { instance: new (type as new () => Properties)() };
  } catch (failure) {
    return { failure };
  } finally {
    registry.probing--;
  }
}

/** Calls the constructor with no arguments, once for each class. */
export function probe(type: Class): Probe {
  return probes.get(type) ?? (probes.set(type, newProbe(type)).get(type) as Probe);
}

/** What a constructor makes of the arguments that it did not get: `NaN`, or an invalid date. */
function looksUninitialized(value: unknown): boolean {
  return Number.isNaN(value instanceof Date ? +value : value);
}

export function lookAt({ instance }: Probe, type: Class, property: string): unknown {
  try {
    const value = instance?.[property];
    if (value instanceof Promise) value.catch(() => {});
    const isInherited = typeof value === 'function' || value === type.prototype;
    return isInherited || looksUninitialized(value) ? undefined : value;
  } catch {
    return undefined;
  }
}

/** The class's accessor, unless the instance's own value shadows it. MobX puts an accessor of its own over a getter. */
export function accessorIn(instance: object, type: Class, property: string): PropertyDescriptor | undefined {
  const own = Object.getOwnPropertyDescriptor(instance, property);
  return own && 'value' in own ? undefined : accessorOf(type, property);
}

/** The value that a property starts with. A getter runs only with `asksGetter`, and only if there is a setter too. */
export function initialValue(type: Class, property: string, asksGetter: boolean): unknown {
  const found = probe(type);
  const accessor = accessorIn(found.instance ?? {}, type, property);
  if (!accessor) return lookAt(found, type, property);
  if (!(asksGetter && accessor.set)) return undefined;
  found.initials ??= new Map();
  if (!found.initials.has(property)) found.initials.set(property, lookAt(found, type, property));
  return found.initials.get(property);
}

export const CONSTRUCT =
  'give it @Serializable({ construct }) with the properties that the constructor takes, or { create }';
