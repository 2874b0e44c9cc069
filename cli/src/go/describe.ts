// `tagwire from-go`: which types are written.
import type { Description } from '../description.js';
import { InputError } from '../input.js';
import type { Tastes } from '../leaves.js';
import { nameModules } from './folders.js';
import { Packages, type TypeSpec } from './packages.js';
import { isExported } from './syntax.js';
import { Translator } from './translator.js';

export interface GoOptions extends Tastes {
  readonly roots?: readonly string[];
  readonly map?: readonly string[];
}

/** A root is `Type`, or has a package's name or the end of its path before a dot. */
function rootsNamed(root: string, all: readonly TypeSpec[], packages: Packages): TypeSpec[] {
  const dot = root.lastIndexOf('.');
  const found = all.filter(
    ({ name, file }) =>
      name === root.slice(dot + 1) && packages.isCalled(file.home, root.slice(0, Math.max(0, dot))),
  );
  if (found.length) return found;
  const near = all.find(({ name }) => name.toLowerCase() === root.split('.').at(-1)?.toLowerCase());
  const remedy = near ? `did you mean ${near.file.home.name}.${near.name}?` : 'name one as Type or pkg.Type';
  throw new InputError(undefined, `--roots: the packages have no type "${root}"; ${remedy}`);
}

export async function describeGo(folders: readonly string[], options: GoOptions): Promise<Description> {
  const mappings = options.map ? options.map.map((await import('./mappings.js')).mappingFrom) : [];
  const packages = new Packages(folders);
  const translator = new Translator(packages, options, mappings);
  const { types, declarations, modules, notes } = translator;

  const all = packages.given.flatMap((each) => [...each.types.values()]);
  const isData = (spec: TypeSpec): boolean => {
    const type = types.instance(spec);
    return types.underlying(type).kind !== 'interface' && !translator.isUnsupported(type);
  };
  const roots =
    options.roots?.flatMap((root) => rootsNamed(root, all, packages)) ??
    all.filter(({ name }) => isExported(name));
  for (const spec of new Set(roots)) if (isData(spec)) translator.add(spec);

  if (!declarations.length)
    throw new InputError(
      folders[0],
      'it has no exported type to write; name a package that has, or add /... for the folders below',
    );
  const unused = mappings.find(
    ({ isUsed, name }) => !isUsed && !all.some((spec) => spec.name === name && options.roots),
  );
  if (unused)
    throw new InputError(
      undefined,
      `--map ${unused.given}: no such type is declared or used; correct it, or drop it`,
    );
  nameModules(modules);
  return { declarations, notes: [...notes.values()], settings: { keyCase: 'ignore', dateFormat: 'rfc3339' } };
}
