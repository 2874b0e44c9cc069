// Runs the tests of GraphQL, microservices and gateways, whose packages test/transports installs from its own lock file.
import { cpSync, mkdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { filesIn, install, root, runCopiedTests, setUp } from './tools.mjs';

const home = join(root, 'test/transports');
const outDir = join(root, '.build/transports');

setUp();
mkdirSync(outDir, { recursive: true });
cpSync(home, outDir, { recursive: true });
install(outDir);

const tests = filesIn('test/transports')
  .map((file) => relative(home, file))
  .filter((name) => name.endsWith('.test.ts'));
runCopiedTests(outDir, tests);
