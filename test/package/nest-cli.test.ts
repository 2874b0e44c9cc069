// A service as `nest new` lays it out, under each of the tools that then compile it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { conventions, createProject, withVersions } from './project.js';

const project = createProject('nest-cli', [
  ...withVersions('@nestjs/common', '@nestjs/core', '@nestjs/platform-express', '@nestjs/swagger'),
  ...withVersions('class-validator', 'rxjs', 'typescript', '@types/node'),
  ...['@nestjs/cli@12', '@swc/cli@0', '@swc/core@1', 'vitest@4'],
]);

const compilerOptions = { strict: true, skipLibCheck: true, target: 'es2023', module: 'nodenext' };
project.write({
  'package.json': { private: true, type: 'module' },
  'tsconfig.json': {
    compilerOptions: { ...compilerOptions, ...conventions.legacy, rootDir: 'src', outDir: 'dist' },
    include: ['src'],
  },
  // In a file of their own, which a compiler that sees one file at a time knows nothing of.
  'src/enums.ts': `
    export enum State { Open, Returned }
    export enum Shelf { Top = 'top' }`,
  'src/loan.dto.ts': `
    import { IsEnum } from 'class-validator';
    import { Enum, Omit } from 'tagwire';
    import { PartialType } from 'tagwire/nestjs';
    import { Shelf, State } from './enums.js';
    export class Loan {
      /** Where the book is. */
      @Enum(State, { names: 'lower' }) state: State = State.Open;
      @IsEnum(Shelf) shelf!: Shelf;
      @Omit() fine: number = 0;
    }
    export class LoanChanges extends PartialType(Loan) {}`,
  'src/service.ts': `
    import { Body, Controller, Module, Patch, Query } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import { DocumentBuilder } from '@nestjs/swagger';
    import { TagwireModule } from 'tagwire/nestjs';
    import { createOpenApiDocument } from 'tagwire/nestjs/swagger';
    import { State } from './enums.js';
    import { LoanChanges } from './loan.dto.js';
    @Controller() class Loans {
      @Patch() change(@Body() changes: LoanChanges, @Query('was') was: State) { return { changes, was }; }
    }
    @Module({ imports: [TagwireModule.forRoot()], controllers: [Loans] }) class App {}
    export async function report() {
      const app = await NestFactory.create(App, { logger: false, abortOnError: false });
      const schemas: any = createOpenApiDocument(app, new DocumentBuilder().build()).components?.schemas;
      await app.listen(0, '127.0.0.1');
      const body = '{"state":"returned","shelf":"top","fine":9}';
      const request = { method: 'PATCH', headers: { 'content-type': 'application/json' }, body };
      const answer = await (await fetch(await app.getUrl() + '?was=0', request)).json();
      await app.close();
      return JSON.stringify({ answer, state: schemas.LoanChanges.properties.state });
    }`,
  'src/main.ts': `import { report } from './service.js'; console.log(await report());`,
  'service.spec.js': `
    import { writeFileSync } from 'node:fs';
    import { test } from 'vitest';
    import { report } from './src/service.js';
    test('the service', async () => writeFileSync('report.json', await report()), 60_000);`,
});

const answer = { changes: { state: 'returned', shelf: 'top' }, was: 0 };
const state = { type: 'string', enum: ['open', 'returned'] };

function built(settings: object) {
  project.write({
    'nest-cli.json': { sourceRoot: 'src', compilerOptions: { deleteOutDir: true, ...settings } },
  });
  project.bin('nest', 'build');
  return JSON.parse(project.node('dist/main.js').join(''));
}

test('tsc, with the swagger plugin', () => {
  assert.deepEqual(built({ plugins: [{ name: '@nestjs/swagger', options: { introspectComments: true } }] }), {
    answer,
    state: { ...state, description: 'Where the book is.' },
  });
});

test('the SWC builder', () => {
  assert.deepEqual(built({ builder: 'swc' }), { answer, state });
});

test('Vitest', () => {
  project.bin('vitest', 'run');
  assert.deepEqual(JSON.parse(readFileSync(join(project.folder, 'report.json'), 'utf8')), { answer, state });
});
