// Runs the Nest tests on Nest 11, which test/nest11 installs from a lock file of its own.
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { filesIn, root, run, setUp, tsc } from './tools.mjs';

const home = join(root, 'test/nest11');
const outDir = join(root, '.build/nest11');

setUp();
rmSync(outDir, { recursive: true, force: true });
mkdirSync(outDir, { recursive: true });
for (const file of ['package.json', 'package-lock.json']) cpSync(join(home, file), join(outDir, file));
run('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline'], { cwd: outDir });

// A copy, since through a link the package would find the repository's Nest 12.
for (const part of ['package.json', 'dist']) {
  cpSync(join(root, part), join(outDir, 'node_modules/tagwire', part), { recursive: true });
}

// The tests are copied too, so that they are checked against Nest 11's types as well as run on it.
for (const folder of ['test/integrations', 'test/support', 'examples/todo']) {
  cpSync(join(root, folder), join(outDir, folder), { recursive: true });
}
const tests = filesIn('test/integrations')
  .map((file) => basename(file))
  .filter((name) => /^nest.*\.test\.ts$/.test(name))
  .map((name) => `test/integrations/${name}`);
const project = {
  extends: '../../test/tsconfig.json',
  compilerOptions: { noEmit: false, rootDir: '.' },
  include: tests,
};
writeFileSync(join(outDir, 'tsconfig.json'), JSON.stringify(project));
tsc('-p', outDir);

const files = tests.map((file) => file.replace(/\.ts$/, '.js'));
run(process.execPath, ['--test', '--test-concurrency=2', '--test-reporter=spec', ...files], { cwd: outDir });
