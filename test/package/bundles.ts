// The programs of test/package/programs, as scripts/size.mjs bundles them for a browser.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './project.js';

export const BUNDLERS = ['vite', 'esbuild'];

/** Bundles the programs in a project, and gives a function that reads each bundle. */
export function bundlesIn(folder: string) {
  run('.', process.execPath, 'scripts/size.mjs', folder);
  return (program: string, bundler: string) =>
    readFileSync(join(folder, `size/${program}-${bundler}.js`), 'utf8');
}
