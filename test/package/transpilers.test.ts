// Compilers that see one file at a time.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { conventions, createProject, designTypeSample, sample } from './project.js';

test('tsx, under both conventions, as ESM and as CommonJS', () => {
  const project = createProject('tsx', ['tsx@4']);
  project.write({ 'sample.mts': sample.code, 'sample.cts': sample.code });
  for (const options of Object.values(conventions)) {
    project.write({ 'tsconfig.json': { compilerOptions: { target: 'es2022', ...options } } });
    assert.deepEqual(project.bin('tsx', '--no-cache', 'sample.mts'), sample.expected);
    assert.deepEqual(project.bin('tsx', '--no-cache', 'sample.cts'), sample.expected);
  }
});

test('SWC, under both conventions, as ESM and as CommonJS', () => {
  const project = createProject('swc', ['@swc/core@1']);
  project.write({
    'compile.cjs': `require('node:fs').writeFileSync(process.argv[2], require('@swc/core').transformFileSync('main.ts').code);`,
  });
  const legacy = { legacyDecorator: true, decoratorMetadata: true };
  const cases = [
    [legacy, sample],
    [legacy, designTypeSample],
    [{ decoratorVersion: '2022-03' }, sample],
  ] as const;
  for (const [transform, { code, expected }] of cases) {
    for (const [type, output] of [
      ['es6', 'main.mjs'],
      ['commonjs', 'main.cjs'],
    ]) {
      const jsc = { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform };
      project.write({ 'main.ts': code, '.swcrc': { jsc, module: { type } } });
      project.node('compile.cjs', output);
      assert.deepEqual(project.node(output), expected);
    }
  }
});
