// A deep copy of an instance, which goes by what its properties hold and not by a profile.
import { accessorOf, hasDecorators } from '../../core/declare/registry.js';
import { tagOf } from '../../core/issues/describe.js';
import { classOf, compacted, isPlain, type Properties } from '../../core/json/values.js';
import { type Copying, extensions } from '../../core/resolve/extensions.js';
import { probe } from '../../core/resolve/probe.js';
import { isDecorated } from '../../core/resolve/properties.js';
import { type Resolving } from '../../core/resolve/records.js';
import { readTags } from '../../types/union/tags.js';
import { privateGetters } from './private-state.js';
import { copyOfBuiltIn, isShared, refuseLosses, refuseUnreadable } from './rules.js';

/** Whether a key is one under which a library such as MobX keeps its own records of an object. */
const isBookkeeping = (value: object, key: PropertyKey): boolean =>
  typeof key === 'symbol' && !Object.getOwnPropertyDescriptor(value, key)?.enumerable;

/** A shallow copy holds the same objects as its original. */
export function cloneOf<T>(root: T, resolver: Resolving, isShallow = false): T {
  /** The copy is `null` while the arguments of its constructor are being copied. */
  const copies = new Map<unknown, unknown>();
  const instances: [copy: Properties, value: Properties][] = [];
  /** Objects are filled from a list and not by recursion, since references can lead a long way. */
  let tasks: (() => void)[] = [];
  /** Setters run last, on whole values, since they may copy what they are given. */
  let setters: (() => void)[] = [];
  let missed = 0;
  const startUsual = extensions.jit?.copier(resolver);
  const copying: Copying = {
    copyOf,
    later: (task) => tasks.push(task),
    fill(copy, value, isInstance) {
      if (isInstance) instances.push([copy, value]);
      tasks.push(() => fill(copy, value, isInstance));
    },
  };

  /** A whole copy of each value. What refers to an instance that is not made yet is filled again later. */
  function copyAll(values: readonly unknown[]): unknown[] {
    const outer = { tasks, setters, missed };
    tasks = [];
    setters = [];
    const all = values.map(copyOf);
    for (const task of tasks) task();
    for (const setter of setters.reverse()) setter();
    if (missed > outer.missed) for (const task of tasks) outer.tasks.push(task);
    ({ tasks, setters } = outer);
    return all;
  }

  /** The copy of a value, which may have yet to be filled. */
  function copyOf(value: unknown): unknown {
    if (typeof value !== 'object' || value === null || (isShallow && value !== root)) return value;
    let copy = copies.get(value);
    if (copy === null) missed++;
    if (copy !== undefined) return copy;
    copy = startUsual?.(value as Properties, copying) ?? start(value as Properties);
    copies.set(value, copy);
    const tags = readTags.get(value);
    if (tags) readTags.set(copy as object, tags);
    return copy;
  }

  function start(value: Properties): object {
    const [tag, type] = [tagOf(value), classOf(value)];
    const isInstance = !isPlain(value) && (hasDecorators(type) || isDecorated(type, resolver));
    let copy: Properties | undefined;
    let empty: object = tag === 'Array' ? [] : {};
    if (isPlain(value)) empty = compacted({ ...value });
    else if (isInstance) {
      refuseUnreadable(value, resolver);
      if (resolver.classOptions(type).factory)
        copy = extensions.classOptions?.copy(value, resolver, copies, copyAll);
      else if (Object.isExtensible(probe(type).instance)) copy = Reflect.construct(type, []);
    } else if (tag === 'Map' || tag === 'Set') {
      const collection = tag === 'Map' ? new Map() : new Set();
      tasks.push(() => fillCollection(collection, value as never));
      // MobX's collections have the tag, but are not built on the platform's.
      if (!((value as object) instanceof collection.constructor)) return collection;
      empty = collection;
    } else if (tag !== 'Array') {
      const whole = copyOfBuiltIn(value) ?? (isShared(value) && value);
      if (whole) return whole;
    }
    const made: Properties = copy ?? Object.setPrototypeOf(empty, Object.getPrototypeOf(value));
    copying.fill(made, value, isInstance);
    return made;
  }

  function fillCollection(copy: Map<unknown, unknown> | Set<unknown>, value: Map<unknown, unknown>): void {
    if (copy.size) copy.clear();
    for (const [key, item] of value.entries())
      if (copy instanceof Map) copy.set(copyOf(key), copyOf(item));
      else copy.add(copyOf(item));
  }

  function fill(copy: Properties, value: Properties, isInstance: boolean): void {
    // The constructor has given the copy initial values that the original may have lost since.
    if (isInstance)
      for (const key of Object.keys(copy)) if (!Object.hasOwn(value, key)) Reflect.deleteProperty(copy, key);
    const keys = Reflect.ownKeys(value) as string[];
    // The accessors of an observed plain object or array belong to its library, so its copy gets their values.
    const isObserved =
      (isPlain(value) || Array.isArray(value)) && keys.some((key) => isBookkeeping(value, key));
    for (const key of keys) {
      const descriptor = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
      const { enumerable, get, set } = descriptor;
      const isMade = isInstance && Object.hasOwn(copy, key);
      if ((isMade || isObserved) && isBookkeeping(value, key)) continue;
      // A function that the constructor made is bound to its own instance.
      if (isMade && typeof descriptor.value === 'function') continue;
      if (isObserved || 'value' in descriptor) {
        const open = Object.hasOwn(copy, key) ? {} : { writable: true, configurable: true, enumerable };
        Reflect.defineProperty(copy, key, { ...open, value: copyOf(value[key]) });
      } else if (!isMade) Reflect.defineProperty(copy, key, descriptor);
      else if (enumerable && get && set) setLater(copy, value, key);
    }
    if (!isInstance) return;
    const type = classOf(value);
    const declared = resolver.properties(type).list.flatMap((each) => (each.isAccessor ? each.property : []));
    for (const property of new Set([...declared, ...privateGetters(value)])) {
      // What is still different lies in a #private field, which only the setter reaches.
      const accessor = accessorOf(type, property);
      if (accessor?.set && accessor.get) setLater(copy, value, property);
    }
  }

  function setLater(copy: Properties, value: Properties, property: string): void {
    const item = copyOf(value[property]);
    setters.push(() => Object.is(copy[property], item) || Reflect.set(copy, property, item));
  }

  const [copy] = copyAll([root]);
  for (const pair of instances) refuseLosses(...pair);
  return copy as T;
}
