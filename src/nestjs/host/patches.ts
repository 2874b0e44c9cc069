// Where tagwire enters Nest. As a pipe it would learn nothing of the call, and could not keep another pipe from
// converting again; as an interceptor it would stand at one place, and be absent from gateways, hybrid applications
// and field resolvers. Every transport builds and runs its handlers through these few methods instead.
// A handler that tagwire has no part in passes straight through them.
import { type ArgumentMetadata, ValidationPipe } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { GuardsConsumer } from '@nestjs/core/guards/guards-consumer.js';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { PipesConsumer } from '@nestjs/core/pipes/pipes-consumer.js';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import { DefinitionError } from '../../index.js';
import type { Argument } from '../route.js';
import { setups } from '../setup.js';
import { Handler } from './handler.js';
import { Parameters } from './parameters.js';
import { turnOf } from './turn.js';

interface Creator {
  readonly container: { getModules(): object };
  readonly config?: ApplicationConfig;
}

type Method<This, Given extends unknown[], Result> = (this: This, ...given: Given) => Result;
type Guarding = [guards: unknown[], args: unknown[], instance: object, callback: object, type?: string];
type Intercepting = [
  interceptors: unknown[],
  args: unknown[],
  instance: object,
  callback: object,
  next: () => Promise<unknown>,
  type?: string,
];

function replace<This, Given extends unknown[], Result>(
  owner: { name: string; prototype: object },
  name: string,
  make: (original: Method<This, Given, Result>) => Method<This, Given, Result>,
): void {
  const original = Reflect.get(owner.prototype, name);
  if (typeof original !== 'function') {
    throw new DefinitionError(
      `tagwire does not work with this version of Nest, which has no ${owner.name}.${name}`,
    );
  }
  Reflect.set(owner.prototype, name, make(original));
}

/** By controller, resolver or gateway, and then by method. */
const handlers = new WeakMap<object, Map<object, Handler>>();

replace<Creator, [instance: object, callback: object], unknown[]>(
  PipesContextCreator,
  'create',
  (create) =>
    function (...given) {
      const [instance, callback] = given;
      const pipes = create.apply(this, given);
      const handler = new Handler(instance, callback, setups.get(this.container.getModules()), this.config);
      handlers.set(instance, (handlers.get(instance) ?? new Map()).set(callback, handler));
      return handler.mayRead(pipes) ? [new Parameters(pipes.length), ...pipes] : pipes;
    },
);

replace<object, [value: unknown, argument: Argument, pipes: readonly unknown[]], unknown>(
  PipesConsumer,
  'apply',
  (apply) =>
    function (value, argument, pipes) {
      const [first] = pipes;
      if (!(first instanceof Parameters)) return apply.call(this, value, argument, pipes);
      return first.apply(value, argument, pipes, (given, others) =>
        apply.call(this, given, argument, others),
      );
    },
);

replace<ValidationPipe, [value: unknown, metadata: ArgumentMetadata], Promise<unknown>>(
  ValidationPipe,
  'transform',
  (transform) =>
    function (value, metadata) {
      const turn = turnOf(metadata);
      return turn?.replacesOldPipe(metadata)
        ? turn.atOldPipe(this, value)
        : transform.call(this, value, metadata);
    },
);

replace<object, Intercepting, unknown>(
  InterceptorsConsumer,
  'intercept',
  (intercept) =>
    function (interceptors, args, instance, callback, next, type) {
      const proceed = (list: unknown[], last: typeof next): unknown =>
        intercept.call(this, list, args, instance, callback, last, type);
      const handler = handlers.get(instance)?.get(callback);
      return handler ? handler.run(type, args, interceptors, next, proceed) : proceed(interceptors, next);
    },
);

replace<object, Guarding, Promise<boolean>>(
  GuardsConsumer,
  'tryActivate',
  (tryActivate) =>
    function (...given) {
      const [, args, instance, callback, type] = given;
      const verdict = tryActivate.apply(this, given);
      const handler = handlers.get(instance)?.get(callback);
      return handler
        ? verdict.catch((error) => Promise.reject(handler.refusedByGuard(type, args, error)))
        : verdict;
    },
);
