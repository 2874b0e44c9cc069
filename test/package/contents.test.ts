// What the tarball holds: its manifest and its types.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { test } from 'node:test';
import { manifest, run, tarball } from './project.js';

function programOf(name: string): string {
  const { bin } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8'));
  return `node_modules/${name}/${typeof bin === 'string' ? bin : Object.values(bin)[0]}`;
}

test('publint finds nothing', () => {
  assert.match(run('.', process.execPath, programOf('publint'), '--strict', tarball).join('\n'), /All good/);
});

test('Are the Types Wrong finds nothing', () => {
  assert.match(
    run('.', process.execPath, programOf('@arethetypeswrong/cli'), '--no-definitely-typed', tarball).join(
      '\n',
    ),
    /No problems found/,
  );
});

test('`sideEffects` names only files that exist, and each module that is imported for its effects', () => {
  for (const file of manifest.sideEffects) assert.ok(existsSync(file), file);
  for (const name of readdirSync('dist/esm', { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.mjs')) continue;
    const file = `./dist/esm/${name.replaceAll('\\', '/')}`;
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/^import "(\..+)";$/gm)) {
      assert.ok(manifest.sideEffects.includes(file), file);
      assert.ok(manifest.sideEffects.includes(`./${posix.join(file, '..', path)}`), `${path} in ${file}`);
    }
  }
});
