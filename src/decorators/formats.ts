// Decorators that say how a field's value is spelled.

import type { Converter } from '../declare/facts.js';
import type { Scoped } from '../declare/profiles.js';
import type { StepInfo } from '../kinds/step-info.js';
import { DATE_OPTIONS, type DateFormatSpec, type DateOptions } from '../kinds/time/types.js';
import type { Type } from '../kinds/type.js';
import { type FieldDecorator, fieldDecorator, typedDecorator } from './define.js';

/** The format of the field's dates: a named one such as `'unix'`, Luxon's tokens, or a `goLayout`. */
export function DateFormat(format: DateFormatSpec, options?: DateOptions & Scoped): FieldDecorator {
  return fieldDecorator(
    'DateFormat',
    { date: { ...options, format } },
    options,
    DATE_OPTIONS,
    !format && 'needs a format',
  );
}

/** The field's numbers or booleans travel inside strings: `"12345"`. */
export function AsString(options?: Scoped): FieldDecorator {
  return fieldDecorator('AsString', { asString: true }, options);
}

/** The value travels as JSON text inside a string. */
export function JsonString(options?: Scoped): FieldDecorator;
/** A value of this type travels as JSON text inside a string. */
export function JsonString(type: Type, options?: Scoped): FieldDecorator;
export function JsonString(...parameters: unknown[]): FieldDecorator {
  return typedDecorator('JsonString', parameters, () => ({ jsonString: true }));
}

/** Trims the field's strings on reading, before validation. */
export function Trim(options?: Scoped): FieldDecorator {
  return fieldDecorator('Trim', { trim: true }, options);
}

/** Puts the field's strings in lower case on reading, before validation. */
export function Lowercase(options?: Scoped): FieldDecorator {
  return fieldDecorator('Lowercase', { letterCase: 'lower' }, options);
}

/** Puts the field's strings in upper case on reading, before validation. */
export function Uppercase(options?: Scoped): FieldDecorator {
  return fieldDecorator('Uppercase', { letterCase: 'upper' }, options);
}

/** Your own steps around the field's type. To change the type on the wire, use `t.custom`. */
export function Convert<Value, Owner>(
  steps: Converter<Value, Owner, StepInfo> & Scoped,
  options?: Scoped,
): FieldDecorator {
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
