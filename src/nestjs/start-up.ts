// The mistakes that stop an application from starting.
import { ClassSerializerInterceptor, ValidationPipe } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { type Class, DefinitionError } from '../index.js';
import { decoratedProperties } from '../internal.js';
import { isA, isKnown, isModel } from './classes.js';
import { configured, isOurs } from './input/own-pipes.js';
import { readingOf } from './input/reading.js';
import { itemOf } from './migrate/array-pipes.js';
import { SERIALIZE, writingOf } from './output/writing.js';
import type { Parameter, Route } from './route.js';
import type { Setup } from './setup.js';
import { contextsFor, namesOf, warnAbout } from './warnings.js';

const READS_TWICE =
  'a ValidationPipe with `transform` would convert input a second time; remove it, since TagwireModule converts and runs the rules';
const WRITES_TWICE =
  'a ClassSerializerInterceptor would convert results a second time; remove it, since TagwireModule honours @Exclude, @Expose and @SerializeOptions';
const NO_TYPE =
  'a TagwirePipe has no type to read by, since the compiler recorded none; give it one, as in new TagwirePipe([Item])';
const NO_PICK = '@Serialize({ pick }) cannot act, since a GraphQL query picks its own fields; drop it';
const NO_RESULT =
  '@Serialize cannot act, since Nest does not send this result; drop it, or use @Res({ passthrough: true })';

const transforms = (pipe: unknown): boolean =>
  pipe instanceof ValidationPipe && !!Reflect.get(pipe, 'isTransformEnabled');
const serializes = (interceptor: unknown): boolean => isA(interceptor, ClassSerializerInterceptor);

function checkParameter(parameter: Parameter, setup: Setup): void {
  const { ownPipes, pipes, context } = parameter;
  for (const item of ownPipes.map((pipe) => setup.covers(context) && itemOf(pipe, parameter))) {
    if (item && setup.gradual) checkParameter(item, setup);
    const items = item && !setup.gradual && item.designType;
    if (!isModel(items) || !decoratedProperties(items).length) continue;
    throw new DefinitionError(
      `ParseArrayPipe would overlook the decorators of ${items.name}; use new TagwirePipe([${items.name}])`,
    );
  }
  const reading = readingOf(parameter, setup);
  if (!reading) {
    // A subclass may bring its type, and a parser or another schema does the work instead.
    const hasOnlyOurs =
      ownPipes.length && ownPipes.every(isOurs) && typeof configured(ownPipes) !== 'function';
    if (hasOnlyOurs && !parameter.schema && !isKnown(parameter.designType))
      throw new DefinitionError(NO_TYPE);
    return;
  }
  const { type, serializer, profile, options } = reading;
  const isTwice =
    !setup.gradual && context === 'http' && parameter.source !== 'custom' && parameter.source !== 'headers';
  if (
    isTwice &&
    !parameter.schema &&
    (typeof type !== 'function' || isModel(type)) &&
    pipes.some(transforms)
  ) {
    throw new DefinitionError(READS_TWICE);
  }
  if (typeof profile !== 'function') serializer.for(type, { ...options, profile, direction: 'input' });
}

function checkResult(route: Route, setup: Setup): void {
  if (route.result === 'other' && Reflect.hasMetadata(SERIALIZE, route.handler))
    throw new DefinitionError(NO_RESULT);
  const writing = writingOf(route, setup);
  if (!writing) return;
  if (writing.pick && route.context === 'graphql') throw new DefinitionError(NO_PICK);
  if (!setup.gradual && route.context === 'http' && route.interceptors.some(serializes))
    throw new DefinitionError(WRITES_TWICE);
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

function checkGlobals(config: ApplicationConfig, outside: readonly Route[]): void {
  const twice = [
    ...(config.getGlobalPipes().some(transforms) ? [READS_TWICE] : []),
    ...(config.getGlobalInterceptors().some(serializes) ? [WRITES_TWICE] : []),
  ].map((mistake) => `Among the global pipes and interceptors, ${mistake}`);
  if (!twice.length) return;
  const first = outside.length
    ? [`${namesOf(outside)} would then be left unchecked, so first set \`contexts: ${contextsFor(outside)}\``]
    : [];
  throw new DefinitionError([...twice, ...first, 'Or keep them all, with `gradual: true`'].join('\n'));
}

/** Throws a `DefinitionError` that lists every mistake, each with the handlers that it concerns. */
export function checkApplication(
  routes: readonly Route[],
  config: ApplicationConfig | undefined,
  setup: Setup,
): void {
  if (config && setup.covers('http') && !setup.gradual)
    checkGlobals(
      config,
      routes.filter(({ context }) => !setup.covers(context)),
    );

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
  warnAbout(routes, setup);
}
