// Real applications on loopback.
import { after, before } from 'node:test';
import {
  ClassSerializerInterceptor,
  type INestApplication,
  Module,
  type ModuleMetadata,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { TagwireModule, type TagwireOptions } from 'tagwire/nestjs';

/** Planted in every hidden field. No answer may hold it. */
export const SECRET = 'hunter2';

export interface Recipe extends ModuleMetadata {
  /** With none, the application has no TagwireModule. */
  options?: TagwireOptions;
  prepare?(app): unknown;
}

export function rootOf({ options, prepare, imports = [], ...metadata }: Recipe) {
  @Module({ imports: options ? [TagwireModule.forRoot(options), ...imports] : imports, ...metadata })
  class Root {}
  return Root;
}

export function settingsFor(warnings: string[] = []) {
  const logger = { log() {}, error() {}, warn: (message) => warnings.push(message) };
  return { logger, abortOnError: false, forceCloseConnections: true };
}

/** What a team has before it adds tagwire. */
export function withNestsOwn(app, pipeOptions = {}) {
  app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true, ...pipeOptions }));
  app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
}

/** An HTTP application that listens during the tests of one `describe`. */
export function serve(recipe: Recipe) {
  const server = { app: undefined as unknown as INestApplication, url: '', warnings: [] as string[] };
  before(async () => {
    server.app = await NestFactory.create(rootOf(recipe), settingsFor(server.warnings));
    await recipe.prepare?.(server.app);
    await server.app.listen(0, '127.0.0.1');
    server.url = await server.app.getUrl();
  });
  after(() => server.app.close());
  return server;
}
