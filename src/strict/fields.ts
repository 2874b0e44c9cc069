// The types of the field decorators that say something of their property's type.
import type {
  Converter,
  DateFormatSpec,
  DateOptions,
  EmbeddedOptions,
  EnumMember,
  EnumOptions,
  EnumValues,
  FieldDecorator,
  FieldOptions,
  Infer,
  NullableOptions,
  Scoped,
  Type,
} from '../index.js';
import type { StrictDecorator } from './decorator.js';

/** A date of Luxon's, of Temporal's, or of a library such as Day.js. */
export type OtherDate =
  | { toJSDate(): Date }
  | { toDate(): Date }
  | { readonly epochNanoseconds: bigint }
  | { readonly calendarId: string }
  | { readonly nanosecond: number };

export interface FieldDecorators {
  Field(options?: FieldOptions): FieldDecorator;
  Field<const T extends Type>(type: T, options?: FieldOptions): StrictDecorator<'type', Infer<T>>;

  Optional(options?: Scoped): StrictDecorator<'value', undefined>;

  Nullable(options: NullableOptions & { empty: true }): FieldDecorator;
  Nullable(options?: NullableOptions): StrictDecorator<'value', null>;
  Nullable<const T extends Type>(
    type: T,
    options: NullableOptions & { empty: true },
  ): StrictDecorator<'type', Infer<T>>;
  Nullable<const T extends Type>(
    type: T,
    options?: NullableOptions,
  ): StrictDecorator<'type', Infer<T> | null>;

  Enum<const E extends EnumValues>(
    values: E,
    options?: EnumOptions<NoInfer<E>> & Scoped,
  ): StrictDecorator<'members', EnumMember<E>>;

  Embedded(options?: EmbeddedOptions): StrictDecorator<'object', object>;
  Embedded<const T extends Type>(type: T, options?: EmbeddedOptions): StrictDecorator<'type', Infer<T>>;

  Rest(options?: Scoped): StrictDecorator<'object', Record<string, unknown>>;

  DateFormat(
    format: DateFormatSpec,
    options?: DateOptions & Scoped,
  ): StrictDecorator<'items', Date | OtherDate>;

  AsString(options?: Scoped): StrictDecorator<'items', number | bigint | boolean | object>;

  JsonString(options?: Scoped): FieldDecorator;
  JsonString<const T extends Type>(type: T, options?: Scoped): StrictDecorator<'type', Infer<T>>;

  Cleaner(options?: Scoped): StrictDecorator<'text', string>;

  Convert<Value, Owner>(
    steps: Converter<Value, Owner> & Scoped,
    options?: Scoped,
  ): StrictDecorator<'parameter', Value>;
}
