// Real applications on loopback.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { after, before } from 'node:test';
import {
  ClassSerializerInterceptor,
  type INestApplication,
  Module,
  type ModuleMetadata,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { TagwireModule, type TagwireOptions } from 'tagwire/nestjs';

/** Planted in every hidden field. No answer may hold it. */
export const SECRET = 'hunter2';

export interface Recipe extends ModuleMetadata {
  /** With none, the application has no TagwireModule. */
  options?: TagwireOptions;
  prepare?(app): unknown;
  adapter?(): any;
}

export function rootOf({ options, prepare, adapter, imports = [], ...metadata }: Recipe) {
  @Module({ imports: options ? [TagwireModule.forRoot(options), ...imports] : imports, ...metadata })
  class Root {}
  return Root;
}

export const SETTINGS = { logger: false as const, abortOnError: false, forceCloseConnections: true };

/** What a team has before it adds tagwire. */
export function withNestsOwn(app, pipeOptions = {}) {
  app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true, ...pipeOptions }));
  app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
}

/** An HTTP application that listens during the tests of one `describe`. */
export function serve(recipe: Recipe) {
  const server = { app: undefined as unknown as INestApplication, url: '' };
  before(async () => {
    server.app = await NestFactory.create(
      rootOf(recipe),
      recipe.adapter?.() ?? new ExpressAdapter(),
      SETTINGS,
    );
    await recipe.prepare?.(server.app);
    await server.app.listen(0, '127.0.0.1');
    server.url = await server.app.getUrl();
  });
  after(() => server.app.close());
  return server;
}

/** Not every transport takes port 0. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await once(server.close(), 'close');
  return port;
}
