import { decorate, type FieldDecorator, serializer } from 'tagwire';

/** A new instance with some properties set. They are not type-checked, so a test can give wrong ones. */
export const make = <T extends object>(type: new () => T, properties: object = {}): T =>
  Object.assign(new type(), properties);

/** The properties that hold a value. Whether an unset field is an own key depends on the compiler's target. */
export const setOn = (instance: object): any =>
  Object.fromEntries(Object.entries(instance).filter(([, value]) => value !== undefined));

/** A class with one field, `x`, for tables of decorators. */
export const holder = (...decorators: FieldDecorator[]): (new () => any) =>
  decorate(class Holder {}, { x: decorators });

export const readX = (type, x, options?) => serializer.fromJSON(type as new () => any, { x }, options).x;
export const writeX = (type, x, options?) => serializer.toJSON(make<object>(type, { x }), options).x;

/** What is written for what was read from `data`. */
export const rewritten = (type, data, options = {}) =>
  serializer.toJSON(serializer.fromJSON(type, data, options), { ...options, type });

/** Freezes data all the way down, so that a change to it throws. */
export function frozen<T>(data: T): T {
  if (typeof data === 'object' && data) Object.values(Object.freeze(data)).forEach(frozen);
  return data;
}
