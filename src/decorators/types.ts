// Decorators that say what a field is.

import { type Scoped } from '../core/declare/profiles.js';
import { extend } from '../core/resolve/extensions.js';
import { keyless } from '../features/keyless/index.js';
import { omission } from '../features/omission.js';
import { ENUM_OPTIONS, type EnumMember, type EnumOptions, type EnumValues } from '../types/enum.js';
import { type Type } from '../types/type.js';
import { fieldDecorator, typedDecorator } from './define.js';
import { type Carried, type FieldDecorator, type StrictDecorator } from './strict/decorator.js';

/** The options of `@Field`. */
export interface FieldOptions extends Scoped {
  /**
   * Values in input that count as an absent key, such as `[null, '']`. In a patch they unset an optional field, and
   * give any other its initial value.
   */
  absent?: readonly (string | number | boolean | null)[];
  /** An instance of a subclass with fields of its own is refused, or with `'cut'` written as the declared class. */
  subclasses?: 'refuse' | 'cut';
  /** What the field means, for the schema. */
  description?: string;
  /** A sample of its wire value, for the schema. */
  example?: unknown;
  /** Marks it as deprecated in the schema. */
  deprecated?: boolean;
}

/** The options of `@Nullable`. */
export interface NullableOptions extends Scoped, Pick<FieldOptions, 'absent'> {
  /** Reads `null` as an empty string, array, map or bytes, and writes an empty string as `null`. */
  empty?: boolean;
}

/** The options of `@Embedded`. */
export interface EmbeddedOptions extends Scoped {
  /** Goes before each key, so that one class can be embedded twice. */
  prefix?: string;
}

/** Declares a field and its type: `@Field(String)`, `@Field([Item])`, `@Field(t.int64)`. */
export function Field<const T extends Type>(
  type: T,
  options?: FieldOptions,
): StrictDecorator<'type', Carried<T>>;
/** Declares a field, whose type comes from the compiler or from its initial value. */
export function Field(options?: FieldOptions): FieldDecorator;
export function Field(...parameters: unknown[]): FieldDecorator {
  const known = ['absent', 'subclasses', 'description', 'example', 'deprecated'];
  return typedDecorator<FieldOptions>('Field', parameters, ({ profile, except, ...notes }) => notes, known);
}

/**
 * The key may be absent, and `null` is not written. With `@Nullable`, absent, `null` and a value are three states.
 */
export function Optional(options?: Scoped): StrictDecorator<'value', undefined> {
  return fieldDecorator('Optional', { optional: true, required: false }, options);
}

/** The key must be present, although a parent's decorator, another profile's or an initial value lets it be absent. */
export function Required(options?: Scoped): FieldDecorator {
  return fieldDecorator('Required', { optional: false, required: true }, options);
}

/** The field is of this type, and `null` is read as its empty value. */
export function Nullable<const T extends Type>(
  type: T,
  options: NullableOptions & { empty: true },
): StrictDecorator<'type', Carried<T>>;
/** The field is of this type, or `null`. */
export function Nullable<const T extends Type>(
  type: T,
  options?: NullableOptions,
): StrictDecorator<'type', Carried<T> | null>;
/** `null` is read as the field's empty value. */
export function Nullable(options: NullableOptions & { empty: true }): FieldDecorator;
/** The field may be `null`. */
export function Nullable(options?: NullableOptions): StrictDecorator<'value', null>;
export function Nullable(...parameters: unknown[]): FieldDecorator {
  extend({ omission });
  return typedDecorator<NullableOptions>(
    'Nullable',
    parameters,
    ({ empty, absent }) => ({ nullable: true, nullIsEmpty: empty, ...(absent && { absent }) }),
    ['empty', 'absent'],
  );
}

/** The field holds members of an enum. A numeric enum travels by member name, a string enum by value. */
export function Enum<const E extends EnumValues>(
  values: E,
  options?: EnumOptions<NoInfer<E>> & Scoped,
): StrictDecorator<'members', EnumMember<E>> {
  const { profile, except, ...own } = options ?? {};
  const facts = { enum: { values, options: own as EnumOptions } };
  return fieldDecorator('Enum', facts, options, ENUM_OPTIONS);
}

/** Flattens the object's fields into its parent. */
export function Embedded(options?: EmbeddedOptions): StrictDecorator<'object', object>;
/**
 * Flattens the fields of this class, or of a tagged union's member, into the parent. In a clash, the shallowest
 * field wins. A union reserves the keys of all its members, and takes neither `prefix` nor the `naming` of the
 * parent's class. An embedded class's `toJSON()` is not called.
 */
export function Embedded<const T extends Type>(
  type: T,
  options?: EmbeddedOptions,
): StrictDecorator<'type', Carried<T>>;
export function Embedded(...parameters: unknown[]): FieldDecorator {
  extend({ keyless });
  return typedDecorator<EmbeddedOptions>(
    'Embedded',
    parameters,
    ({ prefix = '' }) => ({ embedded: { prefix } }),
    ['prefix'],
  );
}
