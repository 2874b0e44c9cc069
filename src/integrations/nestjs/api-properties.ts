// What @nestjs/swagger's decorators recorded about properties. Reading it needs no import of that package.
import type { Class } from '../../index.js';
import { ancestry } from './classes.js';

export type ApiOptions = Record<string, unknown>;

export const API_PROPERTY = 'swagger/apiModelProperties';
export const API_PROPERTIES = 'swagger/apiModelPropertiesArray';
export const API_HIDDEN = 'swagger/apiModelPropertyHidden';
/** The static method that the Nest CLI's swagger plugin adds to a class. */
const API_FACTORY = '_OPENAPI_METADATA_FACTORY';

/** What `@ApiProperty` and the Nest CLI's plugin say of each property. */
export function apiProperties(type: Class): Map<string, ApiOptions> {
  const found = new Map<string, ApiOptions>();
  for (const owner of ancestry(type).filter((each) => Object.hasOwn(each, API_FACTORY))) {
    for (const entry of Object.entries<ApiOptions>(Reflect.get(owner, API_FACTORY).call(owner)))
      found.set(...entry);
  }
  const listed: string[] = Reflect.getMetadata(API_PROPERTIES, type.prototype) ?? [];
  for (const property of listed.map((key) => key.slice(1))) {
    found.set(property, {
      ...found.get(property),
      ...Reflect.getMetadata(API_PROPERTY, type.prototype, property),
    });
  }
  return found;
}

export function isHiddenFromApi(type: Class, property: string): boolean {
  return !!Reflect.getMetadata(API_HIDDEN, type.prototype, property);
}
