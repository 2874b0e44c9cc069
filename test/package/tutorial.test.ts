// docs/getting-started.md, and the Vite settings of docs/compilers.md, followed as they are written.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { blocksOf } from '../support/markdown.js';
import { createProject, run, sample, tarball } from './project.js';

const blocks = blocksOf('docs/getting-started.md');
const only = (info: string) => blocks.filter((block) => block.info === info);

test('the tutorial ends in a service that answers as it says', async (context) => {
  const project = createProject('tutorial');
  for (const { code } of only('sh')) {
    run(project.folder, 'sh', '-ec', code.replace(/\/path\/to\/\S+\.tgz/, tarball));
  }
  project.write({ 'tsconfig.json': only('json')[0].code, 'main.ts': only('ts server')[0].code });
  project.bin('tsc');

  const server = spawn(process.execPath, ['main.js'], {
    cwd: project.folder,
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  context.after(() => server.kill());
  const [greeting] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  const url = /^Listening at (\S+)/.exec(`${greeting}`)?.[1] ?? assert.fail(`${greeting}`);

  const calls = [...only('console')[0].code.matchAll(/^\$ (.+)\n(.+)/gm)];
  assert.notEqual(calls.length, 0);
  for (const [, command, answer] of calls) {
    assert.deepEqual(run('.', 'sh', '-c', command.replace('http://127.0.0.1:3000', url)), [answer]);
  }
});

test('with its configuration, Vite and Vitest run standard decorators', () => {
  const project = createProject('vite', ['vite@8', 'vitest@4', 'esbuild']);
  project.write({
    'package.json': { private: true, type: 'module' },
    'tsconfig.json': { compilerOptions: { target: 'es2022' } },
    'vite.config.js': blocksOf('docs/compilers.md').find(({ code }) => code.includes('esbuild'))!.code,
    'index.html': '<script type="module" src="/main.ts"></script>',
    'main.ts': sample.code,
    'main.test.ts': `import { test } from 'vitest'; test('it loads', () => import('./main.js'));`,
    'no-page.mjs': `globalThis.document = { createElement: () => ({ relList: { supports: () => true } }) };`,
  });
  project.bin('vite', 'build', '--minify', 'false');
  const [bundle] = readdirSync(join(project.folder, 'dist/assets'));
  assert.deepEqual(project.node('--import', './no-page.mjs', `dist/assets/${bundle}`), sample.expected);
  assert.ok(project.bin('vitest', 'run', '--disableConsoleIntercept').includes(sample.expected[0]));
});
