// Nest runs an interceptor at one place, and tagwire needs two: next to the handler, and outside all the others.
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { concatMap, dematerialize, materialize, type Observable } from 'rxjs';
import type { Serializer } from '../../index.js';
import { ignoreUnparsedBody } from './body-text.js';
import { isA } from './classes.js';
import { currentExchange, type Exchange, exchanges } from './exchange.js';
import { Output } from './output.js';
import { describeRoute, INTERCEPTORS, type Route } from './route.js';
import { defaultSetup, type Setup } from './setup.js';
import { type Writing, writingOf } from './writing.js';

/** The options of a `TagwireInterceptor`. */
export interface TagwireInterceptorOptions {
  /** The serializer to write with, in place of `TagwireModule`'s. */
  serializer?: Serializer;
}

/** What is settled about a handler before its first request. */
export interface RoutePlan {
  readonly route: Route;
  /** Unset if tagwire does not write its results. */
  readonly writing: Writing | undefined;
  /** Whether no other interceptor can see its results, so that they go straight to text. */
  readonly alone: boolean;
}

const serializers = new WeakMap<object, Serializer>();

/** Maps each value in turn. An error waits for the values before it, which an event stream must still send. */
function mapInOrder(source: Observable<unknown>, step: (value: unknown) => unknown): Observable<unknown> {
  return source.pipe(
    materialize(),
    concatMap(async (notice) =>
      notice.kind === 'N' ? { kind: notice.kind, value: await step(notice.value) } : notice,
    ),
    dematerialize(),
  );
}

function proceed(exchange: Exchange, next: CallHandler): Observable<unknown> {
  return exchange.route.takesInput ? currentExchange.run(exchange, () => next.handle()) : next.handle();
}

/** Stands last on each handler. It keeps no state, since applications in one process may share a controller. */
const innermost: NestInterceptor = {
  intercept(context, next) {
    const exchange = exchanges.get(context);
    if (!exchange) return next.handle();
    return exchange.convert ? mapInOrder(proceed(exchange, next), exchange.convert) : proceed(exchange, next);
  },
};

export function addInnermost({ handler }: Route): void {
  const others = (Reflect.getMetadata(INTERCEPTORS, handler) ?? []).filter(
    (each: unknown) => each !== innermost,
  );
  Reflect.defineMetadata(INTERCEPTORS, [...others, innermost], handler);
}

export function planRoute(route: Route, setup: Setup, writesAnyway = setup.global): RoutePlan {
  const ours = route.interceptors.filter((each) => isA(each, TagwireInterceptor)) as object[];
  const writes = (writesAnyway || ours.length > 0) && route.result !== 'other';
  const own = ours.map((each) => serializers.get(each)).findLast(Boolean);
  return {
    route,
    writing: writes ? writingOf(route, setup, own) : undefined,
    alone: route.interceptors.every(
      (each) => each === innermost || each instanceof Outermost || ours.includes(each as object),
    ),
  };
}

function open(
  { route, writing, alone }: RoutePlan,
  setup: Setup,
  context: ExecutionContext,
  next: CallHandler,
): Observable<unknown> {
  const output = writing && new Output(context, route, writing);
  const hasInnermost = route.interceptors.includes(innermost);
  const direct = alone || !hasInnermost;
  const convert = output && !direct ? (result: unknown) => output.convert(result) : undefined;
  const exchange: Exchange = { context, setup, route, convert };
  exchanges.set(context, exchange);
  const results = hasInnermost ? next.handle() : proceed(exchange, next);
  return output ? mapInOrder(results, (value) => output.print(value, direct)) : results;
}

/** Finds the plan of the handler that a request is for. Controllers may inherit one handler. */
function planner(make: (context: ExecutionContext) => RoutePlan): (context: ExecutionContext) => RoutePlan {
  const byController = new WeakMap<object, Map<object, RoutePlan>>();
  return (context) => {
    const plans = byController.get(context.getClass()) ?? new Map<object, RoutePlan>();
    let plan = plans.get(context.getHandler());
    if (!plan) {
      plan = make(context);
      byController.set(context.getClass(), plans.set(context.getHandler(), plan));
    }
    return plan;
  };
}

/** The module's own interceptor, which stands first. */
export class Outermost implements NestInterceptor {
  private readonly planFor: (context: ExecutionContext) => RoutePlan;

  constructor(
    private readonly setup: Setup,
    describe: (context: ExecutionContext) => Route,
  ) {
    this.planFor = planner((context) => planRoute(describe(context), setup));
  }

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    // A handler of another sort may be called from within an HTTP request.
    if (context.getType() !== 'http') return currentExchange.run(undefined as never, () => next.handle());
    ignoreUnparsedBody(context.switchToHttp().getRequest());
    return open(this.planFor(context), this.setup, context, next);
  }
}

/** Writes the results of HTTP handlers. `TagwireModule` applies it everywhere, unless `global` is `false`. */
export class TagwireInterceptor implements NestInterceptor {
  private readonly planFor = planner((context) => {
    const route = describeRoute(context.getClass(), context.getHandler());
    return planRoute({ ...route, interceptors: [this, ...route.interceptors] }, defaultSetup());
  });

  /** With no options, it writes as `TagwireModule` is configured. */
  constructor({ serializer }: TagwireInterceptorOptions = {}) {
    if (serializer) serializers.set(this, serializer);
  }

  /** Nest calls this for each request. */
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (context.getType() !== 'http' || exchanges.has(context)) return next.handle();
    return open(this.planFor(context), defaultSetup(), context, next);
  }
}
