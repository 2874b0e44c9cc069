// Compiles the programs of this folder. Those of right/ must pass. In those of wrong/, exactly the lines under an
// `// error:` comment must fail, each with a message that holds the comment's text; `…` separates pieces of it.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';

const CONVENTIONS = { legacy: { experimentalDecorators: true, emitDecoratorMetadata: true }, standard: {} };
const programsIn = (folder: string) =>
  readdirSync(`test/typings/${folder}`).map((name) => `${folder}/${name}`);
const right = programsIn('right');
const wrong = programsIn('wrong');

const mistakes = wrong.flatMap((file) =>
  readFileSync(`test/typings/${file}`, 'utf8')
    .split('\n')
    .flatMap((line, index) => {
      const pieces = /\/\/ error: (.+)/.exec(line)?.[1].split(/ ?… ?/);
      return pieces ? [{ place: `${file}(${index + 2},`, pieces }] : [];
    }),
);

let projects = 0;

/** The compiler's complaints of a copy of some programs. */
async function compile(version: string, files: string[], options: object) {
  const cwd = join('.build/types/projects', `${projects++}`);
  for (const file of ['models.ts', ...files]) cpSync(join('test/typings', file), join(cwd, file));
  const common = {
    target: 'es2022',
    lib: ['es2023', 'esnext.decorators'],
    module: 'node20',
    types: ['node'],
  };
  const checks = { strict: true, skipLibCheck: true, noEmit: true, rootDir: '.', noErrorTruncation: true };
  const compilerOptions = { ...common, ...checks, ...options };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));

  const tsc = join(process.cwd(), `test/typings/compilers/node_modules/typescript-${version}/bin/tsc`);
  return new Promise<string[]>((done) => {
    execFile(process.execPath, [tsc], { cwd }, (error, stdout) =>
      done(error ? (stdout || error.message).trim().split(/\n(?=\S)/) : []),
    );
  });
}

describe('the types', { concurrency: 2 }, () => {
  for (const version of process.env.TYPESCRIPT?.split(',') ?? ['5.9', '6', '7']) {
    for (const [convention, options] of Object.entries(CONVENTIONS)) {
      test(`TypeScript ${version}, ${convention} decorators: ${mistakes.length} mistakes are refused, and nothing else`, async () => {
        const complaints = await compile(version, [...right, ...wrong], options);
        const problems = complaints.filter((text) => !mistakes.some(({ place }) => text.startsWith(place)));
        for (const { place, pieces } of mistakes) {
          const message = complaints.filter((text) => text.startsWith(place)).join('\n');
          if (!pieces.every((piece) => message.includes(piece))) {
            problems.push(`${place} should say ${pieces.join(' … ')}, but ${message || 'compiles'}`);
          }
        }
        assert.equal(problems.join('\n'), '');
      });
    }
  }

  for (const [name, options] of Object.entries({
    'with strict off': { strict: false, ...CONVENTIONS.legacy },
    'with exact optional properties and declarations': {
      exactOptionalPropertyTypes: true,
      noUncheckedIndexedAccess: true,
      declaration: true,
    },
  })) {
    test(`the right programs compile ${name}`, async () => {
      assert.deepEqual(await compile('7', right, options), []);
    });
  }
});
