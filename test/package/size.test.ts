// What a bundler takes of the package. docs/performance.md gives the figures that this prints.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { type BuildOptions, buildSync } from 'esbuild';
import { createProject } from './project.js';

const resolveDir = createProject('size').folder;

function bundle(contents: string, options: BuildOptions = {}): string {
  const stdin = { contents, resolveDir };
  return buildSync({ stdin, bundle: true, minify: true, ...options, write: false }).outputFiles[0].text;
}

const DECORATORS = [
  'AsString, Check, Convert, DateFormat, Embedded, Enum, Field, JsonName, JsonString, Lowercase, Nullable, Omit',
  'OmitEmpty, OmitZero, Optional, ReadOnly, Required, Rest, Serializable, Subtype, Trim, Uppercase, WriteOnly',
].join(', ');

// The entry's bound guards against growth. Its aim, 58 kB, is not met.
for (const [what, program, most] of [
  ['the main entry', `export * from 'tagwire';`, 83_000],
  ['a program of decorators alone', `export { ${DECORATORS} } from 'tagwire';`, 4_000],
] as const) {
  test(`${what} is under ${most} bytes of our own, minified and gzipped`, (context) => {
    const [own, all] = [['luxon', 'reflect-metadata'], []].map((external) => {
      const text = bundle(program, { external, format: 'esm' });
      return gzipSync(text, { level: 9 }).length;
    });
    context.diagnostic(`${own} bytes of our own, ${all} with Luxon and reflect-metadata`);
    assert.ok(own < most, `${own} bytes`);
  });
}

test('an import that names nothing still prepares the globals that decorators need', () => {
  const code = bundle(`import 'tagwire';`);
  assert.equal(runInNewContext(`${code};typeof Reflect.metadata + typeof Symbol.metadata`), 'functionsymbol');
});

test('classes from a bundle with only decorators work in the serializer of another', () => {
  const classes = bundle(`
    import { decorate, Field, JsonName, Omit } from 'tagwire';
    globalThis.User = decorate(class { hash = 'h' }, { id: [Field(Number), JsonName('user_id')], hash: Omit() });`);
  const use = bundle(`
    import { serializer } from 'tagwire';
    globalThis.text = serializer.stringify(serializer.parse(User, '{"user_id":1}'));`);
  assert.equal(runInNewContext(`${classes};${use};text`), '{"user_id":1}');
});
