// Finding what class-transformer's decorators recorded. It exports no way to ask.
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import type { MetadataStorage } from 'class-transformer/types/MetadataStorage.js';
import { type Class, DefinitionError } from '../../index.js';
import { registry, transformerStorages } from '../../internal.js';

/** A decorator for each of the storage's tables. */
const WRITERS: Record<string, PropertyDecorator> = {
  _exposeMetadatas: Expose(),
  _excludeMetadatas: Exclude(),
  _typeMetadatas: Type(),
  _transformMetadatas: Transform(({ value }) => value),
};

/** Whether every decorator records into this storage. */
function isLive(storage: MetadataStorage): boolean {
  class Probe {}
  for (const decorator of Object.values(WRITERS)) decorator(Probe.prototype, 'probe');
  return !!(
    storage.findExposeMetadata(Probe, 'probe') &&
    storage.findExcludeMetadata(Probe, 'probe') &&
    storage.findTypeMetadata(Probe, 'probe') &&
    storage.findTransformMetadatas(Probe, 'probe', 0).length
  );
}

/** The map that a decorator records into, seen by watching `Map` for the length of that one synchronous call. */
function tableOf(decorator: PropertyDecorator): unknown {
  class Probe {}
  const { set } = Map.prototype;
  let table: unknown;
  Reflect.set(Map.prototype, 'set', function (this: Map<unknown, unknown>, key: unknown, value: unknown) {
    if (key === Probe) table = this;
    return set.call(this, key, value);
  });
  try {
    decorator(Probe.prototype, 'probe');
  } finally {
    Reflect.set(Map.prototype, 'set', set);
  }
  return table ?? new Map();
}

function findStorage(): MetadataStorage {
  if (isLive(defaultMetadataStorage)) return defaultMetadataStorage;
  // A bundler has taken the decorators from one of the ES module builds, which each have a storage of their own.
  const storage = new (defaultMetadataStorage.constructor as new () => MetadataStorage)();
  for (const [table, decorator] of Object.entries(WRITERS)) Reflect.set(storage, table, tableOf(decorator));
  if (isLive(storage)) return storage;
  throw new DefinitionError(
    'class-transformer is loaded twice, so its decorators would be overlooked; make the bundler resolve "class-transformer" to "class-transformer/cjs/index.js"',
  );
}

let found: MetadataStorage | undefined;

/** The private storage that class-transformer's decorators record into, whichever of its builds they come from. */
export function liveStorage(): MetadataStorage {
  found ??= findStorage();
  return found;
}

/** One table of decorators, by class and property. A class's own decorator has no property. */
export type Table = Map<object, Map<string | undefined, unknown>>;

export function tables(): Table[] {
  return Object.keys(WRITERS).map((name) => Reflect.get(liveStorage(), name));
}

/** In every build, a decorator first asks its table whether it `has` the class, which no look-up does. */
function watchLateDecorators(table: Table): void {
  const { has } = table;
  const watched = (type: object): boolean => {
    if (registry.planned.has(type)) registry.revision++;
    return has.call(table, type);
  };
  Object.defineProperty(table, 'has', { value: watched, configurable: true });
}

let forPlans: MetadataStorage | undefined;

/**
 * The same tables, for plans to stand on: a late decorator makes those stale. And where the real storage keeps each
 * class that it is asked about for ever, this one keeps none.
 */
export function decorators(): MetadataStorage {
  if (!forPlans) {
    for (const table of tables()) watchLateDecorators(table);
    forPlans = Object.create(liveStorage(), { _ancestorsMap: { value: new WeakMap() } });
  }
  return forPlans as MetadataStorage;
}

/** The decorators of a second installed copy record into a storage of their own. */
export function refuseOtherCopies(type: Class): void {
  if (transformerStorages(type).every((storage) => storage === liveStorage())) return;
  throw new DefinitionError(
    `${type.name} has decorators from a second copy of class-transformer, which would be overlooked; install one, as \`npm ls class-transformer\` shows`,
  );
}
