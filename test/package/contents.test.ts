// What the tarball holds: its manifest and its types.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run, tarball } from './project.js';

test('publint finds nothing', () => {
  assert.match(run('.', 'node_modules/.bin/publint', '--strict', tarball).join('\n'), /All good/);
});

test('Are the Types Wrong finds nothing', () => {
  assert.match(
    run('.', 'node_modules/.bin/attw', '--no-definitely-typed', tarball).join('\n'),
    /No problems found/,
  );
});
