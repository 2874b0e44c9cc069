// What a bundler takes of the package. `npm run size -- --files` shows where the bytes are.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { BUNDLERS, bundlesIn } from './bundles.js';
import { createProject } from './project.js';

const resolveDir = createProject('size').folder;

function bundle(contents: string): string {
  const stdin = { contents, resolveDir };
  return buildSync({ stdin, bundle: true, minify: true, write: false }).outputFiles[0].text;
}

const bundleOf = bundlesIn(resolveDir);

// A gate is never raised to fit the code.
for (const [program, most] of [
  ['declarations', 10_000],
  ['application', 60_000],
] as const) {
  for (const bundler of BUNDLERS) {
    // This target has never been met. The test reports the miss, and Vite's gate holds the code that both share.
    const todo = program === 'application' && bundler === 'esbuild' && 'esbuild keeps every member of `t`';
    const title = `${program}.mts is at most ${most} bytes by ${bundler}, minified and gzipped with dependencies`;
    test(title, { todo }, (context) => {
      const { length } = gzipSync(bundleOf(program, bundler));
      context.diagnostic(`${length} bytes`);
      assert.ok(length <= most, `${length} bytes`);
    });
  }
}

// The gate above cannot fail while it is missed, so this one keeps the miss from growing.
test('application.mts does not grow by esbuild', () => {
  const { length } = gzipSync(bundleOf('application', 'esbuild'));
  assert.ok(length <= 72_800, `${length} bytes`);
});

test('an import that names nothing still prepares the globals that decorators need', () => {
  const code = bundle(`import 'tagwire';`);
  assert.equal(runInNewContext(`${code};typeof Reflect.metadata + typeof Symbol.metadata`), 'functionsymbol');
});

test('classes from a bundle with only decorators work in the serializer of another', () => {
  const classes = bundle(`
    import { decorate, Field, JsonName, Omit, t } from 'tagwire';
    globalThis.User = decorate(class { hash = 'h' }, { id: [Field(t.int), JsonName('user_id')], hash: Omit() });`);
  const use = bundle(`
    import { serializer } from 'tagwire';
    globalThis.text = serializer.stringify(serializer.parse(User, '{"user_id":1}'));`);
  assert.equal(runInNewContext(`${classes};${use};text`), '{"user_id":1}');
});
