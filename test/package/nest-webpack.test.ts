// A service that `nest build` bundles with webpack, which takes class-transformer from its ES module build.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { conventions, createProject, withVersions } from './project.js';

const project = createProject('nest-webpack', [
  ...withVersions('@nestjs/common', '@nestjs/core', '@nestjs/platform-express'),
  ...withVersions('class-transformer', 'class-validator', 'rxjs', 'typescript', '@types/node'),
  ...['@nestjs/cli@12', 'webpack@5', 'webpack-node-externals@3', 'ts-loader@9'],
  ...['fork-ts-checker-webpack-plugin@9', 'tsconfig-paths-webpack-plugin@4'],
]);

const compilerOptions = { strict: true, skipLibCheck: true, target: 'es2023', module: 'nodenext' };
project.write({
  'tsconfig.json': {
    compilerOptions: { ...compilerOptions, ...conventions.legacy, rootDir: 'src', outDir: 'dist' },
    include: ['src'],
  },
  'src/main.ts': `
    import { Controller, Get, Module } from '@nestjs/common';
    import { NestFactory } from '@nestjs/core';
    import { Exclude, instanceToPlain, Transform } from 'class-transformer';
    import { Field, Omit } from 'tagwire';
    import { TagwireModule } from 'tagwire/nestjs';
    class User {
      @Field() name: string = 'Kit';
      @Omit() hash: string = 'secret';
      @Exclude() pin: string = 'secret';
    }
    class Entity {
      owner = new User();
      toJSON() { return instanceToPlain(this); }
    }
    class Article {
      @Transform(({ value }) => instanceToPlain(value)) author: unknown = new User();
    }
    @Controller() class Things {
      @Get() list() { return [new Entity(), new Article(), JSON.stringify(instanceToPlain(new User()))]; }
    }
    @Module({ imports: [TagwireModule.forRoot()], controllers: [Things] }) class App {}
    async function main() {
      const app = await NestFactory.create(App, { logger: false, abortOnError: false });
      await app.listen(0, '127.0.0.1');
      console.log(await (await fetch(await app.getUrl())).text());
      await app.close();
    }
    main();`,
  'bundled.js': `module.exports = (options) => ({
    ...options,
    externals: [require('webpack-node-externals')({ allowlist: [/^(tagwire|class-transformer)/] })],
  });`,
});

const user = { name: 'Kit' };

/** Builds and runs the service, and gives its bundle. */
function assertHides(...flags: string[]): string {
  project.bin('nest', 'build', '--builder', 'webpack', ...flags);
  const answer = JSON.parse(project.node('dist/main.js').join(''));
  assert.deepEqual(answer, [{ owner: user }, { author: user }, JSON.stringify(user)]);
  return readFileSync(join(project.folder, 'dist/main.js'), 'utf8');
}

test("instanceToPlain hides under the CLI's own settings, which leave packages out of the bundle", () => {
  assert.match(assertHides(), /require\("class-transformer"\)/);
});

test('and with tagwire and class-transformer in the bundle', () => {
  assert.match(
    assertHides('--webpackPath', 'bundled.js'),
    /class TransformOperationExecutor|function TransformOperationExecutor/,
  );
});
