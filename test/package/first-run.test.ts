// `npm start` in a fresh copy of the working tree. It installs what npm installs for a git dependency.
import assert from 'node:assert/strict';
import { cpSync, existsSync, lstatSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { manifest, run, tarball } from './project.js';

const copy = join(dirname(tarball), 'first-run');
for (const file of run('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard')) {
  if (existsSync(file)) cpSync(file, join(copy, file));
}
const printed = run(copy, 'npm', 'start', '--silent');

const filesIn = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
const read = (file: string) => readFileSync(file, 'utf8');

test('it runs the example after installing under 100 MB, with no test tool and nothing to compile', (context) => {
  assert.ok(printed.some((line) => line.includes('Cannot read')));
  const files = filesIn(join(copy, 'node_modules'));
  const bytes = files.reduce((sum, file) => sum + lstatSync(join(copy, 'node_modules', file)).size, 0);
  context.diagnostic(`${Math.round(bytes / 1e6)} MB`);
  assert.ok(!files.includes('@nestjs'));
  assert.ok(bytes < 100e6, `${bytes} bytes`);
  assert.deepEqual(
    files.filter((file) => /binding\.gyp$|\.node$/.test(file)),
    [],
  );
});

test('without the optional peers, it builds the same code and the same public declarations', () => {
  // The loop also reaches what it adds.
  const declarations = new Set<string>(
    Object.values<any>(manifest.exports).flatMap((entry) => entry.require?.types ?? []),
  );
  for (const file of declarations) {
    for (const [, path, sort] of read(file).matchAll(/(?:from |import\()['"](\..*?)\.(c?)js['"]/g)) {
      declarations.add(join(dirname(file), `${path}.d.${sort}ts`));
    }
  }
  const code = filesIn('dist').flatMap((file) => (/\.[cm]?js$/.test(file) ? [join('dist', file)] : []));
  for (const file of [...declarations, ...code]) assert.equal(read(join(copy, file)), read(file), file);
});

test('the tools of the tests are added beside what it installed', () => {
  writeFileSync(join(copy, 'node_modules/typescript/kept'), '');
  run(copy, 'npm', 'test', '--', '--quick', 'engines');
  assert.ok(existsSync(join(copy, 'node_modules/typescript/kept')));
});
