// The way of a handler's results through its interceptors. tagwire stands at both ends: next to the handler, so that
// no interceptor can copy a hidden field, and outside them all, for what they add.
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { ClassSerializerInterceptor } from '@nestjs/common';
import type { Observable } from 'rxjs';
import { bindingOf } from '../binding.js';
import type { Exchange } from '../exchange.js';
import { reachesTransformer } from '../host/class-transformer.js';
import { MovedOutput } from '../migrate/answer.js';
import { aroundOldInterceptor } from '../migrate/old-interceptors.js';
import { rehearseException, rehearseOutput } from '../migrate/rehearse-output.js';
import type { Route } from '../route.js';
import type { Setup } from '../setup.js';
import { aroundCache, isCache } from './cache.js';
import { withHiddenGone } from './exceptions.js';
import type { Output } from './output.js';
import { mapResults } from './steps.js';
import { WholeOutput } from './whole-output.js';
import {
  isOldInterceptor,
  isOwnInterceptor,
  isSchemaInterceptor,
  OWN_INTERCEPTOR,
  type Writing,
  writingOf,
} from './writing.js';

/** Nest's own way to run a handler inside some interceptors. */
export type Proceed = (interceptors: unknown[], start: () => Promise<unknown>) => unknown;

type Wrap = (interceptor: NestInterceptor, output: Output) => NestInterceptor;

export interface ResultPlan {
  readonly writing: Writing;
  readonly interceptors: NestInterceptor[];
  /** What each interceptor needs around it, if any does. */
  readonly wraps: readonly (Wrap | undefined)[] | undefined;
  /** What is done next to the handler. */
  readonly first: 'convert' | 'convertOutside' | 'conceal' | undefined;
  /** Whether one of them is a `TagwireInterceptor` with code of its own, or may hold one. */
  readonly mayCallOurs: boolean;
}

/** The arguments of the calls whose results are being written. Nest gives every interceptor the same array. */
const written = new WeakSet<object>();

export function isWritten(context: ExecutionContext): boolean {
  return written.has(context.getArgs());
}

export function outputFor(exchange: Exchange, writing: Writing): Output {
  return writing.onlyMoved ? new MovedOutput(exchange, writing) : new WholeOutput(exchange, writing);
}

/** Another library's schema gets the result as Nest would give it, and what it makes is written. */
const aroundSchema: Wrap = (interceptor, output) => ({
  intercept: (context: ExecutionContext, next: CallHandler) =>
    mapResults(interceptor.intercept(context, next), (value) => output.convert(value)) as Promise<
      Observable<unknown>
    >,
});

const isMark = (interceptor: object): boolean =>
  isOwnInterceptor(interceptor) && Object.hasOwn(Object.getPrototypeOf(interceptor), OWN_INTERCEPTOR);

export function planResults(route: Route, setup: Setup): ResultPlan | undefined {
  const writing = writingOf(route, setup);
  if (!writing) return undefined;
  const isTaught = reachesTransformer();
  const { schema } = writing.nests;
  const isBound = !!bindingOf(schema);
  const interceptors = (route.interceptors as NestInterceptor[]).filter(
    (each) => !isMark(each) && !(isBound && isSchemaInterceptor(each)),
  );
  const wraps = interceptors.map((each): Wrap | undefined => {
    if (isOldInterceptor(each) && isTaught) return aroundOldInterceptor;
    if (schema && each === interceptors.find(isSchemaInterceptor)) return aroundSchema;
    return isCache(each) ? aroundCache : undefined;
  });
  const last = interceptors.at(-1);
  // With nothing between, class-transformer's own walk comes upon the instances inside classes that have not moved.
  const isOldNext =
    wraps.at(-1) === aroundOldInterceptor &&
    last?.intercept === ClassSerializerInterceptor.prototype.intercept &&
    !Reflect.get(last, 'defaultOptions')?.transformerPackage;
  const converts = isOldNext ? 'convertOutside' : 'convert';
  return {
    writing,
    interceptors,
    wraps: wraps.some(Boolean) ? wraps : undefined,
    first: wraps.includes(aroundSchema) ? 'conceal' : interceptors.length ? converts : undefined,
    mayCallOurs: !writing.onlyMoved && !interceptors.every(isOldInterceptor),
  };
}

export function writeResults(
  plan: ResultPlan,
  exchange: Exchange,
  start: () => Promise<unknown>,
  proceed: Proceed,
): unknown {
  const { writing, interceptors, wraps, first } = plan;
  const output = outputFor(exchange, writing);
  if (plan.mayCallOurs) written.add(exchange.context.getArgs());
  const isRehearsed = writing.onlyMoved && !!exchange.setup.differences;
  const isRehearsedHere = isRehearsed && !wraps?.includes(aroundOldInterceptor);
  const rehearsing = (result: unknown): unknown => {
    rehearseOutput(exchange, writing, result);
    return result;
  };
  const results = isRehearsedHere ? () => mapResults(start(), rehearsing) : start;
  const list = wraps ? interceptors.map((each, index) => wraps[index]?.(each, output) ?? each) : interceptors;
  return mapResults(
    first ? proceed(list, () => mapResults(results(), (result) => output[first](result))) : results(),
    (value) => output.finish(value, !first),
    (error) => {
      if (isRehearsed) rehearseException(exchange, writing, error);
      return withHiddenGone(error, writing, exchange.context);
    },
  );
}
