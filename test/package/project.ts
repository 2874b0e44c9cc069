import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { blocksOf } from '../support/markdown.js';

export const tarball = process.env.TAGWIRE_TARBALL ?? assert.fail('run this with `npm run test:package`');
export const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const tools = JSON.parse(readFileSync('test/tools/package.json', 'utf8')).dependencies;

/** Packages, each in the versions that this repository is developed with. */
export const withVersions = (...names: string[]) =>
  names.map(
    (name) => `${name}@${tools[name] ?? manifest.devDependencies[name] ?? manifest.peerDependencies[name]}`,
  );

/** The name of every entry point. */
export const entryNames = Object.keys(manifest.exports)
  .filter((subpath) => !subpath.endsWith('.json'))
  .map((subpath) => `tagwire${subpath.slice(1)}`);

/** The README's first sample, and the lines that it promises to print. */
export const sample = blocksOf('README.md').find(({ language }) => language === 'ts')!;
assert.notEqual(sample.expected.length, 0);

// A user's project knows nothing of the npm script or the test runner that started this one.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_(TEST|PATH|OPTIONS))/.test(name),
  ),
);

/** Runs a command, which must succeed, and gives the lines that it printed. */
export function run(cwd: string, command: string, ...args: string[]): string[] {
  const { status, error, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  assert.ifError(error);
  assert.equal(status, 0, `${command} ${args.join(' ')}\n${stdout}${stderr}`);
  return stdout.trimEnd().split('\n');
}

/** A new project beside the tarball, in which tagwire and some other packages are installed. */
export function createProject(name: string, packages: string[] = [], source = tarball) {
  const folder = join(dirname(tarball), name);
  const project = {
    folder,
    /** Writes files; an object is written as JSON. */
    write(files: Record<string, string | object>) {
      for (const [path, content] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), typeof content === 'string' ? content : JSON.stringify(content));
      }
    },
    node: (...args: string[]) => run(folder, process.execPath, ...args),
    /** Runs a program that this project installed, never one of the checkout's. */
    bin: (program: string, ...args: string[]) =>
      run(folder, join(folder, 'node_modules/.bin', program), ...args),
  };
  project.write({ 'package.json': { name, private: true } });
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source, ...packages);
  return project;
}

/** The compiler options of each decorator convention. */
export const conventions = {
  legacy: { experimentalDecorators: true, emitDecoratorMetadata: true },
  standard: {},
};

/** A program that can only work if the compiler records `design:type`, and tagwire finds it. */
export const designTypeSample = {
  code: `import { Field, serializer } from 'tagwire';
    class Stop { @Field() at!: Date; }
    class Trip { @Field() id!: number; @Field() first!: Stop; }
    console.log(serializer.parse(Trip, '{"id":1,"first":{"at":"2024-03-01"}}').first.at.getTime());`,
  expected: ['1709251200000'],
};
