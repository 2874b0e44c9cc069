// `JSON.stringify` and `console.log` know nothing of decorators, so a class with a hidden field tells them itself.
import { DefinitionError } from '../issues/errors.js';
import { type Class, classOf, GUARD, type Properties } from '../json/values.js';
import { isLoggedByOrm, ormOfValue } from '../orms/hook.js';
import type { FieldFacts } from './facts.js';
import {
  accessorOf,
  ancestry,
  type Entry,
  entriesByProperty,
  lineage,
  ownLineage,
  registry,
} from './registry.js';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');
const HIDDEN = { [INSPECT]: () => '[hidden]' };

export function hidesByDefault({ facts, profiles, except }: Entry<FieldFacts>): boolean {
  return !!(facts.omit || facts.writeOnly) && profiles.includes('default') && !except.includes('default');
}

function hiddenProperties(type: Class): string[] {
  const all = [...entriesByProperty(lineage(type))];
  return all.filter(([, entries]) => entries.some(hidesByDefault)).map(([property]) => property);
}

/** A `toJSON` that left the field out would lose it from JSON columns, stored logins and caches, so this one refuses. */
function toJSON(this: Properties, ...parameters: unknown[]): unknown {
  // An ORM may copy this method over its own, or install its own only where it finds none.
  const byOrm = ormOfValue(this)?.toJSON;
  if (byOrm) return byOrm(this, ...parameters);

  const type = classOf(this);
  const hidden = hiddenProperties(type).map((property) => `${type.name}.${property}`);
  if (!hidden.length) return this;
  throw new DefinitionError(
    `JSON.stringify would reveal the hidden ${hidden.join(', ')}. Send it with serializer.toJSON(x); store it whole with structuredClone(x) or columnTransformer; or give the class a toJSON of its own`,
  );
}
// MobX would wrap a method that is no action yet, and the mark would be lost.
Object.assign(toJSON, { [GUARD]: true, isMobxAction: true });

/** What is shown for each instance. It must stay the same object, for a cycle to be noticed. */
const copies = new WeakMap<object, Properties>();

function shownProperties(instance: Properties): PropertyDescriptorMap {
  const values = ormOfValue(instance)?.values?.(instance);
  if (values) return Object.getOwnPropertyDescriptors(values);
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

/** Gives a class the two methods, where it has none of its own or inherited. */
export function guard({ prototype }: Class): void {
  for (const [name, value] of [['toJSON', toJSON] as const, [INSPECT, inspect] as const])
    if (!(name in prototype) || (name === INSPECT && isLoggedByOrm(prototype)))
      Reflect.defineProperty(prototype, name, { value, configurable: true, writable: true });
}

const TRACE = 'tagwire.trace';

/** A standard decorator gets no class, so the guard waits for the first instance. */
export function guardOnFirstInstance(context: ClassMemberDecoratorContext): void {
  let owner: Class | undefined;
  context.addInitializer(function (this: unknown) {
    if (!owner) {
      const type = classOf(this as object);
      owner = ancestry(type).find((each) => each[Symbol.metadata] === context.metadata) ?? type;
      guard(owner);
    }
    // A mixin copies the properties of an instance, and this one with them.
    if (registry.probing) Reflect.defineProperty(this as object, Symbol(TRACE), { value: owner });
  });
}

/** The classes with hidden fields whose properties were copied to a probed instance, and whose decorators were not. */
export function unseenMixins(type: Class, instance: object): Class[] {
  const traces = Object.getOwnPropertySymbols(instance).filter(({ description }) => description === TRACE);
  const isSeen = (mixin: Class): boolean => {
    const seen = ownLineage(type).map(({ fields }) => fields);
    return ownLineage(mixin).every(({ fields }) => seen.includes(fields));
  };
  return [...new Set(traces.map((trace) => Reflect.get(instance, trace)))].filter((mixin) => !isSeen(mixin));
}
