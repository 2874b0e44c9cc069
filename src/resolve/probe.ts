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

/** What a constructor makes of the arguments that it did not get: `NaN`, an invalid date, `"undefined"`. */
function isDebris(value: unknown): boolean {
  return typeof value === 'string'
    ? value.includes('undefined')
    : Number.isNaN(value instanceof Date ? +value : value);
}

/** The value that a property starts with. A getter that cannot answer yet has none. */
export function initialValue(type: Class, property: string): unknown {
  try {
    const value = probe(type).instance?.[property];
    const isInherited = typeof value === 'function' || value === type.prototype;
    return isInherited || (type.length > 0 && isDebris(value)) ? undefined : value;
  } catch {
    return undefined;
  }
}
