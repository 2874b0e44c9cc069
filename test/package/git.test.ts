// npm builds a package that it takes from git, so this tries the last commit, not the working tree.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { createProject, sample } from './project.js';

test('installed from a git URL, it runs the first sample', () => {
  const project = createProject('git', ['typescript@6'], `git+${pathToFileURL('.')}`);
  project.write({
    'sample.mts': sample.code,
    'sample.cts': sample.code,
    'tsconfig.json': { compilerOptions: { strict: true, target: 'es2022', module: 'nodenext' } },
  });
  project.bin('tsc');
  assert.deepEqual(project.node('sample.mjs'), sample.expected);
  assert.deepEqual(project.node('sample.cjs'), sample.expected);
});
