// What the tarball holds: its manifest, its types and its size.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { createProject, run, tarball } from './project.js';

/** The most that our own code in the main entry may weigh, minified and gzipped. */
const MAX_BYTES = 43_000;

test('publint finds nothing', () => {
  assert.match(run('.', 'node_modules/.bin/publint', '--strict', tarball).join('\n'), /All good/);
});

test('Are the Types Wrong finds nothing', () => {
  assert.match(
    run('.', 'node_modules/.bin/attw', '--no-definitely-typed', tarball).join('\n'),
    /No problems found/,
  );
});

test('the main entry is small', (context) => {
  const resolveDir = createProject('size').folder;
  const weigh = (external: string[]) => {
    const stdin = { contents: "export * from 'tagwire';", resolveDir };
    const { outputFiles } = buildSync({
      stdin,
      external,
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
    });
    return gzipSync(outputFiles[0].contents, { level: 9 }).length;
  };
  const own = weigh(['luxon', 'reflect-metadata']);
  context.diagnostic(
    `minified and gzipped: ${own} bytes of our own, ${weigh([])} with Luxon and reflect-metadata`,
  );
  assert.ok(own <= MAX_BYTES, `${own} bytes are more than ${MAX_BYTES}`);
});
