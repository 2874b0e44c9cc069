// TypeORM's entities are ordinary objects, but for their lazy relations.

import { accessorOf, ancestry } from '../../core/declare/registry.js';
import { type Class, type Properties, setOwn } from '../../core/json/values.js';
import { type FieldRoles, type Orm } from '../../core/orms/hook.js';
import { defineGetter } from './entity.js';

type Storage = Record<string, { target: Class; propertyName: string; isLazy?: boolean }[] | undefined>;

const TABLES = ['columns', 'relations', 'embeddeds', 'relationIds', 'relationCounts'];

/** A lazy relation's getter starts a query, and keeps its state and result in own properties. */
export function isLazyData(property: string, instance: object): boolean {
  const relation = /^__(?:has_|promise_)?(.+)__$/.exec(property)?.[1];
  return relation !== undefined && relation in instance;
}

/** An `EntitySchema` leaves only getters on a class. One is stopped at its first step, where TypeORM's looks up its state. */
function isLazyGetter(type: Class, property: string): boolean {
  const { get, set } = accessorOf(type, property) ?? {};
  // A getter in a class's body is named "get team".
  if (!set || get?.name !== 'get') return false;
  const stop = (_: object, key: PropertyKey): never => {
    throw key;
  };
  try {
    get.call(new Proxy({}, { get: stop }));
    return false;
  } catch (key) {
    return key === `__has_${property}__`;
  }
}

function lazyView(entity: Properties, roles: FieldRoles, relations: readonly string[]): Properties {
  const view: Properties = {};
  for (const key of Object.keys(entity)) if (!isLazyData(key, entity)) setOwn(view, key, entity[key]);
  for (const relation of relations) view[relation] ??= entity[`__${relation}__`];
  for (const [property, role] of roles) {
    // Only a relation that a decorator asks for is loaded.
    const loads = role === 'converted' || (role === 'declared' && view[property] === undefined);
    if (relations.includes(property) ? loads : role !== 'hidden')
      defineGetter(view, property, () => entity[property]);
  }
  return view;
}

export function typeorm(type: Class): Orm | undefined {
  const storage: Storage | undefined = Reflect.get(globalThis, 'typeormMetadataArgsStorage');
  const classes = ancestry(type);
  const mapped = storage
    ? TABLES.flatMap((table) => storage[table]?.filter(({ target }) => classes.includes(target)) ?? [])
    : [];
  const lazy = [
    ...mapped.filter(({ isLazy }) => isLazy).map(({ propertyName }) => propertyName),
    ...classes
      .flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype))
      .filter((property) => isLazyGetter(type, property)),
  ];
  const filled = new Set([...mapped.map(({ propertyName }) => propertyName), ...lazy]);
  if (!filled.size) return undefined;
  return {
    fills: (property) => filled.has(property),
    view: lazy.length ? (entity, roles) => lazyView(entity, roles, lazy) : undefined,
  };
}
