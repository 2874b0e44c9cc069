import type { Class, Properties } from '../json/values.js';

/** A new instance, which shows a class's undecorated fields and initial values, or why there can be none. */
export interface Probe {
  readonly instance?: Properties;
  readonly failure?: unknown;
  readonly initials: Map<string, unknown>;
}

const probes = new WeakMap<Class, Probe>();

/** Calls the constructor with no arguments, once for each class. */
export function probe(type: Class): Probe {
  let found = probes.get(type);
  if (!found) {
    try {
      found = { instance: new (type as new () => Properties)(), initials: new Map() };
    } catch (failure) {
      found = { failure, initials: new Map() };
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

/** A getter that cannot answer yet gives nothing. */
function lookAt(type: Class, property: string): unknown {
  try {
    const value = probe(type).instance?.[property];
    const isInherited = typeof value === 'function' || value === type.prototype;
    return isInherited || (type.length > 0 && isDebris(value)) ? undefined : value;
  } catch {
    return undefined;
  }
}

/** The value that a property starts with. A getter is asked only once. */
export function initialValue(type: Class, property: string): unknown {
  const { initials } = probe(type);
  if (!initials.has(property)) initials.set(property, lookAt(type, property));
  return initials.get(property);
}
