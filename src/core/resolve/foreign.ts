// The decorators of class-validator and class-transformer, seen without importing either. Passing over them would
// send what they hide, and take what they refuse.
import { ancestry } from '../declare/registry.js';
import { DefinitionError } from '../issues/errors.js';
import type { Class } from '../json/values.js';
import { schemaClassesOf } from '../orms/hook.js';
import type { Resolving } from './records.js';

/** What this needs of the host, all of which a browser lacks. */
interface Host {
  readonly classValidatorMetadataStorage?: {
    getTargetValidationMetadatas(type: Class, schema: string): readonly { readonly type: string }[];
  };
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

const host = globalThis as Host;

const TABLES = ['_excludeMetadatas', '_exposeMetadatas', '_typeMetadatas', '_transformMetadatas'];
const STORAGE_FILE = /class-transformer[\\/]cjs[\\/]storage\.js$/;

/** The storage of each loaded copy of class-transformer. It is CommonJS, so `import` puts it in this cache too. */
function loadedStorages(): object[] {
  // Every `require` has the same cache, whatever its path.
  const cache = host.process?.getBuiltinModule?.('module')?.createRequire('/').cache ?? {};
  return Object.keys(cache)
    .filter((file) => STORAGE_FILE.test(file))
    .flatMap((file) => cache[file]?.exports?.defaultMetadataStorage ?? []);
}

/** A class is defined after the decorators that it uses are loaded, so one look serves all its views. */
const loadedBefore = new WeakMap<Class, object[]>();

/** The storages of class-transformer that hold a decorator of a class or of an ancestor. */
export function transformerStorages(type: Class): object[] {
  const storages = loadedBefore.get(type) ?? loadedStorages();
  loadedBefore.set(type, storages);
  return storages.filter((storage) =>
    TABLES.some((table) => ancestry(type).some((owner) => Reflect.get(storage, table)?.has(owner))),
  );
}

const LIBRARIES = [
  {
    name: 'class-transformer',
    plugin: 'classTransformer',
    onlyReads: false,
    decorates: (type: Class) => transformerStorages(type).length > 0,
  },
  {
    name: 'class-validator',
    plugin: 'classValidator',
    onlyReads: true,
    // A condition refuses nothing, and Nest's `PartialType` puts one on every property.
    decorates: (type: Class) =>
      !!host.classValidatorMetadataStorage
        ?.getTargetValidationMetadatas(type, '')
        .some((rule) => rule.type !== 'conditionalValidation'),
  },
];

/** One mistake for each library whose decorators this use of a class would pass over. */
export function foreignMistakes(type: Class, { configuration, profile, options }: Resolving): string[] {
  if (profile.storage || configuration.ignoresOtherLibraries) return [];
  return LIBRARIES.filter(
    ({ name, onlyReads, decorates }) =>
      (options.reading || !onlyReads) &&
      !configuration.plugins.some((plugin) => plugin.name === name) &&
      [type, ...schemaClassesOf(type)].some(decorates),
  ).map(
    ({ name, plugin }) =>
      `${type.name} has decorators of ${name}, which this serializer would ignore; use new Serializer({ plugins: [${plugin}()] }), with ${plugin} from 'tagwire/${name}', or { plugins: [] } to ignore them`,
  );
}

/** For a class that gets no model of its own. */
export function refuseForeign(type: Class, resolver: Resolving): void {
  const mistakes = foreignMistakes(type, resolver);
  if (mistakes.length) throw new DefinitionError(mistakes.join('\n'));
}
