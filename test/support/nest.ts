// Real Nest applications on loopback.
import assert from 'node:assert/strict';
import { after, before, describe } from 'node:test';
import { type INestApplication, Module, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { TagwireModule, type TagwireOptions } from 'tagwire/nestjs';

export type Platform = 'express' | 'fastify';

const common = require('@nestjs/common');

/** The major version that this run is on. */
export const nestVersion =
  'StandardSchemaValidationPipe' in common ? 12 : 'ParseDatePipe' in common ? 11 : 10;

interface Recipe extends ModuleMetadata {
  options?: TagwireOptions;
  prepare?(app, platform: Platform): unknown;
}

export async function create(
  recipe: Recipe,
  platform: Platform = 'express',
  logged: string[] = [],
  warned: string[] = [],
) {
  const { options, prepare, imports = [TagwireModule.forRoot(options)], ...metadata } = recipe;
  @Module({ imports, ...metadata })
  class Root {}
  const logger = {
    log() {},
    warn: (message) => warned.push(`${message}`),
    error: (message) => logged.push(`${message}`),
  };
  const adapter = platform === 'express' ? new ExpressAdapter() : new FastifyAdapter();
  const app: INestApplication = await NestFactory.create<INestApplication>(Root, adapter, {
    logger,
    abortOnError: false,
    forceCloseConnections: true,
  });
  await prepare?.(app, platform);
  return app;
}

/** The message with which an application refuses to start. */
export async function startUpMistake(recipe: Recipe): Promise<string> {
  const error = await create(recipe)
    .then((app) => app.init())
    .then(
      (app) => app.close(),
      (thrown) => thrown,
    );
  assert.equal(error?.name, 'DefinitionError', `${error}`);
  return error.message;
}

export class Client {
  app!: INestApplication;
  url = '';
  readonly logged: string[] = [];
  readonly warned: string[] = [];

  constructor(readonly platform: Platform) {}

  /** A body that is text or bytes is sent as it is, as JSON unless the headers say otherwise. */
  async send(method: string, path: string, body?, headers = {}) {
    const isForm = body instanceof URLSearchParams || body instanceof FormData;
    const isReady = isForm || body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    const response = await fetch(this.url + path, {
      method,
      body: isReady ? body : JSON.stringify(body),
      headers: { ...(!isForm && body !== undefined && { 'content-type': 'application/json' }), ...headers },
      redirect: 'manual',
    });
    const text = await response.text();
    return {
      status: response.status,
      headers: response.headers,
      type: response.headers.get('content-type') ?? '',
      text,
      get json() {
        return JSON.parse(text);
      },
      /** Each issue as `code at a.0.b`. */
      get faults() {
        assert.equal(response.status, 400, text);
        return this.json.issues.map(({ code, path }) =>
          path.length ? `${code} at ${path.join('.')}` : code,
        );
      },
    };
  }

  get(path: string, headers = {}) {
    return this.send('GET', path, undefined, headers);
  }

  post(path: string, body?, headers = {}) {
    return this.send('POST', path, body, headers);
  }
}

/** Runs some tests against one application on Express, and again on Fastify. */
export function onBothPlatforms(title: string, recipe: Recipe, tests: (client: Client) => void) {
  for (const platform of ['express', 'fastify'] as const) {
    describe(`${title}, on ${platform}`, () => {
      const client = new Client(platform);
      before(async () => {
        client.app = await create(recipe, platform, client.logged, client.warned);
        await client.app.listen(0, '127.0.0.1');
        client.url = await client.app.getUrl();
      });
      after(() => client.app.close());
      tests(client);
    });
  }
}
