import type { DateTime, Duration } from 'luxon';
import type { RawJson } from '../json/raw.js';
import type { JsonValue } from '../json/values.js';
import { listKind, setKind, tupleKind } from './array.js';
import { int64Kind, uint64Kind } from './bigint.js';
import { type BytesEncoding, bytesKind } from './bytes.js';
import type { AnyClass, Filled, FillersOf } from './class-types.js';
import { type Codec, customKind } from './custom.js';
import { type DecimalOptions, decimalKind } from './decimal.js';
import type { EnumMember, EnumOptions, EnumValues } from './enum.js';
import { jsonType } from './json.js';
import { type Literal, literalKind } from './literal.js';
import { mapKind } from './map.js';
import { nullableKind } from './nullable.js';
import { oneOfKind } from './one-of.js';
import { rawKind } from './raw.js';
import { recordType } from './record.js';
import { intKind } from './scalars.js';
import { delimitedKind } from './text.js';
import { type LuxonClasses, luxonFor } from './time/luxon-hook.js';
import type { DateFormatSpec, DateOptions, DurationFormat } from './time/types.js';
import type { Infer, Type, TypeOf } from './type.js';
import { described } from './type-node.js';
import { declaredUnionKind, declareUnion, type UnionOptions } from './union/declared.js';

/** The builders of the types that a constructor or `[type]` cannot say. */
export interface Builders {
  /** A safe integer. */
  readonly int: TypeOf<number>;
  /** A signed 64-bit `bigint`, as a bare JSON number. It reads a string of digits too. */
  readonly int64: TypeOf<bigint>;
  /** An unsigned 64-bit `bigint`, as a bare JSON number. It reads a string of digits too. */
  readonly uint64: TypeOf<bigint>;
  /** A decimal number that keeps its digits: a `string` as it was spelled, or an instance of the class `as`. */
  decimal<T = string>(options?: DecimalOptions<T>): TypeOf<T>;
  /** Any JSON value. */
  readonly json: TypeOf<JsonValue>;
  /** A `RawJson`, whose text goes from `parse` to `stringify` byte for byte. */
  readonly raw: TypeOf<RawJson>;
  /** A `Uint8Array`, as base64 unless told otherwise. */
  bytes(encoding?: BytesEncoding): TypeOf<Uint8Array>;
  /** A `Date` in a format. */
  date(format?: DateFormatSpec, options?: DateOptions): TypeOf<Date>;
  /** A Luxon `DateTime` in a format. It keeps the offset that it was read with. */
  dateTime(format?: DateFormatSpec, options?: DateOptions): TypeOf<DateTime>;
  /** A Luxon `Duration`, as ISO 8601 unless told otherwise. */
  duration(format?: DurationFormat): TypeOf<Duration>;
  /** A member of a TypeScript enum, a `const` object or an array. */
  enum<const E extends EnumValues>(values: E, options?: EnumOptions<NoInfer<E>>): TypeOf<EnumMember<E>>;
  /** Exactly this string, number, boolean or `null`. It tells classes apart in `t.oneOf`. */
  literal<const V extends Literal>(value: V): TypeOf<V>;
  /** A type, or `null`. */
  nullable<const T extends Type>(type: T): TypeOf<Infer<T> | null>;
  /** An array: the same as `[type]`. */
  array<const T extends Type>(type: T): TypeOf<Infer<T>[]>;
  /** A `Set`, as an array. */
  set<const T extends Type>(type: T): TypeOf<Set<Infer<T>>>;
  /** An array of fixed length, with a type for each place. */
  tuple<const T extends readonly Type[]>(
    ...types: T
  ): TypeOf<{ -readonly [Place in keyof T]: Infer<T[Place]> }>;
  /** A plain object whose keys are data. */
  record<const T extends Type>(type: T): TypeOf<Record<string, Infer<T>>>;
  /** A `Map`, as an object. Its keys are strings, numbers, bigints or enums. */
  map<const K extends Type, const V extends Type>(key: K, value: V): TypeOf<Map<Infer<K>, Infer<V>>>;
  /** One of several classes or unions, chosen by the value under the key `tag`, which is written first. */
  union<const M extends Readonly<Record<string, Type>>, const F extends Type = never>(
    tag: string,
    members: M,
    options?: UnionOptions<F>,
  ): TypeOf<Infer<M[keyof M]> | Infer<NoInfer<F>>>;
  /** The first type that fits. At most one is an array, and each class must require a key that the others lack. */
  oneOf<const T extends readonly Type[]>(...types: T): TypeOf<Infer<T[number]>>;
  /** A generic class, with its result type named: `t.generic<Page<User>>(Page, { items: [User] })`. */
  generic<Result extends object = never>(
    type: NoInfer<AnyClass<Result> | (() => AnyClass<Result>)>,
    fields: NoInfer<FillersOf<Result>>,
  ): TypeOf<Result>;
  /** A class with the types of some fields filled in: `t.generic(Page, { items: [User] })`. */
  generic<
    const C extends AnyClass | (() => AnyClass),
    const F extends { readonly [Key in keyof Infer<C>]?: Type },
  >(type: C, fields: F & Record<Exclude<keyof F, keyof Infer<C>>, never>): TypeOf<Filled<Infer<C>, F>>;
  /** An array of scalars inside one string, such as `"a,b,c"`. */
  delimited<const T extends Type>(type: T, separator?: string): TypeOf<Infer<T>[]>;
  /** A type of your own. `wireType` checks the input and gives the schema. */
  custom<const W extends Type, T>(wireType: W, codec: Codec<T, Infer<W>>): TypeOf<T>;
}

/** The builders, making dates with the given classes in place of the installed ones: each of Luxon's builds has its own. */
export function buildersFor(classes?: LuxonClasses): Builders {
  const of = (kindAt: TypeOf<never>['kindAt']): TypeOf<never> => ({ kindAt });
  return {
    int: of(() => intKind),
    int64: of(() => int64Kind),
    uint64: of(() => uint64Kind),
    decimal: (options) =>
      of((site) => described(decimalKind(options, site.isInStoredJson), { form: 'decimal' })),
    json: jsonType,
    raw: of((site) => rawKind(() => site.runtimeKind)),
    bytes: (encoding = 'base64') => of(() => described(bytesKind(encoding), { form: 'bytes' })),
    date: (format, options) => of((site) => site.dateKind(format, options)),
    dateTime: (format, options) =>
      of((site) => site.dateKind(format, options, (classes ?? luxonFor('t.dateTime')).DateTime)),
    duration: (format = 'iso') =>
      of(() => {
        const luxon = luxonFor('t.duration');
        return luxon.durationKind(format, (classes ?? luxon).Duration);
      }),
    enum: (values, options) => of((site) => site.enumKind(values, options as EnumOptions)),
    nullable: (type) => of((site) => nullableKind(site.resolve(type))),
    array: (type) => of((site) => listKind(site.items.resolve(type))),
    set: (type) => of((site) => setKind(site.items.resolve(type))),
    tuple: (...types) => of((site) => tupleKind(types.map((type) => site.items.resolve(type)))),
    record: recordType,
    map: (key, value) => of((site) => mapKind(site.keys.resolve(key), site.resolve(value))),
    literal: (value) => of(() => literalKind(value)),
    union(tag, members, options = {}) {
      const declared = () => declareUnion(tag, members, options);
      // `declared` lets another union or @Embedded reach the members.
      return { ...of((site) => declaredUnionKind(declared(), site)), declared };
    },
    oneOf: (...types) =>
      of((site) =>
        oneOfKind(
          types.map((type) => site.resolve(type)),
          site,
        ),
      ),
    generic(type: Type, fields: object) {
      const variant = { types: fields as Record<string, Type> };
      // `filled` lets a union or @Embedded reach the class.
      return { ...of((site) => site.memberKind(type, variant)), filled: [type, variant] };
    },
    delimited: (type, separator = ',') => of((site) => delimitedKind(site.inText.resolve(type), separator)),
    custom: (wireType, codec) =>
      of((site) => customKind(site.resolve(wireType), codec as Codec<unknown, unknown>, site.profiles)),
  };
}

/** Builders of types: `t.int64`, `t.map(String, User)`, `t.union('type', { ... })` and the rest. */
export const t: Builders = buildersFor();
