// A user's project in a temporary folder, in which the command runs and its output is compiled and loaded.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** What a generated index.ts exports, whose types no test can know. */
// biome-ignore lint/suspicious/noExplicitAny: see above
export type Exports = Record<string, any>;

export const CONVENTIONS = {
  legacy: { experimentalDecorators: true, emitDecoratorMetadata: true },
  standard: {},
};

const STRICTEST = {
  target: 'es2022',
  module: 'nodenext',
  types: [],
  strict: true,
  exactOptionalPropertyTypes: true,
  isolatedModules: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  skipLibCheck: true,
  verbatimModuleSyntax: true,
};

const folders: string[] = [];
process.on('exit', () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export class Project {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'tagwire-cli-')));
  env: NodeJS.ProcessEnv = { GOMODCACHE: this.path('no-cache') };

  constructor(files: Record<string, string> = {}) {
    folders.push(this.folder);
    this.write({ 'package.json': '{ "type": "module" }', ...files });
  }

  path(...parts: string[]): string {
    return join(this.folder, ...parts);
  }

  write(files: Record<string, string | Uint8Array>): void {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(this.path(path)), { recursive: true });
      writeFileSync(this.path(path), text);
    }
  }

  read(path: string): string {
    return readFileSync(this.path(path), 'utf8');
  }

  /** The text of every file below a folder. */
  contents(folder: string): Record<string, string> {
    const paths = readdirSync(this.path(folder), { recursive: true, encoding: 'utf8' }).sort();
    const files = paths.filter((path) => statSync(this.path(folder, path)).isFile());
    return Object.fromEntries(
      files.map((path) => [path.replaceAll('\\', '/'), this.read(join(folder, path))]),
    );
  }

  run(command: string, ...args: string[]) {
    const env = { ...process.env, ...this.env };
    return spawnSync(command, args, { cwd: this.folder, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
  }

  tagwire(...args: string[]) {
    return this.run(process.execPath, resolve('cli/dist/main.js'), ...args);
  }

  /** Runs the command, which must succeed, and gives its summary. */
  generate(...args: string[]): string {
    const { status, stdout, stderr } = this.tagwire(
      ...args,
      ...(args.includes('--out') ? [] : ['--out', 'src/api']),
    );
    assert.equal(stderr, '');
    assert.equal(status, 0);
    return stdout;
  }

  /** Runs the command, which must fail, and gives its message. */
  refusal(...args: string[]): string {
    const { status, stderr } = this.tagwire(...args, ...(args.includes('--out') ? [] : ['--out', 'src/api']));
    assert.equal(status, 1);
    assert.doesNotMatch(stderr, /^\s+at /m);
    return stderr.trim();
  }

  /** Gives the project the repository's build of tagwire, and the packages that generated code imports. */
  link(): void {
    rmSync(this.path('node_modules'), { recursive: true, force: true });
    mkdirSync(this.path('node_modules'));
    symlinkSync(resolve('.'), this.path('node_modules/tagwire'), 'junction');
    for (const name of ['temporal-polyfill', 'luxon', '@types'])
      symlinkSync(resolve('node_modules', name), this.path('node_modules', name), 'junction');
  }

  /** Compiles src into a folder with the convention's name. */
  compile(convention: keyof typeof CONVENTIONS): void {
    const compilerOptions = { ...STRICTEST, ...CONVENTIONS[convention], rootDir: 'src', outDir: convention };
    this.write({ 'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }) });
    const { status, stdout } = this.run(
      process.execPath,
      // TypeScript 6 follows imports by recursion, and one test has a chain of 1,600.
      '--stack-size=5000',
      resolve('node_modules/typescript/bin/tsc'),
      '-p',
      '.',
    );
    assert.equal(stdout.slice(0, 4000), '');
    assert.equal(status, 0);
  }

  import(path: string): Promise<Exports> {
    return import(pathToFileURL(this.path(path)).href);
  }

  async load(convention: keyof typeof CONVENTIONS = 'legacy', path = 'api/index.js'): Promise<Exports> {
    this.link();
    this.compile(convention);
    return this.import(join(convention, path));
  }
}

/** What comes back when a text is read and written. */
export const echo = ({ serializer }: Exports, type: unknown, text: string): string =>
  serializer.stringify(serializer.parse(type, text), { type });
