// One handler of one instance, as Nest runs it.
import type { NestInterceptor } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import type { Class } from '../../index.js';
import { memoized } from '../classes.js';
import { type Exchange, exchanges, httpRequestOf } from '../exchange.js';
import { ignoreUnparsedBody } from '../input/body-text.js';
import { isOurs } from '../input/own-pipes.js';
import { isOwnSchema } from '../models.js';
import type { Proceed, Start } from '../output/answer.js';
import { isBareInterceptor, isSchemaInterceptor, type Writing } from '../output/writing.js';
import { defaultPolicy, type Policy } from '../policy.js';
import { describeRoute, type Route, transportsOf } from '../route.js';
import { BYPASSED } from './parameters.js';

type Interceptors = readonly unknown[];

interface Plan {
  readonly route: Route;
  readonly policy: Policy;
  readonly writing: Writing | undefined;
  /** Those that run. */
  readonly interceptors: NestInterceptor[];
}

/** The module's global interceptor. It is taken out of each list, so it runs only if Nest goes round the patches. */
export const BYPASS_ALARM: NestInterceptor = {
  intercept(): never {
    throw new Error(BYPASSED);
  },
};

/** By its arguments, each call that has interceptors. Nest gives them all the same array. */
export const calls: WeakMap<object, Plan> = new WeakMap();

/** A controller in the scope of a request is made, and asked about, for each request. */
const routesOf = memoized((_controller: Class) => memoized((_callback: object) => new Map<unknown, Route>()));

export class Handler {
  readonly policy: Policy;
  /** By the list of interceptors, since each transport that serves the handler has its own. */
  private readonly plans = new Map<object, Plan>();

  /** With no `modulePolicy`, the application has no `TagwireModule`. */
  constructor(
    private readonly controller: Class,
    private readonly callback: object,
    private readonly modulePolicy: Policy | undefined,
    private readonly config: ApplicationConfig | undefined,
  ) {
    this.policy = modulePolicy ?? defaultPolicy();
  }

  /** Whether tagwire may have a part in its parameters. */
  mayRead(sharedPipes: readonly unknown[]): boolean {
    if (this.modulePolicy || sharedPipes.some(isOurs)) return true;
    const { parameters } = this.routeFor('rpc');
    return parameters.some(({ pipes, schema }) => pipes.some(isOurs) || isOwnSchema(schema));
  }

  run(
    type: string | undefined,
    args: unknown[],
    given: Interceptors,
    next: Start,
    proceed: Proceed,
  ): unknown {
    const plan = this.plans.get(given) ?? this.planFor(type, given);
    const { route, writing, interceptors, policy } = plan;
    const exchange = this.exchangeFor(route, type, args);
    const request = httpRequestOf(exchange);
    if (request && this.modulePolicy) ignoreUnparsedBody(request);
    if (interceptors.length) calls.set(args, plan);
    const start = (): Promise<unknown> => exchanges.during(exchange, next);
    const answer = writing && policy.answerTo(exchange, writing);
    return answer ? answer.run(interceptors, start, proceed) : proceed(interceptors, start);
  }

  /** Throws a guard's exception, with nothing left to hide. */
  async refuse(type: string | undefined, args: unknown[], error: unknown): Promise<never> {
    const route = this.routeFor(type);
    const writing = this.policy.writingOf({ ...route, result: 'body' });
    const answer = writing && this.policy.answerTo(this.exchangeFor(route, type, args), writing);
    throw answer ? await answer.safeException(error) : error;
  }

  private planFor(type: string | undefined, given: Interceptors): Plan {
    const { policy } = this;
    const route = { ...this.routeFor(type), interceptors: given };
    const writing = policy.writingOf(route);
    const isReplaced = (each: object): boolean =>
      (isSchemaInterceptor(each) && isOwnSchema(writing?.nestOptions.schema)) || !!writing?.replaces?.(each);
    const runs = (each: object): boolean =>
      each !== BYPASS_ALARM && !isBareInterceptor(each) && (route.result === 'other' || !isReplaced(each));
    const interceptors = (given as NestInterceptor[]).filter(runs);
    const plan = { route, policy, writing, interceptors };
    this.plans.set(given, plan);
    return plan;
  }

  private exchangeFor(route: Route, type: string | undefined, args: unknown[]): Exchange {
    const context = new ExecutionContextHost(args, this.controller as never, this.callback as never);
    context.setType(type ?? 'http');
    return { context, setup: this.policy.setup, route, config: this.config };
  }

  /** Another library's transport counts as a microservice, whatever it calls itself. */
  private routeFor(type: string | undefined): Route {
    const { controller, callback } = this;
    const byType = routesOf(controller)(callback);
    let route = byType.get(type);
    if (!route) {
      const served = transportsOf(callback);
      const named = type === 'graphql' || type === 'ws' || (type === 'http' && served.includes(type));
      route = describeRoute(named ? type : served.includes('grpc') ? 'grpc' : 'rpc', controller, callback);
      byType.set(type, route);
    }
    return route;
  }
}
