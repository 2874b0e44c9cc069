// `JSON.stringify` and `console.log` know nothing of decorators, so a class with a hidden field tells them itself.
import { DefinitionError } from '../errors/errors.js';
import { type Class, classOf, GUARD, hasToJson, type Properties } from '../json/values.js';
import { ormOf } from '../orms/shapes.js';
import type { FieldFacts } from './facts.js';
import { accessorOf, type Entry, entriesByProperty, ownLineage } from './registry.js';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');
const HIDDEN = { [INSPECT]: () => '[hidden]' };

export function hidesByDefault({ facts, profiles, except }: Entry<FieldFacts>): boolean {
  return !!(facts.omit || facts.writeOnly) && profiles.includes('default') && !except.includes('default');
}

function hiddenProperties(type: Class): string[] {
  const all = [...entriesByProperty(ownLineage(type))];
  return all.filter(([, entries]) => entries.some(hidesByDefault)).map(([property]) => property);
}

/** A `toJSON` that left the field out would lose it from JSON columns, stored logins and caches, so this one refuses. */
function toJSON(this: Properties, ...parameters: unknown[]): unknown {
  // Mongoose's `loadClass` copies this method over the document's own.
  for (let holder = this; holder; holder = Object.getPrototypeOf(holder))
    if (hasToJson(holder) && holder.toJSON !== this.toJSON) return holder.toJSON.apply(this, parameters);
  // MikroORM gives an entity its `toJSON` only where it finds none.
  const orm = ormOf(this);
  if (orm) return orm.show(this, ...parameters);

  const type = classOf(this);
  const hidden = hiddenProperties(type).map((property) => `${type.name}.${property}`);
  if (!hidden.length) return this;
  throw new DefinitionError(
    `JSON.stringify would reveal the hidden ${hidden.join(', ')}. Send it with serializer.toJSON(x); store it whole with structuredClone(x) or columnTransformer; or give the class a toJSON of its own`,
  );
}
Object.assign(toJSON, { [GUARD]: true });

/** What is shown for each instance. It must stay the same object, for a cycle to be noticed. */
const copies = new WeakMap<object, Properties>();

function shownProperties(instance: Properties): PropertyDescriptorMap {
  const orm = ormOf(instance);
  if (orm) {
    const entries = Object.keys(orm.columns(instance)).map((key) => [key, orm.read(instance, key)]);
    return Object.getOwnPropertyDescriptors(Object.fromEntries(entries));
  }
  const own = Object.getOwnPropertyDescriptors(instance);
  // The getter of an error's stack works only on the error itself.
  return instance instanceof Error ? { ...own, stack: { value: instance.stack } } : own;
}

function inspect(this: Properties): object {
  const type = classOf(this);
  const shown = shownProperties(this);
  for (const property of hiddenProperties(type)) {
    for (const key of accessorOf(type, property) ? [property, `_${property}`] : [property])
      if (Object.hasOwn(shown, key)) shown[key] = { value: HIDDEN, enumerable: shown[key]?.enumerable };
  }
  const copy = copies.get(this) ?? Object.create(Object.getPrototypeOf(this), { [INSPECT]: {} });
  copies.set(this, copy);
  for (const key of Object.getOwnPropertyNames(copy)) delete copy[key];
  for (const [key, descriptor] of Object.entries(shown))
    Object.defineProperty(copy, key, { ...descriptor, configurable: true });
  return copy;
}

/** Gives a class the two methods, where it has none of its own or inherited. */
export function guard({ prototype }: Class): void {
  for (const [name, value] of [['toJSON', toJSON] as const, [INSPECT, inspect] as const])
    if (!(name in prototype))
      Reflect.defineProperty(prototype, name, { value, configurable: true, writable: true });
}

/** A standard decorator gets no class, so the guard waits for the first instance. */
export function guardOnFirstInstance(context: ClassMemberDecoratorContext): void {
  let isGuarded = false;
  context.addInitializer(function (this: unknown) {
    if (isGuarded) return;
    isGuarded = true;
    let owner = classOf(this as object);
    while (owner && !(Object.hasOwn(owner, Symbol.metadata) && owner[Symbol.metadata] === context.metadata))
      owner = Object.getPrototypeOf(owner);
    guard(owner ?? classOf(this as object));
  });
}
