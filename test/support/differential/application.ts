// Runs a scenario as a real Nest application, and notes all that can be seen of each request.
import { Agent, type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { compileFunction } from 'node:vm';
import {
  ClassSerializerInterceptor,
  type INestApplication,
  type NestInterceptor,
  type Provider,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE, Reflector } from '@nestjs/core';
import { Exclude } from 'class-transformer';
import { tap } from 'rxjs';
import { Omit, Serializable } from 'tagwire';
import { TagwireInterceptor, TagwireModule, type TagwireOptions } from 'tagwire/nestjs';
import ts from 'typescript';
import { create, type Platform } from '../nest.js';
import type { Question } from './handlers.js';
import type { Scenario } from './scenario.js';
import { snapshot } from './snapshot.js';

export type Target = 'ES2021' | 'ES2023';

/** How far an application has come. */
export interface Stage {
  /**
   * The options of `TagwireModule`, if it is imported. Without `gradual`, a pipe with `transform` is gone, and
   * the interceptor is tagwire's.
   */
  module?: TagwireOptions;
  /** The classes that have `@Serializable()`. If `Account` is one, `@Omit()` stands for its `@Exclude()`. */
  moved?: string[];
}

export interface Answer {
  status: number;
  /** As they were sent, but for the date. */
  headers: string[];
  body: string;
  /** The handler's argument, if it was called. */
  got?: { value: unknown };
  /** What the interceptors outside and inside the application's serializer saw. */
  seen: string[];
}

/** Gives the scenario's `make`, as the real compiler emits it for a target. */
export function compile({ source }: Scenario, target: Target): (kit: object) => never {
  const compilerOptions = {
    target: ts.ScriptTarget[target],
    module: ts.ModuleKind.CommonJS,
    strictNullChecks: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  const exports = { make: undefined as never };
  compileFunction(ts.transpileModule(source, { compilerOptions }).outputText, ['require', 'exports'])(
    require,
    exports,
  );
  return exports.make;
}

class OwnPipe extends ValidationPipe {
  override transform(value, metadata) {
    return super.transform(value, metadata);
  }
}

async function start(scenario: Scenario, make, platform: Platform, stage: Stage, notes: Partial<Answer>[]) {
  const Pipe = scenario.pipe.place === 'subclass' ? OwnPipe : ValidationPipe;
  const isOld = !stage.module || stage.module.gradual;
  const pipeAt = (...places: string[]) =>
    (isOld || !scenario.pipe.options.transform) && places.includes(scenario.pipe.place)
      ? [new Pipe(scenario.pipe.options)]
      : [];
  const interceptorAt = (place: string) => {
    const { options } = scenario.interceptor;
    if (place !== scenario.interceptor.place) return [];
    const isByClass = !options && place !== 'global';
    if (!isOld) return [isByClass ? TagwireInterceptor : new TagwireInterceptor()];
    return [
      isByClass ? ClassSerializerInterceptor : new ClassSerializerInterceptor(new Reflector(), options),
    ];
  };
  const witness: NestInterceptor = {
    intercept: (_, next) => next.handle().pipe(tap((value) => notes.at(-1)?.seen?.push(snapshot(value)))),
  };

  const decorator =
    (place: string, ...inner: NestInterceptor[]) =>
    (target, key?, descriptor?) => {
      UsePipes(...pipeAt(place))(target, key, descriptor);
      UseInterceptors(...interceptorAt(place), ...inner)(target, key, descriptor);
    };

  // Other interceptors change how tagwire writes, so half of the applications have none.
  const witnesses = scenario.seed % 4 < 2 ? [witness] : [];
  const controller = make({
    onClass: (Class) => (stage.moved?.includes(Class.name) ? Serializable()(Class) : undefined),
    hide: stage.moved?.includes('Account') ? Omit() : Exclude(),
    onController: decorator('controller'),
    onHandler: decorator('handler', ...witnesses),
    pipes: () => pipeAt('parameter'),
    got: (value) => Object.assign(notes.at(-1) ?? {}, { got: { value } }),
  });
  const providers: Provider[] = [
    ...pipeAt('provider').map((useValue) => ({ provide: APP_PIPE, useValue })),
    ...witnesses.map((useValue) => ({ provide: APP_INTERCEPTOR, useValue })),
    ...interceptorAt('provider').map((it) => ({
      provide: APP_INTERCEPTOR,
      ...(typeof it === 'function' ? { useClass: it } : { useValue: it }),
    })),
  ];
  const prepare = (app: INestApplication) =>
    app
      .useGlobalPipes(...pipeAt('global', 'subclass'))
      .useGlobalInterceptors(...(interceptorAt('global') as NestInterceptor[]));
  const imports = stage.module ? [TagwireModule.forRoot(stage.module)] : [];
  const app = await create({ imports, controllers: [controller], providers, prepare }, platform);
  await app.listen(0, '127.0.0.1');
  return app;
}

/** The message with which the application refuses to start, if it does. */
export async function startUpMistake(scenario: Scenario, make, stage: Stage): Promise<string | undefined> {
  try {
    await (await start(scenario, make, 'express', stage, [])).close();
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

async function ask(url: string, { path, body, contentType }: Question, agent: Agent) {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const headers = contentType ? { 'content-type': contentType } : {};
    request(`${url}/${path}`, { method: 'POST', headers, agent }, resolve).on('error', reject).end(body);
  });
  const headers = response.rawHeaders.filter((_, index, all) => !/^date$/i.test(all[index - (index % 2)]));
  return { status: response.statusCode as number, headers, body: await text(response) };
}

export async function answersOf(
  scenario: Scenario,
  make,
  platform: Platform,
  stage: Stage,
): Promise<Answer[]> {
  const notes: Partial<Answer>[] = [];
  const app = await start(scenario, make, platform, stage, notes);
  const agent = new Agent({ keepAlive: true });
  try {
    const url = await app.getUrl();
    for (const question of scenario.questions) {
      const note = { seen: [] };
      notes.push(note);
      Object.assign(note, await ask(url, question, agent));
    }
    return notes as Answer[];
  } finally {
    agent.destroy();
    await app.close();
  }
}
