// Decorators that say under which key a field travels, and when it does not.
import { type Scoped } from '../core/declare/profiles.js';
import { extend } from '../core/resolve/extensions.js';
import { keyless } from '../features/keyless/index.js';
import { omission } from '../features/omission.js';
import { fieldDecorator } from './define.js';
import { type FieldDecorator, type StrictDecorator } from './strict/decorator.js';

/** The options of `@JsonName`. */
export interface JsonNameOptions extends Scoped {
  /** More keys that are read. The first of all that is present wins. */
  aliases?: readonly (string | readonly string[])[];
}

/**
 * Gives the field its wire key, or a path of keys: `['attributes', 'title']`. Fields whose paths start alike share
 * an object, which is left out when it has no key. A `null` on the way makes a nullable field `null`, and is an
 * issue for any other.
 */
export function JsonName(name: string | readonly string[], options?: JsonNameOptions): FieldDecorator {
  const paths = [name, ...[options?.aliases ?? []].flat()].map((each) => [each].flat());
  const isWrong = paths.some((path) => !path.length || path.some((key) => typeof key !== 'string'));
  const [own, ...aliases] = paths.map((path) => path.join('.'));
  const facts = { name: own, aliases, paths: paths.some(({ length }) => length > 1) ? paths : undefined };
  const mistake = isWrong && 'takes strings, or lists of them, for the name and its aliases';
  return fieldDecorator('JsonName', facts, options, ['aliases'], mistake);
}

/** The field is neither written nor read. A storage profile still stores it. */
export function Omit(options?: Scoped): FieldDecorator {
  return fieldDecorator('Omit', { omit: true }, options);
}

/**
 * The field is left out when `null`, `''`, an empty collection, or an instance that writes no key. It must start
 * empty or unset. With `@Nullable`, only `null` is left out.
 */
export function OmitEmpty(options?: Scoped): FieldDecorator {
  extend({ omission });
  return fieldDecorator('OmitEmpty', { omitEmpty: true }, options);
}

/**
 * The field is left out when `null`, `''`, `0`, `0n` or `false`. An absent key is read as that zero, unless the
 * field is `@Optional`. It must start as zero or unset. With `@Nullable`, only `null` is left out.
 */
export function OmitZero(options?: Scoped): FieldDecorator {
  extend({ omission });
  return fieldDecorator('OmitZero', { omitZero: true }, options);
}

/** The field is written, and ignored in input. */
export function ReadOnly(options?: Scoped): FieldDecorator {
  return fieldDecorator('ReadOnly', { readOnly: true }, options);
}

/** The field is read, but never written and never quoted in an error. */
export function WriteOnly(options?: Scoped): FieldDecorator {
  return fieldDecorator('WriteOnly', { writeOnly: true }, options);
}

/**
 * The field is a record that takes the unknown keys, and writes them back last. It never takes a hidden or read-only
 * field's key.
 */
export function Rest(options?: Scoped): StrictDecorator<'object', Record<string, unknown>> {
  extend({ keyless });
  return fieldDecorator('Rest', { rest: true }, options);
}
