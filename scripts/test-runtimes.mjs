// Runs the core tests on the long-term Nodes that are newer than the oldest supported, and the README's first
// sample on Bun and Deno.
//   npm run test:runtimes -- [nodejs|bun|deno ...]
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { obtain } from './runtimes.mjs';
import { buildFolder, CORE_TESTS, copyPackage, fail, manifest, root, run, setUp } from './tools.mjs';

const CONVENTIONS = { legacy: { experimentalDecorators: true, emitDecoratorMetadata: true }, standard: {} };
// Shows that the runtime has heeded tsconfig.json.
const PRINT_CONVENTION = `
  const tell = (_, key) => console.log(typeof key === 'string' ? 'legacy' : 'standard');
  class Probe { @tell field = 0; }`;

/**
 * Runs the README's first sample as TypeScript, under both conventions, in a project that holds the package.
 * @param {string} program
 * @param {string[]} args
 * @returns {void}
 */
function runSample(program, args) {
  const code = /^```ts\r?\n(.*?)^```/ms.exec(readFileSync(join(root, 'README.md'), 'utf8'))?.[1] ?? '';
  const expected = [...code.matchAll(/^\/\/ => (.*)$/gm)].map(([, line]) => line);
  assert.notEqual(expected.length, 0);

  for (const [convention, compilerOptions] of Object.entries(CONVENTIONS)) {
    const cwd = buildFolder(`runtimes/${convention}`);
    copyPackage(cwd);
    for (const name of Object.keys(manifest.dependencies)) {
      cpSync(join(root, 'node_modules', name), join(cwd, 'node_modules', name), {
        recursive: true,
        dereference: true,
      });
    }
    writeFileSync(
      join(cwd, 'package.json'),
      JSON.stringify({ type: 'module', dependencies: { tagwire: '*' } }),
    );
    writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    writeFileSync(join(cwd, 'sample.ts'), code + PRINT_CONVENTION);

    const env = { ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
    const printed = execFileSync(program, [...args, 'sample.ts'], { cwd, env, encoding: 'utf8' });
    assert.deepEqual(printed.trimEnd().split('\n'), [...expected, convention]);
    console.log(`The first sample runs under ${convention} decorators.`);
  }
}

/** @type {Record<string, () => void>} */
const jobs = {
  nodejs() {
    run(obtain('nodejs', 24, 'node'), ['scripts/test.mjs', '--quick', ...CORE_TESTS]);
    run(obtain('nodejs', 26, 'node'), ['scripts/test.mjs', '--no-check', ...CORE_TESTS]);
  },
  bun: () => runSample(obtain('bun', 1, 'bun'), ['run', '--no-install']),
  deno: () => runSample(obtain('deno', 2, 'deno'), ['run', '--cached-only']),
};

const chosen = process.argv.slice(2);
if (!chosen.every((name) => Object.hasOwn(jobs, name)))
  fail(`Usage: npm run test:runtimes -- [${Object.keys(jobs).join('|')} ...]`);
setUp();
for (const [name, job] of Object.entries(jobs)) if (chosen.length === 0 || chosen.includes(name)) job();
