// What an application may start with, but is told of.

import { readingOf } from './reading.js';
import { logger } from './refusal.js';
import type { Route } from './route.js';
import type { Setup } from './setup.js';

export const namesOf = (routes: readonly Route[]): string =>
  [...new Set(routes.map(({ name }) => name))].join(', ');

/** The option `contexts` that would cover these handlers too, as code. */
export function contextsFor(routes: readonly Route[]): string {
  return `['${[...new Set(['http', ...routes.map(({ context }) => context)])].join("', '")}']`;
}

export function warnAbout(routes: readonly Route[], setup: Setup): void {
  if (!setup.global || setup.gradual) return;
  const outside = setup.options.contexts ? [] : routes.filter(({ context }) => !setup.covers(context));
  if (outside.length) {
    logger.warn(
      `These handlers are not HTTP, so their input is not checked and their results hide nothing: ${namesOf(outside)}. Set \`contexts: ${contextsFor(outside)}\`, or \`contexts: ['http']\` if that is meant`,
    );
  }
  const generic = routes.filter(
    ({ context, isInherited, parameters }) =>
      isInherited &&
      setup.covers(context) &&
      parameters.some(
        (each) =>
          each.source === 'body' && each.designType === Object && !each.schema && !readingOf(each, setup),
      ),
  );
  if (generic.length) {
    logger.warn(
      `These inherited handlers get their body unread, since the compiler erases a type parameter: ${namesOf(generic)}. Make the base class in a function that is given the class, with @Body(new TagwirePipe(TheClass))`,
    );
  }
}
