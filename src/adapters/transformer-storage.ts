// The decorators of class-transformer, seen without importing it.

import { ancestry, registry } from '../core/declare/registry.js';
import { type Class } from '../core/json/values.js';

/** What this needs of the host. */
interface Host {
  readonly process?: {
    getBuiltinModule?(
      name: 'module',
    ):
      | { createRequire(path: string): { cache: Record<string, { exports?: Loaded } | undefined> } }
      | undefined;
  };
}

interface Loaded {
  readonly defaultMetadataStorage?: object;
}

const TABLES = ['_excludeMetadatas', '_exposeMetadatas', '_typeMetadatas', '_transformMetadatas'];

const STORAGE_FILE = /class-transformer[\\/]cjs[\\/]storage\.js$/;

/** The storage of each loaded copy of class-transformer. It is CommonJS, so `import` puts it in this cache too. */
function loadedStorages(): object[] {
  // Every `require` has the same cache, whatever its path.
  const cache = (globalThis as Host).process?.getBuiltinModule?.('module')?.createRequire('/').cache ?? {};
  return Object.keys(cache)
    .filter((file) => STORAGE_FILE.test(file))
    .flatMap((file) => cache[file]?.exports?.defaultMetadataStorage ?? []);
}

/** A class is defined after the decorators that it uses are loaded, so one look serves all its views. */
const loadedBefore = new WeakMap<Class, object[]>();

/** The last look, which also serves every class that had been decorated by then. */
let last: { readonly decorated: number; readonly storages: object[] } | undefined;

function storagesFor(type: Class): object[] {
  if (last?.decorated !== registry.decorated || !registry.classes.has(type))
    last = { decorated: registry.decorated, storages: loadedStorages() };
  return last.storages;
}

/** The storages of class-transformer that hold a decorator of a class or of an ancestor. */
export function transformerStorages(type: Class): object[] {
  const storages = loadedBefore.get(type) ?? storagesFor(type);
  loadedBefore.set(type, storages);
  // The plugin takes a call of `has` for a late decorator, and would drop every model.
  return storages.filter((storage) =>
    TABLES.some((table) => ancestry(type).some((owner) => Reflect.get(storage, table)?.get(owner))),
  );
}
