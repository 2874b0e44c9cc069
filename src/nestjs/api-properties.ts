// What @nestjs/swagger's decorators recorded about properties. Reading it needs no import of that package.
import type { Class } from '../index.js';
import { ancestry } from '../internal.js';

export type ApiOptions = Record<string, unknown>;

export const API_PROPERTY = 'swagger/apiModelProperties';
export const API_PROPERTIES = 'swagger/apiModelPropertiesArray';
export const API_HIDDEN = 'swagger/apiModelPropertyHidden';
/** The static method that the Nest CLI's swagger plugin adds to a class. */
export const API_FACTORY = '_OPENAPI_METADATA_FACTORY';

/** What the Nest CLI's plugin says of each property: arguments for `@ApiProperty`, which Nest has yet to apply. */
export function inferredProperties(type: Class): [string, ApiOptions][] {
  return ancestry(type)
    .filter((owner) => Object.hasOwn(owner, API_FACTORY))
    .flatMap((owner) => Object.entries<ApiOptions>(Reflect.get(owner, API_FACTORY).call(owner)));
}

/** What `@ApiProperty` recorded of each property. */
export function recordedProperties({ prototype }: Class): [string, ApiOptions][] {
  const listed: string[] = Reflect.getMetadata(API_PROPERTIES, prototype) ?? [];
  return listed
    .map((key) => key.slice(1))
    .map((property) => [property, Reflect.getMetadata(API_PROPERTY, prototype, property)]);
}

/** What the two say together. */
export function apiProperties(type: Class): Map<string, ApiOptions> {
  const found = new Map(inferredProperties(type));
  for (const [property, options] of recordedProperties(type))
    found.set(property, { ...found.get(property), ...options });
  return found;
}

export function isHiddenFromApi(type: Class, property: string): boolean {
  return !!Reflect.getMetadata(API_HIDDEN, type.prototype, property);
}

/** The type in an option of swagger's, which is lazy if it is a function that is named after the option. */
export function typeIn({ type }: { type?: unknown }): unknown {
  return typeof type === 'function' && (!type.prototype || type.name === 'type') ? type() : type;
}

/** What `@ApiResponse` and its kin recorded, by status. The Nest CLI's plugin adds them too. */
export function declaredResponses(route: {
  controller: Class;
  handler: object;
}): Record<string, { type?: unknown; isArray?: boolean; nullable?: boolean } | undefined> {
  const responsesOf = (owner: object): object => Reflect.getMetadata('swagger/apiResponse', owner);
  return { ...responsesOf(route.controller), ...responsesOf(route.handler) };
}
