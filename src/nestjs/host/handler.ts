// One handler of one instance, as Nest runs it.
import type { ApplicationConfig } from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import type { Class } from '../../index.js';
import { registry } from '../../internal.js';
import { bindingOf } from '../binding.js';
import { during, type Exchange, httpRequestOf } from '../exchange.js';
import { ignoreUnparsedBody } from '../input/body-text.js';
import { isOurs } from '../input/own-pipes.js';
import type { HandlerContext } from '../options.js';
import { withHiddenGone } from '../output/exceptions.js';
import { type Proceed, planResults, type ResultPlan, writeResults } from '../output/results.js';
import { writingOf } from '../output/writing.js';
import { contextsOf, describeRoute, type Route } from '../route.js';
import { defaultSetup, type Setup } from '../setup.js';

/** A controller in the scope of a request is made, and asked about, for each request. */
const routes = new WeakMap<Class, WeakMap<object, Map<string | undefined, Route>>>();

/** Another library's transport counts as a microservice, whatever it calls itself. */
function contextOf(type: string | undefined, handler: object): HandlerContext {
  if (type === 'graphql' || type === 'ws') return type;
  return type === 'http' && contextsOf(handler).includes('http') ? type : 'rpc';
}

export class Handler {
  private readonly controller: Class;
  private readonly setup: Setup;
  /** By the list of interceptors, since each transport that serves the handler has its own. */
  private readonly plans = new Map<unknown[], { route: Route; results: ResultPlan | undefined }>();

  /** With no `moduleSetup`, the application has no `TagwireModule`. */
  constructor(
    instance: object,
    private readonly callback: object,
    private readonly moduleSetup: Setup | undefined,
    private readonly config: ApplicationConfig | undefined,
  ) {
    this.controller = instance.constructor as Class;
    this.setup = moduleSetup ?? defaultSetup();
  }

  /** Whether tagwire may have a part in its parameters. */
  mayRead(sharedPipes: readonly unknown[]): boolean {
    if (this.moduleSetup || sharedPipes.some(isOurs)) return true;
    return this.routeFor('rpc').parameters.some(
      ({ pipes, schema }) => pipes.some(isOurs) || bindingOf(schema),
    );
  }

  run(
    type: string | undefined,
    args: unknown[],
    interceptors: unknown[],
    next: () => Promise<unknown>,
    proceed: Proceed,
  ): unknown {
    let plan = this.plans.get(interceptors);
    if (!plan) {
      const route = { ...this.routeFor(type), interceptors };
      plan = { route, results: planResults(route, this.setup) };
      this.plans.set(interceptors, plan);
    }
    const exchange = this.exchangeFor(plan.route, type, args);
    const request = httpRequestOf(exchange);
    if (request && this.moduleSetup) ignoreUnparsedBody(request);
    const start = (): Promise<unknown> => during(exchange, next);
    // Until a class has a decorator of tagwire's, no result can hold one that has moved.
    const isIdle = !registry.decorated && plan.results?.writing.onlyMoved && !this.setup.differences;
    return plan.results && !isIdle
      ? writeResults(plan.results, exchange, start, proceed)
      : proceed(interceptors, start);
  }

  /** What to throw in place of a guard's exception. */
  refusedByGuard(type: string | undefined, args: unknown[], error: unknown): unknown {
    const route = this.routeFor(type);
    const writing = writingOf({ ...route, result: 'body' }, this.setup);
    return writing ? withHiddenGone(error, writing, this.exchangeFor(route, type, args).context) : error;
  }

  private exchangeFor(route: Route, type: string | undefined, args: unknown[]): Exchange {
    const context = new ExecutionContextHost(args, this.controller as never, this.callback as never);
    context.setType(type ?? 'http');
    return { context, setup: this.setup, route, config: this.config };
  }

  private routeFor(type: string | undefined): Route {
    const { controller, callback } = this;
    const byHandler = routes.get(controller) ?? new WeakMap<object, Map<string | undefined, Route>>();
    const byType = byHandler.get(callback) ?? new Map<string | undefined, Route>();
    const route = byType.get(type) ?? describeRoute(contextOf(type, callback), controller, callback);
    routes.set(controller, byHandler.set(callback, byType.set(type, route)));
    return route;
  }
}
