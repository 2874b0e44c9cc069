// The mistakes that stop an application from starting.
import { ClassSerializerInterceptor, ParseArrayPipe, ValidationPipe } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { type Class, DefinitionError } from '../../index.js';
import { decoratedProperties, isA, isModel } from './classes.js';
import { planRoute } from './interceptor.js';
import { readingOf } from './pipe.js';
import type { Parameter, Route } from './route.js';
import type { Setup } from './setup.js';

const READS_TWICE =
  'a ValidationPipe with `transform` would convert input a second time; remove it, since TagwireModule converts and runs the rules';
const WRITES_TWICE =
  'a ClassSerializerInterceptor would convert results a second time; remove it, since TagwireModule honours @Exclude, @Expose and @SerializeOptions';

const transforms = (pipe: unknown): boolean =>
  pipe instanceof ValidationPipe && !!Reflect.get(pipe, 'isTransformEnabled');
const serializes = (interceptor: unknown): boolean => isA(interceptor, ClassSerializerInterceptor);

function checkParameter(parameter: Parameter, setup: Setup): void {
  for (const pipe of setup.global ? parameter.ownPipes : []) {
    const items: unknown = pipe instanceof ParseArrayPipe && Reflect.get(pipe, 'options')?.items;
    if (!isModel(items) || !decoratedProperties(items).length) continue;
    throw new DefinitionError(
      `ParseArrayPipe would overlook the decorators of ${items.name}; use new TagwirePipe([${items.name}])`,
    );
  }
  const reading = readingOf(parameter, setup);
  if (!reading) return;
  const { type, serializer, profile, options } = reading;
  if (typeof type !== 'function' || isModel(type)) {
    if (parameter.pipes.some(transforms)) throw new DefinitionError(READS_TWICE);
  }
  if (typeof profile !== 'function') serializer.for(type, { ...options, profile, direction: 'input' });
}

function checkResult(route: Route, setup: Setup): void {
  const { writing } = planRoute(route, setup);
  if (!writing) return;
  if (route.interceptors.some(serializes)) throw new DefinitionError(WRITES_TWICE);
  const documented = Object.values<{ type?: unknown }>(
    Reflect.getMetadata('swagger/apiResponse', route.handler) ?? {},
  );
  const mentioned = [route.returnType, ...documented.map(({ type }) => type)].filter(
    (type): type is Class => isModel(type) && decoratedProperties(type).length > 0,
  );
  // With no class to check, the profile still has to exist.
  for (const type of [writing.type ?? String, ...mentioned]) {
    for (const profile of writing.profiles) {
      writing.serializer.for(type, { ...writing.options, profile, direction: 'output' });
    }
  }
}

/** Throws a `DefinitionError` that lists every mistake, each with the handlers that it concerns. */
export function checkApplication(routes: readonly Route[], config: ApplicationConfig, setup: Setup): void {
  const twice = [
    ...(config.getGlobalPipes().some(transforms) ? [READS_TWICE] : []),
    ...(config.getGlobalInterceptors().some(serializes) ? [WRITES_TWICE] : []),
  ];
  if (setup.global && twice.length) {
    throw new DefinitionError(
      twice.map((mistake) => `Among the global pipes and interceptors, ${mistake}`).join('\n'),
    );
  }

  const handlersByMistake = new Map<string, Set<string>>();
  for (const route of routes) {
    const checks = route.parameters.map((parameter) => () => checkParameter(parameter, setup));
    for (const check of [...checks, () => checkResult(route, setup)]) {
      try {
        check();
      } catch (error) {
        if (!(error instanceof DefinitionError)) throw error;
        for (const mistake of error.message.split('\n')) {
          handlersByMistake.set(
            mistake,
            (handlersByMistake.get(mistake) ?? new Set<string>()).add(route.name),
          );
        }
      }
    }
  }
  const lines = [...handlersByMistake].map(([mistake, names]) => `${mistake} (in ${[...names].join(', ')})`);
  if (lines.length) throw new DefinitionError(lines.join('\n'));
}
