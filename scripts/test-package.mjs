// Packs the package, and tries the tarball in fresh projects outside the checkout.
//   npm run test:package -- [part of a file name in test/package ...]
// It needs the npm registry, git, and Chromium on the PATH or in CHROMIUM.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compileTests, root, run, setUp } from './tools.mjs';

const filters = process.argv.slice(2);
const names = readdirSync(join(root, 'test/package')).filter((name) => name.endsWith('.test.ts'));
const chosen = names.filter(
  (name) => filters.length === 0 || filters.some((filter) => name.includes(filter)),
);
if (chosen.length === 0) {
  console.error(`Usage: npm run test:package -- [${names.join('|').replaceAll('.test.ts', '')} ...]`);
  process.exit(2);
}

setUp();
const outDir = compileTests(
  'package',
  chosen.map((name) => `test/package/${name}`),
);

const folder = mkdtempSync(join(tmpdir(), 'tagwire-package-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
// It is built already; the install from git is what tries `prepare`.
run('npm', ['pack', '--ignore-scripts', '--loglevel=error', '--pack-destination', folder]);

const files = chosen.map((name) => join(outDir, 'test/package', name.replace(/\.ts$/, '.js')));
run(process.execPath, ['--test', '--test-concurrency=2', '--test-reporter=spec', ...files], {
  env: { ...process.env, TAGWIRE_TARBALL: join(folder, readdirSync(folder)[0] ?? '') },
});
