// A bundler may take class-transformer's decorators from another build than the storage that the plugin imports.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { type BuildOptions, build } from 'esbuild';

const program = (prelude = '') => `
  import { Exclude, Expose, Transform, Type } from 'class-transformer';
  import { Min } from 'class-validator';
  import { Serializer } from 'tagwire';
  import { classTransformer } from 'tagwire/class-transformer';
  import { classValidator } from 'tagwire/class-validator';
  class User { hash = 'h' }
  Exclude()(User.prototype, 'hash');
  Expose({ name: 'years' })(User.prototype, 'age');
  Type(() => Number)(User.prototype, 'age');
  Transform(({ value }) => value + 1, { toClassOnly: true })(User.prototype, 'age');
  Min(1)(User.prototype, 'age');
  const { set } = Map.prototype;
  ${prelude}
  const s = new Serializer({ plugins: [classValidator(), classTransformer()] });
  report(s.stringify(s.fromJSON(User, { years: '6' })), s.safeFromJSON(User, { years: -1 }).error.issues[0].constraint, set === Map.prototype.set);
`;

async function runBundle(options: BuildOptions, prelude?: string) {
  const stdin = { contents: program(prelude), resolveDir: process.cwd() };
  const { outputFiles, metafile } = await build({
    stdin,
    bundle: true,
    write: false,
    metafile: true,
    minify: true,
    ...options,
  });
  let reported: unknown;
  const report = (...values) => {
    reported = values;
  };
  runInNewContext(outputFiles?.[0].text ?? '', { report, TextDecoder, TextEncoder });
  return { reported, inputs: Object.keys(metafile?.inputs ?? {}).join() };
}

const BUILDS: Record<string, BuildOptions> = {
  cjs: { mainFields: ['main'] },
  esm5: { mainFields: ['module', 'main'] },
  esm2015: { mainFields: ['es2015', 'main'] },
};

for (const [name, options] of Object.entries(BUILDS)) {
  test(`both plugins work in a minified bundle with the peers' ${name} build`, async () => {
    const { reported, inputs } = await runBundle(options);
    assert.ok(inputs.includes(`class-transformer/${name}/index.js`) && inputs.includes('dist/esm/'));
    assert.deepEqual(reported, ['{"years":7}', 'min', true]);
  });
}

test('a storage that cannot be reached is an error, never a lost @Exclude', async () => {
  await assert.rejects(
    runBundle(BUILDS.esm5, 'Object.freeze(Map.prototype);'),
    /class-transformer is loaded twice/,
  );
});
