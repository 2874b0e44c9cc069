// Finding what class-transformer's decorators recorded. It exports no way to ask.
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import type { MetadataStorage } from 'class-transformer/types/MetadataStorage.js';
import { DefinitionError } from '../../index.js';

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
