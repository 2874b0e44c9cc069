// Runs the Nest tests on Nest 10, 11 and 12, each of which a folder of test/ installs from a lock file of its own.
//   npm run test:nest -- [10 | 11 | 12 ...] [part of a file name ...]
import { cpSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { filesIn, install, root, runCopiedTests, setUp } from './tools.mjs';

const VERSIONS = ['10', '11', '12'];
/** The tests that `npm test` cannot run on Nest 12, for lack of their packages. */
const NEED_MORE = /^test\/nestjs\/(transports|ecosystem)\//;

const words = process.argv.slice(2);
const versions = words.filter((word) => VERSIONS.includes(word));
const filters = words.filter((word) => !VERSIONS.includes(word));
const all = filesIn('test/nestjs')
  .map((file) => relative(root, file).replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.test.ts'));

setUp();
for (const version of versions.length ? versions : VERSIONS) {
  const outDir = join(root, `.build/nest${version}`);
  cpSync(join(root, `test/nest${version}`), outDir, { recursive: true });
  install(outDir);

  // The tests are copied too, so that they are checked against this version's types as well as run on it.
  for (const folder of ['test/nestjs', 'test/support', 'examples/todo']) {
    rmSync(join(outDir, folder), { recursive: true, force: true });
    cpSync(join(root, folder), join(outDir, folder), { recursive: true });
  }
  const tests = all.filter((file) =>
    filters.length ? filters.some((word) => file.includes(word)) : version !== '12' || NEED_MORE.test(file),
  );
  if (!tests.length) throw new Error(`no test file's name holds ${filters.join(' or ')}`);
  console.log(`\n# Nest ${version}`);
  runCopiedTests(outDir, tests);
}
