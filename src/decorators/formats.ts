// Decorators that say how a field's value is spelled.

import { type Converter } from '../core/declare/facts.js';
import { type Scoped } from '../core/declare/profiles.js';
import { extend } from '../core/resolve/extensions.js';
import { stepsExtension } from '../features/steps.js';
import { textFormats } from '../features/text-formats.js';
import { DATE_OPTIONS, type DateFormatSpec, type DateOptions } from '../types/time/types.js';
import { type Type } from '../types/type.js';
import { fieldDecorator, typedDecorator } from './define.js';
import { type Carried, type FieldDecorator, type StrictDecorator } from './strict/decorator.js';

/** What else `@DateFormat` applies to: Temporal's classes, and a date of Luxon's or of a library such as Day.js. */
export type OtherDate =
  | { toJSDate(): Date }
  | { toDate(): Date }
  | { readonly epochNanoseconds: bigint }
  | { readonly calendarId: string }
  | { readonly nanosecond: number }
  | { readonly nanoseconds: number };

/** The format of the field's dates: a named one such as `'unix'`, Luxon's tokens, or a `goLayout`. */
export function DateFormat(
  format: DateFormatSpec,
  options?: DateOptions & Scoped,
): StrictDecorator<'items', Date | OtherDate> {
  return fieldDecorator(
    'DateFormat',
    { date: { ...options, format } },
    options,
    DATE_OPTIONS,
    !format && 'needs a format',
  );
}

/**
 * The field's numbers or booleans travel inside strings: `"12345"`. For a decimal, use `t.decimal({ wire: 'string'
 * })`.
 */
export function AsString(options?: Scoped): StrictDecorator<'items', number | bigint | boolean | object> {
  extend({ textFormats });
  return fieldDecorator('AsString', { asString: true }, options);
}

/** The value travels as JSON text inside a string. */
export function JsonString(options?: Scoped): FieldDecorator;
/** A value of this type travels as JSON text inside a string. */
export function JsonString<const T extends Type>(
  type: T,
  options?: Scoped,
): StrictDecorator<'type', Carried<T>>;
export function JsonString(...parameters: unknown[]): FieldDecorator {
  extend({ textFormats });
  return typedDecorator('JsonString', parameters, () => ({ jsonString: true }));
}

/** Trims the field's strings on reading, before validation. */
export function Trim(options?: Scoped): StrictDecorator<'text', string> {
  extend({ textFormats });
  return fieldDecorator('Trim', { trim: true }, options);
}

/** Puts the field's strings in lower case on reading, before validation. */
export function Lowercase(options?: Scoped): StrictDecorator<'text', string> {
  extend({ textFormats });
  return fieldDecorator('Lowercase', { letterCase: 'lower' }, options);
}

/** Puts the field's strings in upper case on reading, before validation. */
export function Uppercase(options?: Scoped): StrictDecorator<'text', string> {
  extend({ textFormats });
  return fieldDecorator('Uppercase', { letterCase: 'upper' }, options);
}

/**
 * Your own steps around the field's type. To change the type on the wire, use `t.custom`. A field has one in each
 * profile, and `decode` must not return a promise.
 */
export function Convert<Value, Owner>(
  steps: Converter<Value, Owner> & Scoped,
  options?: Scoped,
): StrictDecorator<'parameter', Value> {
  extend({ steps: stepsExtension });
  const given = [steps?.encode, steps?.decode].filter((step) => step !== undefined);
  const mistake =
    (!given.length || given.some((step) => typeof step !== 'function')) &&
    'needs an encode or a decode function';
  return fieldDecorator(
    'Convert',
    { convert: steps as Converter },
    { ...steps, ...options },
    ['encode', 'decode'],
    mistake,
  );
}
