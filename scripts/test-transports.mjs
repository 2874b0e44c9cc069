// Runs the tests of GraphQL, microservices and gateways, whose packages test/transports installs from its own lock file.
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { filesIn, install, root, run, setUp, tsc } from './tools.mjs';

const home = join(root, 'test/transports');
const outDir = join(root, '.build/transports');

setUp();
mkdirSync(outDir, { recursive: true });
cpSync(home, outDir, { recursive: true });
install(outDir);

// A copy, since through a link the package would find the repository's Nest, and not the one beside these transports.
const copy = join(outDir, 'node_modules/tagwire');
rmSync(copy, { recursive: true, force: true });
for (const part of ['package.json', 'dist']) cpSync(join(root, part), join(copy, part), { recursive: true });

const tests = filesIn('test/transports')
  .map((file) => relative(home, file))
  .filter((name) => name.endsWith('.test.ts'));
const project = {
  extends: '../../test/tsconfig.json',
  compilerOptions: { noEmit: false, rootDir: '.' },
  include: tests,
};
writeFileSync(join(outDir, 'tsconfig.json'), JSON.stringify(project));
tsc('-p', outDir);

const files = tests.map((file) => file.replace(/\.ts$/, '.js'));
run(process.execPath, ['--test', '--test-concurrency=2', '--test-reporter=spec', ...files], { cwd: outDir });
