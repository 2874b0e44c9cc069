// The checks that run no code.
//   node scripts/check.mjs types | [options of `biome check` ...]
import { join } from 'node:path';
import { installTools, root, run, setUp, tsc } from './tools.mjs';

const args = process.argv.slice(2);
if (args[0] === 'types') {
  // The examples and the benchmarks import the built package. `npm test` checks the types of the tests.
  setUp();
  for (const project of ['.', 'scripts', 'examples', 'benchmarks']) tsc('-p', project);
} else {
  installTools();
  run(process.execPath, [join(root, 'node_modules/@biomejs/biome/bin/biome'), 'check', ...args, '.']);
}
