// Sets up, type-checks and tests this package. The comparison with real Go is `npm run test:go`.
//   [SEED=n] npm run test:cli [-- WORD...]
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn, root, run, setUp, tsc } from '../scripts/tools.mjs';
import { buildIfStale } from './set-up.mjs';

const words = process.argv.slice(2);

setUp();
buildIfStale();
tsc('-p', 'cli', '--noEmit');
rmSync(join(root, '.build/cli'), { recursive: true, force: true });
tsc('-p', 'cli/test');
const tests = filesIn('.build/cli').filter(
  (file) =>
    file.endsWith('.test.js') &&
    (!words.length || words.some((word) => file.slice(root.length).includes(word))),
);
if (!tests.length) throw new Error(`no test's path holds ${words.join(' or ')}`);
run(process.execPath, ['--test', '--test-concurrency=2', '--test-reporter=spec', ...tests]);
