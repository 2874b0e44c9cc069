// Installs and builds this package. It imports only Node's own modules, and prints only to standard error.
import { copyFileSync, cpSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn, install, root, run } from '../scripts/tools.mjs';

export const home = join(root, 'cli');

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

/** @returns {void} */
export function buildIfStale() {
  install(home);
  const builtAt = statSync(stamp, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = [...filesIn('cli/src'), join(home, 'package-lock.json')];
  if (sources.some((file) => statSync(file).mtimeMs > builtAt)) build();
}
