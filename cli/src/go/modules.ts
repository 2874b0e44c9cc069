// Finding the folder of an import, as the go command does, but with no download.
import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, dirname, join, relative, resolve, sep } from 'node:path';
import { readText } from '../input.js';

interface GoModule {
  readonly path: string;
  readonly folder: string;
  /** The folder of each module that it requires or replaces, by the module's path. */
  readonly others: ReadonlyMap<string, string>;
}

export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

const withSlashes = (path: string): string => path.replaceAll(sep, '/');

/** The lines of a go.mod or a go.work as words, each with its verb first. */
function directivesOf(file: string): string[][] {
  let block: string[] = [];
  return readText(file)
    .split('\n')
    .flatMap((line) => {
      const tokens = line.match(/"[^"]*"|`[^`]*`|\/\/.*|[()]|(?:(?!\/\/)[^\s()])+/g) ?? [];
      const words = tokens
        .filter((word) => !word.startsWith('//'))
        .map((word) => word.replace(/^["`]|["`]$/g, ''));
      if (words.at(-1) === '(') block = words.slice(0, 1);
      else if (words.at(-1) === ')') block = [];
      else if (words.length) return [[...block, ...words]];
      return [];
    });
}

function cachedFolder(path: string, version: string): string {
  const { GOMODCACHE, GOPATH } = process.env;
  const cache = GOMODCACHE || join(GOPATH?.split(delimiter)[0] || join(homedir(), 'go'), 'pkg/mod');
  return join(
    cache,
    `${path}@${version}`.replace(/[A-Z]/g, (letter) => `!${letter.toLowerCase()}`),
  );
}

function moduleFrom(file: string): GoModule {
  const folder = dirname(file);
  const directives = directivesOf(file);
  const argumentsOf = (verb: string) =>
    directives.filter(([first]) => first === verb).map((words) => words.slice(1));
  const versions = new Map(argumentsOf('require').map(([path = '', version = '']) => [path, version]));
  const others = new Map([...versions].map(([path, version]) => [path, cachedFolder(path, version)]));
  for (const words of argumentsOf('replace')) {
    const arrow = words.indexOf('=>');
    const [path = '', onlyVersion] = words.slice(0, arrow);
    const [target = '', version] = words.slice(arrow + 1);
    if (onlyVersion && onlyVersion !== versions.get(path)) continue;
    others.set(path, version ? cachedFolder(target, version) : resolve(folder, target));
  }
  for (const [used = ''] of argumentsOf('use')) {
    const manifest = resolve(folder, used, 'go.mod');
    if (existsSync(manifest)) others.set(moduleFrom(manifest).path, dirname(manifest));
  }
  return { path: argumentsOf('module')[0]?.[0] ?? '', folder, others };
}

export class Modules {
  private readonly byFile = new Map<string, GoModule | undefined>();
  private readonly main: readonly GoModule[];
  private readonly workspaces: readonly GoModule[];

  /** `given` are the packages that the user named. */
  constructor(private readonly given: readonly string[]) {
    const nearest = (name: string) => [
      ...new Set(given.flatMap((folder) => this.nearest(folder, name) ?? [])),
    ];
    this.main = nearest('go.mod');
    this.workspaces = process.env.GOWORK === 'off' ? [] : nearest('go.work');
  }

  private nearest(folder: string, name: string): GoModule | undefined {
    const file = join(folder, name);
    if (!this.byFile.has(file)) {
      const parent = dirname(folder);
      this.byFile.set(
        file,
        existsSync(file) ? moduleFrom(file) : parent === folder ? undefined : this.nearest(parent, name),
      );
    }
    return this.byFile.get(file);
  }

  /** The import path of a folder that the user named. Outside a module, only its end is known. */
  pathOf(folder: string): string {
    const module = this.nearest(folder, 'go.mod');
    if (!module) return `${basename(dirname(folder))}/${basename(folder)}`;
    return withSlashes(join(module.path, relative(module.folder, folder))).replace(/^.*\/vendor\//, '');
  }

  /** Where a package may lie, the likeliest first. */
  foldersOf(path: string, importer: string): string[] {
    // The longest module path that fits is the package's module.
    const within = (modules: Iterable<readonly [string, string]>): string[] =>
      [...modules]
        .filter(([module]) => `${path}/`.startsWith(`${module}/`))
        .sort(([a], [b]) => b.length - a.length)
        .map(([module, folder]) => join(folder, path.slice(module.length)).replace(/[\\/]$/, ''));
    const own = this.nearest(importer, 'go.mod');
    const roots = [...this.workspaces, ...this.main];
    return [
      ...within(this.main.map((module) => [module.path, module.folder])),
      ...roots.map(({ folder }) => join(folder, 'vendor', path)),
      ...[...roots, ...(own ? [own] : [])].flatMap(({ others }) => within(others)),
      ...(own ? [] : [join(importer, 'vendor', path), ...this.namedLike(path, importer)]),
    ].filter(isFolder);
  }

  /** With no go.mod, an import is the given folder whose path ends most like it. */
  private namedLike(path: string, importer: string): string[] {
    // The standard library's paths have no dot, and may end as any folder does.
    if (
      !/^[^/]*\./.test(path) &&
      /^(crypto|database|encoding|go|io|log|math|net|os|sync|text|time)\b/.test(path)
    )
      return [];
    const parts = path.split('/');
    const endings = parts.map((_, index) => `/${parts.slice(index).join('/')}`);
    const others = this.given.filter((folder) => folder !== importer);
    return endings.flatMap((ending) => others.filter((folder) => withSlashes(folder).endsWith(ending)));
  }
}
