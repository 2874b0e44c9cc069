// What every script needs. It imports only Node's own modules, so it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * @typedef {{ import: { types: string, node: string }, require: { types: string, default: string } }} Export
 * @typedef {Record<'dependencies' | 'devDependencies' | 'peerDependencies', Record<string, string>>} Packages
 * @type {Packages & { name: string, exports: Record<string, Export | string> }}
 */
export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** What users can import: its name, its source file, its declarations and its place in `exports`. */
export const entryPoints = Object.entries(manifest.exports).flatMap(([subpath, files]) => {
  if (typeof files === 'string') return [];
  const source = files.require.default.replace(/^\.\/dist\/cjs(.*)\.js$/, 'src$1.ts');
  if (!existsSync(join(root, source))) return [];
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
 * Installs the dependencies if they are missing, and builds the package if it is out of date.
 * @returns {void}
 */
export function setUp() {
  // Standard output belongs to the job that follows.
  /** @type {import('node:child_process').SpawnSyncOptions} */
  const quiet = { stdio: ['ignore', 2, 2] };
  if (!existsSync(join(root, 'node_modules/.package-lock.json'))) run('npm', ['ci', '--include=dev'], quiet);
  const builtAt = statSync(join(root, 'dist/node'), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (filesIn('src').some((file) => statSync(file).mtimeMs > builtAt)) {
    run(process.execPath, ['scripts/build.mjs'], quiet);
  }
}
