// The types of the field decorators that say something of their property's type.
import type {
  CheckOptions,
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

/** What else `@DateFormat` applies to: Temporal's classes, and a date of Luxon's or of a library such as Day.js. */
export type OtherDate =
  | { toJSDate(): Date }
  | { toDate(): Date }
  | { readonly epochNanoseconds: bigint }
  | { readonly calendarId: string }
  | { readonly nanosecond: number }
  | { readonly nanoseconds: number };

/** `Infer`, with short cuts for a list and an arrow, which are new to the compiler at each use. */
type Carried<T> = T extends readonly [infer Item]
  ? Carried<Item>[]
  : T extends (() => infer Later extends object)
    ? Infer<Later>
    : Infer<T>;

type WithRule<Keyword> = Keyword extends keyof CheckOptions
  ? CheckOptions & Required<Pick<CheckOptions, Keyword>>
  : never;

export interface FieldDecorators {
  Field<const T extends Type>(type: T, options?: FieldOptions): StrictDecorator<'type', Carried<T>>;
  Field(options?: FieldOptions): FieldDecorator;

  Optional(options?: Scoped): StrictDecorator<'value', undefined>;

  Nullable<const T extends Type>(
    type: T,
    options: NullableOptions & { empty: true },
  ): StrictDecorator<'type', Carried<T>>;
  Nullable<const T extends Type>(
    type: T,
    options?: NullableOptions,
  ): StrictDecorator<'type', Carried<T> | null>;
  Nullable(options: NullableOptions & { empty: true }): FieldDecorator;
  Nullable(options?: NullableOptions): StrictDecorator<'value', null>;

  Enum<const E extends EnumValues>(
    values: E,
    options?: EnumOptions<NoInfer<E>> & Scoped,
  ): StrictDecorator<'members', EnumMember<E>>;

  Embedded(options?: EmbeddedOptions): StrictDecorator<'object', object>;
  Embedded<const T extends Type>(type: T, options?: EmbeddedOptions): StrictDecorator<'type', Carried<T>>;

  Rest(options?: Scoped): StrictDecorator<'object', Record<string, unknown>>;

  DateFormat(
    format: DateFormatSpec,
    options?: DateOptions & Scoped,
  ): StrictDecorator<'items', Date | OtherDate>;

  AsString(options?: Scoped): StrictDecorator<'items', number | bigint | boolean | object>;

  JsonString(options?: Scoped): FieldDecorator;
  JsonString<const T extends Type>(type: T, options?: Scoped): StrictDecorator<'type', Carried<T>>;

  Cleaner(options?: Scoped): StrictDecorator<'text', string>;

  // An object may travel as a string or a number, and a string may be a decimal.
  Check(
    rules: WithRule<'minItems' | 'maxItems'>,
    options?: Scoped,
  ): StrictDecorator<'list', readonly unknown[] | ReadonlySet<unknown>>;
  Check(
    rules: WithRule<'minLength' | 'maxLength' | 'pattern'>,
    options?: Scoped,
  ): StrictDecorator<'items', string | object>;
  Check(rules: CheckOptions, options?: Scoped): StrictDecorator<'items', number | bigint | string | object>;

  Convert<Value, Owner>(
    steps: Converter<Value, Owner> & Scoped,
    options?: Scoped,
  ): StrictDecorator<'parameter', Value>;
}
