// An entity's `toJSON()` knows what its ORM hides and where its cycles end, but makes plain objects of its
// relations, which lose their decorators. So each of those objects is exchanged for a stand-in: a value that
// acts as the related entity, and is written from that object.
import { classOf, isPlain, type Properties } from '../json/values.js';
import { findRelation } from './moved.js';
import { type Orm, ormOf, unwrapRelation } from './shapes.js';

export interface Original {
  readonly entity: Properties;
  /** What its parent's `toJSON()` made of it. */
  readonly shown: Properties;
  /** Set where the ORM gave only its key. */
  readonly isKeyOnly?: boolean;
}

export const originals = new WeakMap<object, Original>();

/** The entities whose `toJSON()` is running. */
export const running = new Set<object>();

/** The classes whose `toJSON()` calls a serializer on the entity, and so gives what is written already. */
export const delegating = new WeakSet<object>();

export function standIn(original: Original): object {
  // Getters run on the entity itself, which has the private fields.
  const proxy = new Proxy(original.entity, { get: (entity, key) => Reflect.get(entity, key) });
  originals.set(proxy, original);
  return proxy;
}

export function mapValues(data: Properties, change: (value: unknown, key: string) => unknown): Properties {
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, change(value, key)]));
}

/** The property that an entity's `toJSON()` writes under a key. */
export function propertyFor(key: string, entity: Properties, orm: Orm): string {
  const options = orm.options?.(entity);
  const own = options?.[key];
  if (!options || (own && !own.hidden && !own.serializedName)) return key;
  return Object.values(options).find((each) => each?.serializedName === key)?.name ?? key;
}

function restoreItems(shown: unknown[], items: unknown[]): unknown[] {
  const primaryKey = ormOf(items[0])?.primaryKey(items[0] as Properties);
  const idOf = (item: unknown): string | undefined =>
    primaryKey && ((item as Properties | null)?.[primaryKey] ?? (item as Properties | null)?.id)?.toString();
  // A `toJSON()` may have sorted or filtered the list.
  const byId = new Map(items.map((item) => [idOf(item), item]));
  byId.delete(undefined);
  return shown.map((item, index) => restore(item, byId.get(idOf(item)) ?? items[index]));
}

/** `shown`, with a stand-in wherever `source`, which it was made from, has an entity. */
export function restore(shown: unknown, source: unknown): unknown {
  const held = unwrapRelation(source);
  if (shown === held || typeof held !== 'object' || held === null) return shown;
  if (Array.isArray(shown)) return Array.isArray(held) ? restoreItems(shown, held) : shown;
  if (!isPlain(shown)) return shown;
  // Mongoose's nested paths only look like documents.
  if (ormOf(held) && !(held as Properties).$__isNested) return standIn({ entity: held as Properties, shown });
  return mapValues(shown, (value, key) => restore(value, (held as Properties)[key]));
}

/** What an entity shows under a key, with stand-ins for its relations. */
export function restoreProperty(value: unknown, key: string, entity: Properties, orm: Orm): unknown {
  if (!isPlain(value) && !Array.isArray(value)) return value;
  const source = orm.read(entity, propertyFor(key, entity, orm)) ?? findRelation(value, entity, orm);
  if (source !== undefined || !isPlain(value)) return restore(value, source);
  // As in `{ data: super.toJSON() }`.
  return mapValues(value, (item, inner) => restoreProperty(item, inner, entity, orm));
}

/** What an entity's `toJSON()` gives, be it the ORM's or the user's. */
export function shownBy(entity: Properties, orm: Orm): unknown {
  let owner = entity;
  while (!Object.hasOwn(owner, 'toJSON')) owner = Object.getPrototypeOf(owner);
  // Sequelize's own would copy each value, and pass over the `toJSON()` of relations.
  if (Object.hasOwn(owner, 'getDataValue')) return orm.show(entity);
  running.add(entity);
  try {
    return (entity.toJSON as () => unknown)();
  } finally {
    running.delete(entity);
  }
}

/** What any value's `toJSON()` gives. The relations of an entity, and the items of a container, keep their classes. */
export function callToJson(value: object): unknown {
  const held = unwrapRelation(value);
  if (held !== value) return held;
  const orm = ormOf(value);
  if (!orm) return (value as { toJSON(): unknown }).toJSON();
  const original = originals.get(value);
  const entity = original?.entity ?? (value as Properties);
  const shown = original?.shown ?? shownBy(entity, orm);
  if (!isPlain(shown) || delegating.has(classOf(entity))) return shown;
  return mapValues(shown, (item, key) => restoreProperty(item, key, entity, orm));
}
