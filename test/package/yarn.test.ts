// Yarn's Plug'n'Play refuses a missing optional peer with an error of its own, unlike Node's.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createProject, run, tarball, withVersions } from './project.js';

test("under Plug'n'Play, tagwire/nestjs loads without class-validator and class-transformer", () => {
  const tools = createProject('yarn-tools', ['@yarnpkg/cli-dist@4']);
  const project = createProject('yarn');
  const yarn = (...args: string[]) =>
    run(project.folder, join(tools.folder, 'node_modules/.bin/yarn'), ...args);
  const [npmRegistryServer] = run('.', 'npm', 'config', 'get', 'registry');
  rmSync(join(project.folder, 'node_modules'), { recursive: true });
  project.write({
    'package.json': { private: true },
    '.yarnrc.yml': { nodeLinker: 'pnp', npmRegistryServer, enableTelemetry: false, enableGlobalCache: false },
    'main.cjs': `console.log(require('tagwire/nestjs').TagwireModule.forRoot().module.name, !!process.versions.pnp);`,
  });
  yarn(
    'add',
    `tagwire@file:${tarball}`,
    '@nestjs/common@11',
    '@nestjs/core@11',
    ...withVersions('rxjs', 'reflect-metadata'),
  );
  assert.deepEqual(yarn('node', 'main.cjs'), ['TagwireModule true']);
});
