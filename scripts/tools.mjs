// What every script needs. It imports only Node's own modules, so it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

/** @typedef {import('node:child_process').SpawnSyncOptions} Options */

export const root = fileURLToPath(new URL('..', import.meta.url));

const modules = join(root, 'node_modules');
/** The packages of the tests are no devDependencies, since npm installs those for a git dependency too. */
const tools = join(root, 'test/tools');
/** A node_modules that is a link is its owner's to fill. */
const isShared = lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink();
/** @type {Options} Standard output belongs to the job that follows the set-up. */
const quiet = { stdio: ['ignore', 2, 2] };

/** @type {(...parts: string[]) => any} */
const readJson = (...parts) => JSON.parse(readFileSync(join(...parts), 'utf8'));

/**
 * @typedef {{ import: { types: string }, require: { types: string, default: string } }} Export
 * @typedef {Record<'dependencies' | 'devDependencies' | 'peerDependencies' | 'imports', Record<string, string>>} Packages
 * @type {Packages & { name: string, exports: Record<string, Export | string> }}
 */
export const manifest = readJson(root, 'package.json');

/** What users can import: its name, its source file, its declarations and its place in `exports`. */
export const entryPoints = Object.entries(manifest.exports).flatMap(([subpath, files]) => {
  if (typeof files === 'string') return [];
  const source = files.require.default.replace(/^\.\/dist\/cjs(.*)\.js$/, 'src$1.ts');
  return [{ name: manifest.name + subpath.slice(1), source, types: files.require.types, files }];
});

/** @type {(message: string) => never} Ends a script that was called wrongly. */
export function fail(message) {
  console.error(message);
  process.exit(2);
}

/** @type {(command: string, args: string[], options?: Options) => void} Ends this process if the command fails. */
export function run(command, args, options = {}) {
  const shell = command === 'npm' && process.platform === 'win32';
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', shell, ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** @type {(...args: string[]) => void} */
export const tsc = (...args) => run(process.execPath, [join(modules, 'typescript/bin/tsc'), ...args]);

/** @type {(file: string) => string} A file's path from the repository's root, with forward slashes. */
export const pathOf = (file) => relative(root, file).replaceAll('\\', '/');

/** @type {(folder: string) => string[]} Every file below a folder of the repository, as sorted absolute paths. */
export function filesIn(folder) {
  const path = join(root, folder);
  if (!existsSync(path)) return [];
  return readdirSync(path, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules')
    .flatMap((each) => (each.isDirectory() ? filesIn(join(folder, each.name)) : join(path, each.name)))
    .sort();
}

/** The tests that need no library's decorators, and so run under every convention and on every Node. */
export const CORE_TESTS = ['core', 'types', 'features', 'jit', 'properties', 'adapters/stream'].map(
  (folder) => `test/${folder}/`,
);

/** @type {(folders: string[], words: string[]) => string[]} The tests whose paths hold a word, or all if none is given. */
export const testsIn = (folders, words) =>
  [...new Set(folders.flatMap(filesIn))]
    .map(pathOf)
    .filter((file) => file.endsWith('.test.ts'))
    .filter((file) => words.length === 0 || words.some((word) => file.includes(word)));

/** @type {(name: string) => string} A folder of .build, emptied. */
export function buildFolder(name) {
  const folder = join(root, '.build', name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

/**
 * Compiles some files into a folder of .build.
 * @param {string} outDir
 * @param {string[]} sources Paths or patterns, from the repository's root.
 * @param {object} [options] Compiler options, beside those of `base`.
 * @param {string} [base]
 * @returns {string[]} What each source became.
 */
export function compile(outDir, sources, options = {}, base = 'test/tsconfig.json') {
  const project = {
    extends: join(root, base),
    compilerOptions: { noEmit: false, rootDir: root, outDir: '.', ...options },
    include: sources.map((file) => join(root, file)),
  };
  writeFileSync(join(outDir, 'tsconfig.json'), JSON.stringify(project));
  tsc('-p', outDir);
  return sources.map((file) => join(outDir, file.replace(/\.ts$/, '.js')));
}

export const TEST_FLAGS = ['--test', '--test-concurrency=2', '--test-reporter=spec'];

/** @type {(args: string[], env?: NodeJS.ProcessEnv, cwd?: string) => void} Runs compiled tests. */
export function runTests(args, env = {}, cwd = root) {
  run(process.execPath, [...TEST_FLAGS, ...args], { cwd, env: { ...process.env, ...env } });
}

/** @type {(folder: string) => void} Puts a copy of the built package in a folder's node_modules. */
export function copyPackage(folder) {
  const copy = join(folder, 'node_modules/tagwire');
  rmSync(copy, { recursive: true, force: true });
  for (const part of ['package.json', 'dist'])
    cpSync(join(root, part), join(copy, part), { recursive: true });
}

/** @type {(folder: string, tests: string[]) => void} Runs tests in a folder of .build that has packages of its own. */
export function runCopiedTests(folder, tests) {
  // Through a link, the package would find the repository's Nest, and not the folder's.
  copyPackage(folder);
  const sources = tests.map((file) => pathOf(join(folder, file)));
  compile(folder, sources, { rootDir: '.', outDir: undefined });
  const files = tests.map((file) => file.replace(/\.ts$/, '.js'));
  runTests(files, {}, folder);
}

/** @type {(folder: string) => boolean} Whether every package of a folder's lock file is installed, in that version. */
function isInstalled(folder) {
  return Object.entries(readJson(folder, 'package-lock.json').packages).every(
    ([path, { version, optional }]) => {
      if (path === '' || optional) return true;
      const installed = join(folder, path, 'package.json');
      return existsSync(installed) && readJson(installed).version === version;
    },
  );
}

/** @type {(folder: string) => void} Installs a folder's lock file, unless that is done. Nothing is compiled. */
export function install(folder) {
  if (isInstalled(folder)) return;
  const flags = ['--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
  run('npm', ['install', '--no-save', ...flags, '--loglevel=error'], { ...quiet, cwd: folder });
}

/** @type {() => void} Installs test/tools, and links each of its packages that the root lacks into node_modules. */
export function installTools() {
  if (isShared) return;
  install(root);
  install(tools);
  for (const path of Object.keys(readJson(tools, 'package-lock.json').packages)) {
    const isTopLevel = path.lastIndexOf('node_modules/') === 0;
    const link = join(root, path);
    if (!isTopLevel || !existsSync(join(tools, path)) || lstatSync(link, { throwIfNoEntry: false })) continue;
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(relative(dirname(link), join(tools, path)), link, 'junction');
  }
}

/** @type {() => void} Installs only what building needs, and builds the package if it is out of date. */
export function setUpBuild() {
  if (!isShared) install(root);
  const builtAt = statSync(join(root, 'dist/node'), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const inputs = [...filesIn('src'), join(root, 'package.json'), join(root, 'scripts/build.mjs')];
  if (inputs.some((file) => statSync(file).mtimeMs > builtAt))
    run(process.execPath, ['scripts/build.mjs'], quiet);
}

/** @type {() => void} Installs the tools of the tests too. */
export function setUp() {
  installTools();
  setUpBuild();
}

/** @type {() => void} Gets better-sqlite3's binary. That takes a C++ compiler where none can be downloaded. */
export function setUpSqlite() {
  if (existsSync(join(modules, 'better-sqlite3/build/Release/better_sqlite3.node'))) return;
  run('npm', ['rebuild', 'better-sqlite3'], { ...quiet, cwd: tools, env: { JOBS: 'max', ...process.env } });
}
