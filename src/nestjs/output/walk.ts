// Finding the instances in a result. The result is the application's, so what must change is copied.
import {
  classOf,
  hasToJson,
  heldBy,
  isPlain,
  ormOfValue,
  type Properties,
  tagOf,
  unwrapRelation,
} from '../../internal.js';
import type { ClassTest } from '../classes.js';
import { isReady } from './streams.js';

/** Under this key a view gives its handler. */
export const VIEW: unique symbol = Symbol('view');

type Visit = (value: unknown) => unknown;

/** Whether an ORM keeps its data, and gives it a `toJSON`. */
export const isEntity = (value: object): boolean => !!ormOfValue(value)?.toData;

/** Whether a value could hold an instance. */
export function isContainer(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return value.constructor === Object || Array.isArray(value) || !(tagOf(value) === 'Date' || isReady(value));
}

export function mapValues(data: object, change: (item: unknown, key: string) => unknown): Properties {
  return Object.fromEntries(Object.entries(data).map(([key, item]) => [key, change(item, key)]));
}

/** An object's own properties. If a getter throws, whatever sends the result meets it again, or leaves it out. */
export function ownProperties(value: object): Properties {
  try {
    return { ...value };
  } catch {
    const all = Object.entries(Object.getOwnPropertyDescriptors(value));
    return Object.fromEntries(
      all.filter(([, each]) => each.enumerable).map(([key, each]) => [key, each.value]),
    );
  }
}

function inEntries(container: object, visit: Visit): object {
  let copy: Properties | undefined;
  for (const key of Array.isArray(container) ? container.keys() : Object.keys(container)) {
    const item = (container as Properties)[key];
    const changed = typeof item === 'object' ? visit(item) : item;
    if (Object.is(changed, item)) continue;
    copy ??= (Array.isArray(container) ? [...container] : { ...container }) as Properties;
    copy[key] = changed;
  }
  return copy ?? container;
}

/**
 * A value with each instance, and each plain object that has a `toJSON`, replaced by what `change` gives. `seen` may
 * say beforehand what becomes of some objects.
 */
export function mapInstances(
  root: unknown,
  change: (instance: object, visit: Visit) => unknown,
  seen: Map<object, unknown> = new Map(),
): unknown {
  function inContainer(value: object): unknown {
    if (value instanceof Map || value instanceof Set) {
      const items = [...value];
      const changed = inEntries(items, visit) as never[];
      return changed === items ? value : value instanceof Map ? new Map(changed) : new Set(changed);
    }
    const isData = Array.isArray(value) || (isPlain(value) && !hasToJson(value));
    return isData ? inEntries(value, visit) : change(value, visit);
  }

  function visit(value: unknown): unknown {
    // Each other question would go through a trap.
    if ((value as { [VIEW]?: unknown } | undefined)?.[VIEW])
      return seen.get(value as object) ?? change(value as object, visit);
    if (!isContainer(value)) return value;
    // What leads back to an object further up stays as it is.
    if (!seen.has(value)) seen.set(value, value).set(value, inContainer(value));
    return seen.get(value);
  }

  return visit(root);
}

/** Whether a value is, or holds in its properties, an instance of a wanted class. */
export function holdsInstance(root: unknown, isWanted: ClassTest): boolean {
  let isFound = false;
  mapInstances(root, (instance, visit) => {
    isFound ||= isWanted(classOf(instance));
    if (isFound) return instance;
    const held = unwrapRelation(instance);
    if (held !== instance) visit(held);
    else if (!isEntity(instance)) visit(Object.values(ownProperties(instance)));
    else visit(heldBy(instance).filter((each) => !isEntity(each) || isWanted(classOf(each))));
    return instance;
  });
  return isFound;
}
