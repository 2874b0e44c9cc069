// What the tarball holds: its manifest, its types and its size.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { createProject, run, tarball } from './project.js';

/** A guard against growth: our own code in the main entry, minified and gzipped. The aim of 25 kB is not met. */
const MAX_BYTES = 46_000;

test('publint finds nothing', () => {
  assert.match(run('.', 'node_modules/.bin/publint', '--strict', tarball).join('\n'), /All good/);
});

test('Are the Types Wrong finds nothing', () => {
  assert.match(
    run('.', 'node_modules/.bin/attw', '--no-definitely-typed', tarball).join('\n'),
    /No problems found/,
  );
});

test('the main entry has not grown', (context) => {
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
