// Sets up, type-checks and tests this package. The comparison with real Go is `npm run test:go`.
//   [SEED=n] npm run test:cli [-- WORD...]
import { join } from 'node:path';
import { buildFolder, fail, runTests, setUp, testsIn, tsc } from '../scripts/tools.mjs';
import { buildIfStale } from './set-up.mjs';

const words = process.argv.slice(2);
const tests = testsIn(['cli/test'], words);
if (!tests.length) fail(`No test's path holds ${words.join(' or ')}.`);

setUp();
await buildIfStale();
tsc('-p', 'cli', '--noEmit');
const outDir = buildFolder('cli');
tsc('-p', 'cli/test');
runTests(tests.map((file) => join(outDir, file.replace(/^cli\/test\/(.*)ts$/, '$1js'))));
