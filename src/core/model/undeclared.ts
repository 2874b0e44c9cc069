// What a user is told of properties that nothing declares.

import { takesParameters } from '../declare/registry.js';
import { type Class } from '../json/values.js';

export function undeclaredMessage(type: Class, properties: readonly string[]): string {
  const names = properties.map((property) => `${type.name}.${property}`);
  const which = names.length > 1 ? 'these properties. Give each' : 'this property. Give it';
  return (
    `${names.join(', ')}: nothing declares ${which} @ReadOnly() (sent, never set), @Field() (sent, and set by input) ` +
    `or @Omit(); or set fields: 'all'${takesParameters(type) ? ". A parameter property must move to the class's body" : ''}`
  );
}

/** `name = 'ApiError'` in a subclass of `Error` needs no decorator. It is written, and input does not set it. */
export const isErrorName = (type: Class, property: string): boolean =>
  property === 'name' && type.prototype instanceof Error;
