// Each supported compiler, with its library check on and no @types/node.
import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import { conventions, createProject, designTypeSample, sample } from './project.js';

const types = `
  import { DateTime } from 'luxon';
  import { Field, type Infer, serializer, t } from 'tagwire';
  import { sqlProfile } from 'tagwire/sql';
  import { readLines } from 'tagwire/stream';
  declare module 'tagwire' { interface Profiles { admin: true } }
  class Row { @Field(t.int64) id!: bigint; }
  export class Checked {
    @Field(t.int64) id!: bigint;
    // @ts-expect-error
    @Field(t.int64) count!: number;
  }
  const pair = t.tuple(t.dateTime(), [Row]);
  const value: Infer<typeof pair> = serializer.parse(pair, '', { profile: 'admin' });
  export const right: [DateTime, Row[]] = value;
  // @ts-expect-error
  export const wrong: string = serializer.parse(Row, '').id;
  // @ts-expect-error
  serializer.toJSON(value, { profile: 'admn' });
  // @ts-expect-error
  sqlProfile({ dialect: 'none' });
  // @ts-expect-error
  readLines();
`;

for (const version of ['5.9', '6', '7']) {
  describe(`TypeScript ${version}`, () => {
    let project: ReturnType<typeof createProject>;
    const compile = (files: string[], options: object) => {
      const common = { strict: true, skipLibCheck: false, types: [], target: 'es2022', module: 'nodenext' };
      project.write({ 'tsconfig.json': { compilerOptions: { ...common, ...options }, files } });
      project.bin('tsc');
    };

    before(() => {
      project = createProject(`typescript-${version}`, [`typescript@${version}`]);
      assert.ok(project.bin('tsc', '--version')[0].startsWith(`Version ${version}.`));
      for (const extension of ['mts', 'cts']) {
        project.write({
          [`sample.${extension}`]: sample.code,
          [`design.${extension}`]: designTypeSample.code,
          [`types.${extension}`]: types,
        });
      }
    });

    for (const [convention, options] of Object.entries(conventions)) {
      test(`${convention} decorators, as ESM and as CommonJS`, () => {
        const programs = Object.entries({
          sample,
          ...(convention === 'legacy' && { design: designTypeSample }),
        });
        const files = programs.flatMap(([name]) => [`${name}.mts`, `${name}.cts`]);
        compile(files, { ...options, outDir: convention });
        for (const [name, { expected }] of programs) {
          assert.deepEqual(project.node(`${convention}/${name}.mjs`), expected);
          assert.deepEqual(project.node(`${convention}/${name}.cjs`), expected);
        }
      });
    }

    // One program for each, or a merged interface that reached only one of them would go unnoticed.
    test('types are inferred, and profiles merge, with no DOM library', () => {
      const options = { noEmit: true, lib: ['es2022'] };
      compile(['types.mts'], options);
      compile(['types.cts'], options);
      compile(['types.mts'], { ...options, module: 'preserve', moduleResolution: 'bundler' });
    });
  });
}
