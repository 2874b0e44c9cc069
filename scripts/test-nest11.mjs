// Runs the Nest tests on Nest 11, which test/nest11 installs from a lock file of its own.
import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { filesIn, root, run, runCopiedTests, setUp } from './tools.mjs';

const home = join(root, 'test/nest11');
const outDir = join(root, '.build/nest11');

setUp();
rmSync(outDir, { recursive: true, force: true });
mkdirSync(outDir, { recursive: true });
for (const file of ['package.json', 'package-lock.json']) cpSync(join(home, file), join(outDir, file));
run('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline'], { cwd: outDir });

// The tests are copied too, so that they are checked against Nest 11's types as well as run on it.
for (const folder of ['test/integrations', 'test/support', 'examples/todo']) {
  cpSync(join(root, folder), join(outDir, folder), { recursive: true });
}
const tests = filesIn('test/integrations')
  .map((file) => basename(file))
  .filter((name) => /^nest.*\.test\.ts$/.test(name))
  .map((name) => `test/integrations/${name}`);
runCopiedTests(outDir, tests);
