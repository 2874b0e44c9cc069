// What every script needs. It imports only Node's own modules, so it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const modules = join(root, 'node_modules');
// Standard output belongs to the job that follows the set-up.
/** @type {import('node:child_process').SpawnSyncOptions} */
const quiet = { stdio: ['ignore', 2, 2] };

/**
 * @typedef {{ import: { types: string }, require: { types: string, default: string } }} Export
 * @typedef {Record<'dependencies' | 'devDependencies' | 'peerDependencies', Record<string, string>>} Packages
 * @type {Packages & { name: string, exports: Record<string, Export | string> }}
 */
export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** What users can import: its name, its source file, its declarations and its place in `exports`. */
export const entryPoints = Object.entries(manifest.exports).flatMap(([subpath, files]) => {
  if (typeof files === 'string') return [];
  const source = files.require.default.replace(/^\.\/dist\/cjs(.*)\.js$/, 'src$1.ts');
  return [{ name: manifest.name + subpath.slice(1), source, types: files.require.types, files }];
});

/**
 * Runs a command in the repository, and ends this process if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {void}
 */
export function run(command, args, options = {}) {
  const shell = command === 'npm' && process.platform === 'win32';
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', shell, ...options });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string[]} args
 * @returns {void}
 */
export function tsc(...args) {
  run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...args]);
}

/**
 * Compiles some tests into an emptied folder of .build.
 * @param {string} name The folder's name.
 * @param {string[]} sources Paths or patterns, from the repository's root.
 * @param {object} [options] Compiler options, beside those of test/tsconfig.json.
 * @returns {string} The folder.
 */
export function compileTests(name, sources, options = {}) {
  const outDir = join(root, '.build', name);
  const project = {
    extends: '../../test/tsconfig.json',
    compilerOptions: { noEmit: false, outDir: '.', ...options },
    include: sources.map((file) => `../../${file}`),
  };
  rmSync(outDir, { recursive: true, force: true });
  mkdirSync(outDir, { recursive: true });
  writeFileSync(join(outDir, 'tsconfig.json'), JSON.stringify(project));
  tsc('-p', outDir);
  return outDir;
}

/**
 * Compiles and runs tests that were copied into a folder of .build with packages of its own.
 * @param {string} folder An absolute path.
 * @param {string[]} tests Paths from that folder.
 * @returns {void}
 */
export function runCopiedTests(folder, tests) {
  // A copy, since through a link the package would find the repository's Nest, and not the folder's.
  const copy = join(folder, 'node_modules/tagwire');
  rmSync(copy, { recursive: true, force: true });
  for (const part of ['package.json', 'dist'])
    cpSync(join(root, part), join(copy, part), { recursive: true });

  const project = {
    extends: '../../test/tsconfig.json',
    compilerOptions: { noEmit: false, rootDir: '.' },
    include: tests,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(project));
  tsc('-p', folder);

  const files = tests.map((file) => file.replace(/\.ts$/, '.js'));
  run(process.execPath, ['--test', '--test-concurrency=2', '--test-reporter=spec', ...files], {
    cwd: folder,
  });
}

/** @type {(file: string) => string} A file's path from the repository's root, with forward slashes. */
export const pathOf = (file) => relative(root, file).replaceAll('\\', '/');

/**
 * Every file below a folder of the repository, as sorted absolute paths.
 * @param {string} folder
 * @returns {string[]}
 */
export function filesIn(folder) {
  const path = join(root, folder);
  if (!existsSync(path)) return [];
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .map((name) => join(path, name))
    .filter((file) => statSync(file).isFile())
    .sort();
}

/**
 * Whether every package of a folder's lock file is installed, in that version.
 * @param {string} folder
 * @param {string} home The folder whose node_modules is looked at.
 * @returns {boolean}
 */
function isInstalled(folder, home) {
  /** @type {{ packages: Record<string, { version: string, optional?: boolean }> }} */
  const lock = JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8'));
  return Object.entries(lock.packages).every(([path, { version, optional }]) => {
    if (path === '' || optional) return true;
    const installed = join(home, path, 'package.json');
    return existsSync(installed) && JSON.parse(readFileSync(installed, 'utf8')).version === version;
  });
}

/**
 * Installs a folder's lock file, unless that is done. No package's own script runs, so nothing is compiled.
 * @param {string} folder An absolute path.
 * @returns {void}
 */
export function install(folder) {
  if (isInstalled(folder, folder)) return;
  const flags = ['--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
  run('npm', ['ci', ...flags, '--loglevel=error'], { ...quiet, cwd: folder });
}

/**
 * Makes a folder's packages the repository's node_modules. One that is a link is its owner's to fill.
 * @param {string} folder An absolute path.
 * @returns {void}
 */
function installInRoot(folder) {
  if (lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink() || isInstalled(folder, root)) return;
  install(folder);
  if (folder === root) return;
  rmSync(modules, { recursive: true, force: true });
  renameSync(join(folder, 'node_modules'), modules);
}

/** @returns {void} */
function buildIfStale() {
  const builtAt = statSync(join(root, 'dist/node'), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (filesIn('src').some((file) => statSync(file).mtimeMs > builtAt)) {
    run(process.execPath, ['scripts/build.mjs'], quiet);
  }
}

/**
 * Installs test/tools. Its packages are no devDependencies, since npm installs those for a git dependency too.
 * @returns {void}
 */
export function installTools() {
  installInRoot(join(root, 'test/tools'));
}

/**
 * Installs the tools of the tests, and builds the package if it is out of date.
 * @returns {void}
 */
export function setUp() {
  installTools();
  buildIfStale();
}

/**
 * As {@link setUp}, but it installs only what building needs.
 * @returns {void}
 */
export function setUpBuild() {
  installInRoot(root);
  buildIfStale();
}

/**
 * Gets better-sqlite3's binary, after {@link setUp}. That takes a C++ compiler where none can be downloaded.
 * @returns {void}
 */
export function setUpSqlite() {
  if (existsSync(join(modules, 'better-sqlite3/build/Release/better_sqlite3.node'))) return;
  run('npm', ['rebuild', 'better-sqlite3'], { ...quiet, env: { JOBS: 'max', ...process.env } });
}
