// What an application may start with, but is told of.

import type { Class } from '../index.js';
import { isModel } from './classes.js';
import { type Reading, readingOf } from './input/reading.js';
import { logger } from './input/refusal.js';
import { shapeOf } from './models.js';
import type { Parameter, Route } from './route.js';
import type { Setup } from './setup.js';

export const namesOf = (routes: readonly Route[]): string =>
  [...new Set(routes.map(({ name }) => name))].join(', ');

/** The option `contexts` that would cover these handlers too, as code. */
export function contextsFor(routes: readonly Route[]): string {
  return `['${[...new Set(['http', ...routes.map(({ context }) => context)])].join("', '")}']`;
}

function outsideContexts(routes: readonly Route[], setup: Setup): string | undefined {
  const outside = setup.options.contexts ? [] : routes.filter(({ context }) => !setup.covers(context));
  if (!outside.length) return undefined;
  const remedy = `Set \`contexts: ${contextsFor(outside)}\`, or \`contexts: ['http']\` if that is meant`;
  return `These handlers are not HTTP, so tagwire neither checks their input nor hides anything in their results: ${namesOf(outside)}. ${remedy}`;
}

function erasedBodies(routes: readonly Route[], setup: Setup): string | undefined {
  const isErased = (parameter: Parameter): boolean =>
    parameter.source === 'body' &&
    parameter.designType === Object &&
    !parameter.schema &&
    !readingOf(parameter, setup);
  const generic = routes.filter(
    ({ context, isInherited, parameters }) =>
      isInherited && setup.covers(context) && parameters.some(isErased),
  );
  if (!generic.length) return undefined;
  const remedy =
    'Make the base class in a function that is given the class, with @Body(new TagwirePipe(TheClass))';
  return `These inherited handlers get their body unread, since the compiler erases a type parameter: ${namesOf(generic)}. ${remedy}`;
}

function readsNothing({ type, serializer, profile, options }: Reading): boolean {
  if (!isModel(type) || typeof profile === 'function') return false;
  return shapeOf(serializer, type, { ...options, profile, direction: 'input' })?.fields.length === 0;
}

function emptyClasses(routes: readonly Route[], setup: Setup): string | undefined {
  const empty = routes.flatMap(({ name, parameters, context }) =>
    parameters
      .map((parameter) => (context === 'graphql' ? undefined : readingOf(parameter, setup)))
      .flatMap((reading) =>
        reading && readsNothing(reading) ? `${(reading.type as Class).name} (in ${name})` : [],
      ),
  );
  if (!empty.length) return undefined;
  return `These classes have no field to read, so they get nothing of what is sent: ${empty.join(', ')}. Declare each field with a decorator, such as @Field(String)`;
}

export function warnAbout(routes: readonly Route[], setup: Setup): void {
  const checks =
    setup.global && !setup.gradual ? [outsideContexts, erasedBodies, emptyClasses] : [emptyClasses];
  for (const check of checks) {
    const warning = check(routes, setup);
    if (warning) logger.warn(warning);
  }
}
