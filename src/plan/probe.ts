import type { Class, Properties } from '../json/values.js';

/** A new instance, which shows a class's undecorated fields and initial values, or why there can be none. */
export interface Probe {
  readonly instance?: Properties;
  readonly failure?: unknown;
}

const probes = new WeakMap<Class, Probe>();

/** Calls the constructor with no arguments, once for each class. */
export function probe(type: Class): Probe {
  let found = probes.get(type);
  if (!found) {
    try {
      found = { instance: new (type as new () => Properties)() };
    } catch (failure) {
      found = { failure };
    }
    probes.set(type, found);
  }
  return found;
}

/** The value that a property starts with. A getter that cannot answer yet has none. */
export function initialValue(type: Class, property: string): unknown {
  try {
    const value = probe(type).instance?.[property];
    return typeof value === 'function' || value === Object.getPrototypeOf(probe(type).instance)
      ? undefined
      : value;
  } catch {
    return undefined;
  }
}
