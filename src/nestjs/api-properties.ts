// What @nestjs/swagger's decorators recorded about properties. Reading it needs no import of that package.
import type { Class } from '../index.js';
import { ancestry } from '../internal.js';

export type ApiOptions = Record<string, unknown>;

const API_PROPERTY = 'swagger/apiModelProperties';
const API_PROPERTIES = 'swagger/apiModelPropertiesArray';
const API_HIDDEN = 'swagger/apiModelPropertyHidden';
/** The static method that the Nest CLI's swagger plugin adds to a class. */
const API_FACTORY = '_OPENAPI_METADATA_FACTORY';

/** What the Nest CLI's plugin says of each property: arguments for `@ApiProperty`, which Nest has yet to apply. */
function inferredProperties(type: Class): [string, ApiOptions][] {
  return ancestry(type)
    .filter((owner) => Object.hasOwn(owner, API_FACTORY))
    .flatMap((owner) => Object.entries<ApiOptions>(Reflect.get(owner, API_FACTORY).call(owner)));
}

/** What `@ApiProperty` recorded of each property. */
function recordedProperties({ prototype }: Class): [string, ApiOptions][] {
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

/** Gives a mapped class the notes of its source, and hides what that hides of `known`. Gives the noted properties. */
export function copyApiProperties(
  target: Class,
  source: Class,
  keep: (property: string) => boolean,
  isPartial: boolean,
  known: readonly string[],
): string[] {
  const { prototype } = target;
  const changes = isPartial && { required: false, default: undefined };
  const mapped = (notes: [string, ApiOptions][]): [string, ApiOptions][] =>
    notes.filter(([property]) => keep(property)).map(([key, note]) => [key, { ...note, ...changes }]);
  // The plugin is asked late, since under SWC it is loaded after the classes.
  const earlier: (() => object) | undefined = Reflect.get(target, API_FACTORY);
  Reflect.set(target, API_FACTORY, () => ({
    ...earlier?.(),
    ...Object.fromEntries(mapped(inferredProperties(source))),
  }));
  const notes = new Map([...recordedProperties(target), ...mapped(recordedProperties(source))]);
  for (const [property, note] of notes) Reflect.defineMetadata(API_PROPERTY, note, prototype, property);
  if (notes.size)
    Reflect.defineMetadata(
      API_PROPERTIES,
      [...notes.keys()].map((key) => `:${key}`),
      prototype,
    );
  for (const property of [...known, ...notes.keys()])
    if (isHiddenFromApi(source, property)) Reflect.defineMetadata(API_HIDDEN, true, prototype, property);
  return mapped(recordedProperties(source)).map(([property]) => property);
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
