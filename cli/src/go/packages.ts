// Loading Go packages, each when it is first needed, and finding what a name stands for.
import { readdirSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, readText, shown } from '../input.js';
import { isBuiltByHeader, isBuiltByName } from './build-constraints.js';
import { isFolder, Modules } from './modules.js';
import { parseGo } from './parse.js';
import type { ConstantSyntax, FileSyntax, MethodSyntax, NameExpression, TypeSyntax } from './syntax.js';
import { OUTLINES } from './well-known.js';

export interface GoFile {
  readonly path: string;
  readonly home: GoPackage;
  readonly imports: FileSyntax['imports'];
}

export type TypeSpec = TypeSyntax & { readonly file: GoFile };
export type ConstantSpec = ConstantSyntax & { readonly file: GoFile };

export interface GoPackage {
  readonly name: string;
  readonly path: string;
  /** An outline of a well-known package has none. */
  readonly folder?: string;
  readonly comment?: string;
  readonly types: Map<string, TypeSpec>;
  readonly constants: Map<string, ConstantSpec>;
  /** By `Type.Method`. */
  readonly methods: Map<string, MethodSyntax>;
}

function sourcesIn(folder: string): [file: string, syntax: FileSyntax][] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.isDirectory() && isBuiltByName(entry.name))
    .map(({ name }) => join(folder, name))
    .sort()
    .flatMap((file) => {
      const text = readText(file);
      return isBuiltByHeader(text, file) ? [[file, parseGo(text, file)]] : [];
    });
}

function packageOf(
  path: string,
  folder: string | undefined,
  sources: [string, FileSyntax][],
): GoPackage | undefined {
  const [first] = sources;
  if (!first) return undefined;
  const home: GoPackage = {
    name: first[1].packageName,
    path,
    folder,
    comment: sources.find(([, { comment }]) => comment?.startsWith('Package '))?.[1].comment,
    types: new Map(),
    constants: new Map(),
    methods: new Map(),
  };
  for (const [path, { packageName, imports, types, constants, methods }] of sources) {
    if (packageName !== home.name)
      throw new InputError(
        path,
        `its package is ${packageName}, but that of ${shown(first[0])} is ${home.name}; a folder holds one`,
      );
    const file = { path, home, imports };
    for (const type of types.filter(({ name }) => name !== '_')) {
      const earlier = home.types.get(type.name);
      if (earlier)
        throw new InputError(
          { file: path, line: type.line },
          `${type.name} is declared at ${shown(earlier.file.path)}:${earlier.line} already`,
        );
      home.types.set(type.name, { ...type, file });
    }
    for (const constant of constants) home.constants.set(constant.name, { ...constant, file });
    for (const method of methods) home.methods.set(`${method.receiver}.${method.name}`, method);
  }
  return home;
}

/** A folder and those below it, as far as `go build DIR/...` goes. */
function treeOf(folder: string): string[] {
  const below = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !/^([_.]|(testdata|vendor|node_modules)$)/.test(entry.name))
    .map(({ name }) => join(folder, name))
    .filter((inner) => !readdirSync(inner).includes('go.mod'));
  return [folder, ...below.flatMap(treeOf)];
}

function foldersOf(pattern: string): string[] {
  const top = pattern.replace(/(^|[\\/])\.\.\.$/, '$1');
  if (!isFolder(resolve(top)))
    throw new InputError(top, 'there is no such folder; name the folder of a Go package');
  const folder = realpathSync(resolve(top));
  return top === pattern ? [folder] : treeOf(folder);
}

/** The name that a package most likely has: `yaml` for `gopkg.in/yaml.v3`. */
export function likelyNameOf(path: string): string {
  const last = path
    .replace(/\/v([2-9]|\d\d+)$/, '')
    .split('/')
    .at(-1) as string;
  return last.replace(/^go[-.]|[-.]go$|\.v\d+$/g, '').replace(/\W/g, '');
}

export class Packages {
  /** Those that the user named. */
  readonly given: readonly GoPackage[];
  private readonly modules: Modules;
  private readonly byFolder = new Map<string, GoPackage | undefined>();
  private readonly byImport = new Map<string, GoPackage | undefined>();
  private readonly aliases = new Set<string>();
  private readonly outlines = new Map<string, GoPackage | undefined>();

  constructor(patterns: readonly string[]) {
    const folders = [...new Set(patterns.flatMap(foldersOf))].sort();
    this.modules = new Modules(folders);
    this.given = folders.flatMap((folder) => this.load(folder, this.modules.pathOf(folder)) ?? []);
    if (!this.given.length)
      throw new InputError(
        patterns[0],
        'it holds no Go file that is built on Linux; name a package, or add /... for the folders below',
      );
  }

  private load(folder: string, path: string): GoPackage | undefined {
    if (!this.byFolder.has(folder)) {
      const sources = sourcesIn(folder);
      for (const each of sources.flatMap(([, { imports }]) => imports))
        this.aliases.add(`${each.alias} ${each.path}`);
      this.byFolder.set(folder, packageOf(path, folder, sources));
    }
    return this.byFolder.get(folder);
  }

  private outline(path: string): GoPackage | undefined {
    const source = OUTLINES.get(path);
    if (source && !this.outlines.has(path))
      this.outlines.set(path, packageOf(path, undefined, [[path, parseGo(source, path)]]));
    return this.outlines.get(path);
  }

  private imported(path: string, { folder }: GoPackage): GoPackage | undefined {
    const key = `${folder}\0${path}`;
    if (!this.byImport.has(key)) {
      const folders = folder ? this.modules.foldersOf(path, folder).map((each) => realpathSync(each)) : [];
      const found = folders.find((each) => this.load(each, path));
      this.byImport.set(key, found ? this.load(found, path) : this.outline(path));
    }
    return this.byImport.get(key);
  }

  /** Whether a user may call a package so: by its name, by the end of its path, or as some file imports it. */
  isCalled({ name, path }: Pick<GoPackage, 'name' | 'path'>, qualifier: string): boolean {
    return (
      ['', name].includes(qualifier) ||
      `/${path}`.endsWith(`/${qualifier}`) ||
      this.aliases.has(`${qualifier} ${path}`)
    );
  }

  /** The import path behind a qualifier. A package's own clause decides, but only the likely ones are read first. */
  pathBehind(qualifier: string, { imports, home }: GoFile): string | undefined {
    const aliased = imports.find(({ alias }) => alias === qualifier);
    if (aliased) return aliased.path;
    const paths = imports.filter(({ alias }) => !alias).map(({ path }) => path);
    const likely = paths.filter((path) => likelyNameOf(path) === qualifier || path.endsWith(`/${qualifier}`));
    return (
      likely.find((path) => (this.imported(path, home)?.name ?? qualifier) === qualifier) ??
      paths.find((path) => this.imported(path, home)?.name === qualifier)
    );
  }

  /** The packages in which a name may be declared. */
  scopeOf({ qualifier, name }: NameExpression, file: GoFile): GoPackage[] {
    const { home, imports } = file;
    if (!qualifier && (home.types.has(name) || home.constants.has(name))) return [home];
    const paths = qualifier
      ? [this.pathBehind(qualifier, file) ?? []].flat()
      : imports.filter(({ alias }) => alias === '.' && /^\p{Lu}/u.test(name)).map(({ path }) => path);
    return paths.flatMap((path) => this.imported(path, home) ?? []);
  }
}
