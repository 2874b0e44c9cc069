// What Nest's decorators recorded about a handler.
import type { Paramtype } from '@nestjs/common';
import { type ApplicationConfig, MetadataScanner, type ModulesContainer } from '@nestjs/core';
import { type Class, recordedClass } from '../../index.js';

export const INTERCEPTORS = '__interceptors__';
const PIPES = '__pipes__';

// The numbers of Nest's RouteParamtypes.
const SOURCES: Record<string, Paramtype | undefined> = { 3: 'body', 4: 'query', 5: 'param' };
const RESPONSE_OR_NEXT = /^[12]:/;

interface RecordedArgument {
  index: number;
  data?: string;
  pipes?: unknown[];
  schema?: unknown;
}

/** A `@Body`, `@Query` or `@Param`. */
export interface Parameter {
  readonly source: Paramtype;
  /** The member that it names, as in `@Query('page')`. */
  readonly name: string | undefined;
  readonly designType: unknown;
  /** Whether it has a Standard Schema, which another pipe runs. */
  readonly hasSchema: boolean;
  /** Every pipe that it goes through, in order, each a class or an instance. */
  readonly pipes: readonly unknown[];
  /** Those that are given in its own decorator. */
  readonly ownPipes: readonly unknown[];
}

export interface Route {
  readonly controller: Class;
  readonly handler: object;
  /** `Controller.method`, for messages. */
  readonly name: string;
  readonly parameters: readonly Parameter[];
  /** Whether pipes may run for it. */
  readonly takesInput: boolean;
  readonly interceptors: readonly unknown[];
  readonly returnType: unknown;
  /** What becomes of its result: the body, server-sent events, or nothing that tagwire may touch. */
  readonly result: 'body' | 'events' | 'other';
}

function methodNames(controller: Class): string[] {
  return new MetadataScanner().getAllMethodNames(controller.prototype);
}

export function describeRoute(controller: Class, handler: object, config?: ApplicationConfig): Route {
  const { prototype } = controller;
  // Tracing libraries hand Nest a wrapper, with the method's name and metadata.
  const method =
    methodNames(controller).find((name) => prototype[name] === handler) ?? Reflect.get(handler, 'name');
  const bound = (key: string): unknown[] =>
    [controller, handler].flatMap((owner) => Reflect.getMetadata(key, owner) ?? []);
  const types: unknown[] = Reflect.getMetadata('design:paramtypes', prototype, method) ?? [];
  const recorded = Object.entries<RecordedArgument>(
    Reflect.getMetadata('__routeArguments__', controller, method) ?? {},
  );
  const parameters = recorded.flatMap(([key, { index, data, pipes = [], schema }]): Parameter[] => {
    const source = SOURCES[key.split(':')[0] ?? ''];
    if (!source) return [];
    const all = [...(config?.getGlobalPipes() ?? []), ...bound(PIPES), ...pipes];
    const name = data || undefined;
    return [
      {
        source,
        name,
        designType: recordedClass(types[index]),
        hasSchema: !!schema,
        pipes: all,
        ownPipes: pipes,
      },
    ];
  });
  const answersItself =
    recorded.some(([key]) => RESPONSE_OR_NEXT.test(key)) &&
    !Reflect.getMetadata('__responsePassthrough__', controller, method);
  const has = (key: string): boolean => !!Reflect.getMetadata(key, handler);
  const untouched = answersItself || has('__renderTemplate__') || has('__redirect__');
  return {
    controller,
    handler,
    name: `${controller.name}.${method}`,
    parameters,
    takesInput: parameters.length > 0 || !(method in prototype),
    interceptors: [
      ...(config?.getGlobalInterceptors() ?? []),
      ...(config?.getGlobalRequestInterceptors().map(({ metatype }) => metatype) ?? []),
      ...bound(INTERCEPTORS),
    ],
    returnType: recordedClass(Reflect.getMetadata('design:returntype', prototype, method)),
    result: has('__sse__') ? 'events' : untouched ? 'other' : 'body',
  };
}

/** Every HTTP handler of an application. */
export function routesOf(modules: ModulesContainer, config: ApplicationConfig): Route[] {
  const controllers = [...modules.values()].flatMap((module) => [...module.controllers.values()]);
  return [...new Set(controllers.map(({ metatype }) => metatype as Class))].flatMap((controller) =>
    methodNames(controller)
      .map((name) => controller.prototype[name])
      .filter((handler) => Reflect.hasMetadata('path', handler) && Reflect.hasMetadata('method', handler))
      .map((handler) => describeRoute(controller, handler, config)),
  );
}
