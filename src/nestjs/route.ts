// What Nest's decorators recorded about a handler.
import { type ApplicationConfig, MetadataScanner, type ModulesContainer } from '@nestjs/core';
import { type Class, recordedClass } from '../index.js';
import { settingsOf } from './input/own-pipes.js';
import type { HandlerContext } from './options.js';

/** gRPC is a microservice, but its .proto file decides what travels. */
export type Transport = HandlerContext | 'grpc';

/** Where a parameter comes from. A message's payload and a resolver's arguments are its `'body'`. */
export type Source = 'body' | 'query' | 'param' | 'headers' | 'custom' | 'item';

// The numbers are Nest's RouteParamtypes. The other transports share the first.
const SOURCES: Record<string, Source | undefined> = { 3: 'body', 4: 'query', 5: 'param' };
const RESPONSE_OR_NEXT = /^[12]:/;
const EVENT_HANDLER = 2;
const GRPC = 4;
const GRAPHQL_MARKS = ['graphql:resolver_type', 'graphql:resolve_property', 'graphql:resolve_reference'];

/** A parameter, as Nest describes it to pipes. */
export interface Argument {
  readonly type: string | number;
  readonly data?: unknown;
  readonly metatype?: unknown;
  readonly schema?: unknown;
}

interface RecordedArgument extends Omit<Argument, 'type'> {
  readonly index: number;
  readonly pipes?: unknown[];
}

export interface Parameter {
  readonly context: Transport;
  readonly source: Source;
  /** The member that it names, as in `@Query('page')`. */
  readonly name: string | undefined;
  readonly designType: unknown;
  /** Its Standard Schema. */
  readonly schema: unknown;
  /** Every pipe that it goes through, in order, each a class or an instance. */
  readonly pipes: readonly unknown[];
  /** Those that are given in its own decorator. */
  readonly ownPipes: readonly unknown[];
}

export interface Route {
  readonly context: Transport;
  readonly controller: Class;
  readonly handler: object;
  /** `Controller.method`, for messages. */
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly interceptors: readonly unknown[];
  readonly returnType: unknown;
  /** What becomes of its result: the answer, server-sent events, or nothing that tagwire may touch. */
  readonly result: 'body' | 'events' | 'other';
}

export function describeParameter(
  context: Transport,
  { type, data, metatype, schema }: Argument,
  sharedPipes: readonly unknown[],
  ownPipes: readonly unknown[],
): Parameter {
  const isHeaders = ownPipes.some((pipe) => settingsOf.get(pipe as object)?.readsHeaders);
  const usual = context === 'http' || `${type}` === '3' ? SOURCES[type] : undefined;
  const source = isHeaders ? 'headers' : (usual ?? 'custom');
  const name = usual && typeof data === 'string' && data ? data : undefined;
  const pipes = [...sharedPipes, ...ownPipes];
  return { context, source, name, designType: recordedClass(metatype), schema, pipes, ownPipes };
}

function methodNames(controller: Class): string[] {
  return new MetadataScanner().getAllMethodNames(controller.prototype);
}

/** The sorts of call that a method answers. */
export function transportsOf(handler: object): Transport[] {
  const has = (key: string): boolean => Reflect.hasMetadata(key, handler);
  const transports: Transport[] = [];
  if (has('path') && has('method')) transports.push('http');
  if (GRAPHQL_MARKS.some(has)) transports.push('graphql');
  if (has('microservices:handler_type'))
    transports.push(Reflect.getMetadata('microservices:transport', handler) === GRPC ? 'grpc' : 'rpc');
  if (has('websockets:message_mapping')) transports.push('ws');
  return transports;
}

/** What a decorator such as `@UsePipes` has bound to a handler and to its class. */
export function boundTo<T>({ controller, handler }: Pick<Route, 'controller' | 'handler'>, key: string): T[] {
  return [controller, handler].flatMap((owner) => Reflect.getMetadata(key, owner) ?? []);
}

/** A message handler with no decorated parameter gets the payload. */
function defaultArguments(context: Transport): Record<string, RecordedArgument> {
  if (context === 'rpc' || context === 'grpc') return { '3:0': { index: 0 } };
  return context === 'ws' ? { '3:1': { index: 1 } } : {};
}

export function describeRoute(
  context: Transport,
  controller: Class,
  handler: object,
  config?: ApplicationConfig,
): Route {
  const { prototype } = controller;
  // Tracing libraries hand Nest a wrapper, with the method's name and metadata.
  const name: string = Reflect.get(handler, 'name');
  const method =
    prototype[name] === handler
      ? name
      : (methodNames(controller).find((each) => prototype[each] === handler) ?? name);
  const types: unknown[] = Reflect.getMetadata('design:paramtypes', prototype, method) ?? [];
  // A method that a mixin has copied has its parameters on the class that `constructor` names.
  const own = (key: string): Record<string, RecordedArgument> | undefined =>
    Reflect.getMetadata(key, controller, method) ?? Reflect.getMetadata(key, prototype.constructor, method);
  const implied = Object.entries(defaultArguments(context)).filter(([, { index }]) => index < types.length);
  const recorded = Object.entries(own('__routeArguments__') ?? Object.fromEntries(implied));
  const sharedPipes = [
    ...(config?.getGlobalPipes() ?? []),
    ...(config?.getGlobalRequestPipes().map(({ metatype }) => metatype) ?? []),
    ...boundTo({ controller, handler }, '__pipes__'),
  ];
  const parameters = recorded.map(([key, { index, pipes = [], ...others }]) => {
    const argument = { ...others, type: key.split(':')[0] as string, metatype: types[index] };
    return describeParameter(context, argument, sharedPipes, pipes);
  });
  const answersItself = recorded.some(([key]) => RESPONSE_OR_NEXT.test(key));
  const mark = (key: string): unknown => Reflect.getMetadata(key, handler);
  const isOwnAnswer =
    (answersItself && !own('__responsePassthrough__')) || mark('__renderTemplate__') || mark('__redirect__');
  const isEvent = context === 'rpc' && mark('microservices:handler_type') === EVENT_HANDLER;
  const isUntouched = context === 'http' ? isOwnAnswer : isEvent;
  return {
    context,
    controller,
    handler,
    name: `${controller.name}.${method}`,
    parameters,
    interceptors: [
      ...(config?.getGlobalInterceptors() ?? []),
      ...(config?.getGlobalRequestInterceptors().map(({ metatype }) => metatype) ?? []),
      ...boundTo({ controller, handler }, '__interceptors__'),
    ],
    returnType: recordedClass(Reflect.getMetadata('design:returntype', prototype, method)),
    result: context === 'http' && mark('__sse__') ? 'events' : isUntouched ? 'other' : 'body',
  };
}

export function classesIn(modules: ModulesContainer, list: 'controllers' | 'providers'): Set<Class> {
  const wrappers = [...modules.values()].flatMap((module) => [...module[list].values()]);
  const made = wrappers.filter(({ inject, metatype }) => !inject && metatype?.prototype);
  return new Set(made.map(({ metatype }) => metatype as Class));
}

/** Every handler of an application, in any context. */
export function handlersOf(modules: ModulesContainer, config: ApplicationConfig): Route[] {
  const routesIn = (owners: Set<Class>, served: Transport[]): Route[] =>
    [...owners].flatMap((owner) =>
      methodNames(owner).flatMap((name) =>
        transportsOf(owner.prototype[name])
          .filter((context) => served.includes(context))
          .map((context) => describeRoute(context, owner, owner.prototype[name], config)),
      ),
    );
  return [
    ...routesIn(classesIn(modules, 'controllers'), ['http', 'rpc', 'grpc']),
    ...routesIn(classesIn(modules, 'providers'), ['graphql', 'ws']),
  ];
}
