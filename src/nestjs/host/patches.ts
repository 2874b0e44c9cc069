// Where tagwire enters Nest. As a pipe it would learn nothing of the call, and could not keep another pipe from
// converting again; as an interceptor it would stand at one place, and be absent from gateways, hybrid applications
// and field resolvers. Every transport builds and runs its handlers through these few methods instead.
// A handler that tagwire has no part in passes straight through them.
import { type ArgumentMetadata, ValidationPipe } from '@nestjs/common';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { GuardsConsumer } from '@nestjs/core/guards/guards-consumer.js';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { PipesConsumer } from '@nestjs/core/pipes/pipes-consumer.js';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import { type Class, DefinitionError } from '../../index.js';
import { memoized } from '../classes.js';
import type { Start } from '../output/answer.js';
import { policies } from '../policy.js';
import { type Argument, classesIn } from '../route.js';
import { patchClassTransformer } from './class-transformer.js';
import { Handler } from './handler.js';
import { Parameters, runOf } from './parameters.js';

interface Creator {
  readonly container: { getModules(): ModulesContainer };
  readonly config?: ApplicationConfig;
}

/** What Nest tells its runners of a call. */
type Call = [enhancers: readonly unknown[], args: unknown[], instance: object, callback: object];

/** `patched` gets the method that it replaces, the object that it is called on, and the arguments. */
function patch<This, Given extends unknown[], Result = unknown>(
  owner: { name: string; prototype: object },
  name: string,
  patched: (original: (this: This, ...given: Given) => Result, self: This, given: Given) => Result,
): void {
  const original = Reflect.get(owner.prototype, name);
  if (typeof original !== 'function')
    throw new DefinitionError(
      `tagwire does not work with this version of Nest, which has no ${owner.name}.${name}`,
    );
  Reflect.set(owner.prototype, name, function (this: This, ...given: Given) {
    return patched(original, this, given);
  });
}

/** By controller, resolver or gateway, and then by method. */
const handlers = new WeakMap<object, Map<object, Handler>>();

/** An application's classes, by their prototypes. Mixins and proxies leave `constructor` pointing elsewhere. */
const classesOf = memoized((modules: ModulesContainer) => {
  const classes = [...classesIn(modules, 'providers'), ...classesIn(modules, 'controllers')];
  return new Map<unknown, Class>(classes.map((type) => [type.prototype, type]));
});

let isPatched = false;

export function patchNest(): void {
  if (isPatched) return;
  patchClassTransformer();
  isPatched = true;

  patch<Creator, [object, object], unknown[]>(PipesContextCreator, 'create', (create, creator, given) => {
    const [instance, callback] = given;
    const pipes = create.apply(creator, given);
    const modules = creator.container.getModules();
    const controller =
      classesOf(modules).get(Object.getPrototypeOf(instance)) ?? (instance.constructor as Class);
    const handler = new Handler(controller, callback, policies.get(modules), creator.config);
    handlers.set(instance, (handlers.get(instance) ?? new Map()).set(callback, handler));
    return handler.mayRead(pipes) ? [new Parameters(pipes.length, handler.policy), ...pipes] : pipes;
  });

  patch<object, [unknown, Argument, readonly unknown[]]>(PipesConsumer, 'apply', (apply, consumer, given) => {
    const [value, argument, pipes] = given;
    const byNest = (each: unknown, some: readonly unknown[]): unknown =>
      apply.call(consumer, each, argument, some);
    const [first] = pipes;
    return first instanceof Parameters ? first.apply(value, argument, pipes, byNest) : byNest(value, pipes);
  });

  patch<ValidationPipe, [unknown, ArgumentMetadata]>(
    ValidationPipe,
    'transform',
    (transform, pipe, given) => {
      const [value, metadata] = given;
      const run = runOf(metadata);
      return run?.replacesValidationPipe(metadata)
        ? run.atValidationPipe(pipe, value)
        : transform.apply(pipe, given);
    },
  );

  patch<object, [...Call, Start, string?]>(
    InterceptorsConsumer,
    'intercept',
    (intercept, consumer, given) => {
      const [interceptors, args, instance, callback, next, type] = given;
      const proceed = (list: readonly unknown[], last: Start): unknown =>
        intercept.call(consumer, list, args, instance, callback, last, type);
      const handler = handlers.get(instance)?.get(callback);
      return handler ? handler.run(type, args, interceptors, next, proceed) : proceed(interceptors, next);
    },
  );

  patch<object, [...Call, string?], Promise<boolean>>(
    GuardsConsumer,
    'tryActivate',
    (tryActivate, consumer, given) => {
      const [, args, instance, callback, type] = given;
      const verdict = tryActivate.apply(consumer, given);
      const handler = handlers.get(instance)?.get(callback);
      return handler ? verdict.catch((error) => handler.refuse(type, args, error)) : verdict;
    },
  );
}
