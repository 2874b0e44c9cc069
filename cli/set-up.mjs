// Installs and builds this package. It imports only Node's own modules, and prints only to standard error.
import { copyFileSync, cpSync, existsSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { filesIn, install, root, run } from '../scripts/tools.mjs';

const ABANDONED_AFTER = 90_000;

const home = join(root, 'cli');

const dist = join(home, 'dist');
const stamp = join(dist, 'assets/.built');

/** @returns {void} */
export function build() {
  install(home);
  rmSync(dist, { recursive: true, force: true });
  const compiler = join(home, 'node_modules/typescript/bin/tsc');
  run(process.execPath, [compiler, '-p', home, '--noCheck'], { stdio: ['ignore', 2, 2] });
  cpSync(join(home, 'src/support'), join(dist, 'assets/support'), { recursive: true });
  // The grammar's own package would try to compile a native module when it is installed.
  const grammar = join(home, 'node_modules/tree-sitter-go');
  copyFileSync(join(grammar, 'tree-sitter-go.wasm'), join(dist, 'assets/tree-sitter-go.wasm'));
  copyFileSync(join(grammar, 'LICENSE'), join(dist, 'assets/tree-sitter-go.LICENSE'));
  writeFileSync(stamp, '');
}

/** @returns {boolean} */
function isStale() {
  const builtAt = statSync(stamp, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = [...filesIn('cli/src'), join(home, 'package-lock.json')];
  return !existsSync(join(home, 'node_modules')) || sources.some((file) => statSync(file).mtimeMs > builtAt);
}

/** @returns {Promise<void>} Of several first runs at once, one builds and the others wait. */
export async function buildIfStale() {
  if (!isStale()) return;
  const lock = join(root, '.build/cli.lock');
  const unlock = () => rmSync(lock, { recursive: true, force: true });
  mkdirSync(dirname(lock), { recursive: true });
  // mkdirSync gives nothing where the folder was there.
  while (!mkdirSync(lock, { recursive: true })) {
    const lockedAt = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - lockedAt > ABANDONED_AFTER) unlock();
    await setTimeout(200);
  }
  // A failed step ends the process.
  process.once('exit', unlock);
  if (isStale()) build();
  process.off('exit', unlock);
  unlock();
}
