// Every entry point, in a project that has all the optional peers.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createProject, entryNames, manifest, withVersions } from './project.js';

const peers = withVersions(...Object.keys(manifest.peerDependencies));
const project = createProject('peers', [...peers, 'typescript@5.9', '@types/node@20']);

test('each loads by import and by require, with the same names', () => {
  project.write({
    'load.mjs': `
      import assert from 'node:assert/strict';
      import { createRequire } from 'node:module';
      const name = process.argv[2];
      const imported = Object.keys(await import(name));
      assert.deepEqual(imported, Object.keys(createRequire(import.meta.url)(name)).sort());
      console.log(imported.length > 0);`,
  });
  const withNoNames = ['tagwire/luxon', 'tagwire/jit'];
  for (const name of entryNames)
    assert.deepEqual(project.node('load.mjs', name), [`${!withNoNames.includes(name)}`]);
});

for (const [module, moduleResolution, file] of [
  ['commonjs', 'node10', 'all.ts'],
  ['nodenext', 'nodenext', 'all.cts'],
  ['nodenext', 'nodenext', 'all.mts'],
  ['preserve', 'bundler', 'all.ts'],
]) {
  test(`each has types in ${file} under moduleResolution ${moduleResolution}`, () => {
    // The peers' own declarations are not ours to check.
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: 'es2022',
      module,
      moduleResolution,
    };
    const lines = entryNames.flatMap((name, index) => [
      `import * as entry${index} from '${name}';`,
      '// @ts-expect-error',
      `entry${index}.noSuchName;`,
    ]);
    project.write({ [file]: lines.join('\n'), 'tsconfig.json': { compilerOptions, files: [file] } });
    assert.deepEqual(project.bin('tsc'), ['']);
  });
}
