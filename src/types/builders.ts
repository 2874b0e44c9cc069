// The members of `t`.

import type { DateTime, Duration } from 'luxon';
import { RawJson } from '../core/json/raw.js';
import { type JsonValue } from '../core/json/values.js';
import { builderKinds as kinds } from './builder-names.js';
import { built } from './built.js';
import { type BytesEncoding } from './bytes.js';
import { type AnyClass, type Filled, type FillersOf } from './class-types.js';
import { type Codec } from './custom.js';
import { type DecimalOptions } from './decimal.js';
import { type EnumMember, type EnumOptions, type EnumValues } from './enum.js';
import { type Literal } from './literal.js';
import { type DateFormatSpec, type DateOptions, type DurationFormat } from './time/types.js';
import { type Infer, type Type, type TypeOf, type Variant } from './type.js';
import { type UnionOptions, type UnionType } from './union/declared.js';

/** A safe integer. */
export const int: TypeOf<number> = /* @__PURE__ */ built(kinds.int);

/** A signed 64-bit `bigint`, as a bare JSON number. It reads a string of digits too. */
export const int64: TypeOf<bigint> = /* @__PURE__ */ built(kinds.int64);

/** An unsigned 64-bit `bigint`, as a bare JSON number. It reads a string of digits too. */
export const uint64: TypeOf<bigint> = /* @__PURE__ */ built(kinds.uint64);

/** A decimal number that keeps its digits: a `string` as it was spelled, or an instance of the class `as`. */
export function decimal<T = string>(options?: DecimalOptions<T>): TypeOf<T> {
  return built(kinds.decimal, options as DecimalOptions<unknown>);
}

/** Any JSON value. */
export const json: TypeOf<JsonValue> = /* @__PURE__ */ built(kinds.json);

/** A `RawJson`, whose text goes from `parse` to `stringify` byte for byte. */
export const raw: TypeOf<RawJson> = /* @__PURE__ */ built(kinds.raw);

/** A `Uint8Array`, as base64 unless told otherwise. */
export function bytes(encoding: BytesEncoding = 'base64'): TypeOf<Uint8Array> {
  return built(kinds.bytes, encoding);
}

/** A `Date` in a format. */
export function date(format?: DateFormatSpec, options?: DateOptions): TypeOf<Date> {
  return { kindAt: (site) => site.dateKind(format, options) };
}

/** A Luxon `DateTime` in a format. It keeps the offset that it was read with. */
export function dateTime(format?: DateFormatSpec, options?: DateOptions): TypeOf<DateTime> {
  return built(kinds.dateTime, format, options);
}

/** A Luxon `Duration`, as ISO 8601 unless told otherwise. */
export function duration(format: DurationFormat = 'iso'): TypeOf<Duration> {
  return built(kinds.duration, format);
}

/** A member of a TypeScript enum, a `const` object or an array. */
function enumOf<const E extends EnumValues>(
  values: E,
  options?: EnumOptions<NoInfer<E>>,
): TypeOf<EnumMember<E>> {
  return { kindAt: (site) => site.enumKind(values, options as EnumOptions) };
}

export { enumOf as enum };

/** Exactly this string, number, boolean or `null`. It tells classes apart in `t.oneOf`. */
export function literal<const V extends Literal>(value: V): TypeOf<V> {
  return built(kinds.literal, value);
}

/** A type, or `null`. */
export function nullable<const T extends Type>(type: T): TypeOf<Infer<T> | null> {
  return built(kinds.nullable, type);
}

/** An array: the same as `[type]`. */
export function array<const T extends Type>(type: T): TypeOf<Infer<T>[]> {
  return built(kinds.array, type);
}

/** A `Set`, as an array. Repeats in input are merged, unless `@Check` has `uniqueItems`. */
export function set<const T extends Type>(type: T): TypeOf<Set<Infer<T>>> {
  return built(kinds.set, type);
}

/** An array of fixed length, with a type for each place. */
export function tuple<const T extends readonly Type[]>(
  ...types: T
): TypeOf<{ -readonly [Place in keyof T]: Infer<T[Place]> }> {
  return built(kinds.tuple, types);
}

/** A plain object whose keys are data. */
export function record<const T extends Type>(type: T): TypeOf<Record<string, Infer<T>>> {
  return built(kinds.record, type);
}

/** A `Map`, as an object. Its keys are strings, numbers, bigints or enums. */
export function map<const K extends Type, const V extends Type>(
  key: K,
  value: V,
): TypeOf<Map<Infer<K>, Infer<V>>> {
  return built(kinds.map, key, value);
}

/**
 * One of several classes or unions, chosen by the value under the key `tag`, which is written first. A class that is
 * listed under two tags writes the one that it was read with or that a field holds, and otherwise the first.
 */
export function union<const M extends Readonly<Record<string, Type>>, const F extends Type = never>(
  tag: string,
  members: M,
  options: UnionOptions<F> = {},
): TypeOf<Infer<M[keyof M]> | Infer<NoInfer<F>>> {
  const type: UnionType = {
    kindAt: (site) => site.memberKind(type, {}),
    declared: (host) => kinds.union(host, tag, members, options),
  };
  return type;
}

/**
 * The first type that fits. At most one is an array. Of two classes, one must require a key that the other lacks, or
 * they must differ in a `t.literal` field. An object with the keys of both is refused.
 */
export function oneOf<const T extends readonly Type[]>(...types: T): TypeOf<Infer<T[number]>> {
  return built(kinds.oneOf, types);
}

/** A generic class, with its result type named: `t.generic<Page<User>>(Page, { items: [User] })`. */
export function generic<Result extends object = never>(
  type: NoInfer<AnyClass<Result> | (() => AnyClass<Result>)>,
  fields: NoInfer<FillersOf<Result>>,
): TypeOf<Result>;
/** A class with the types of some fields filled in: `t.generic(Page, { items: [User] })`. */
export function generic<
  const C extends AnyClass | (() => AnyClass),
  const F extends { readonly [Key in keyof Infer<C>]?: Type },
>(type: C, fields: F & Record<Exclude<keyof F, keyof Infer<C>>, never>): TypeOf<Filled<Infer<C>, F>>;
export function generic(type: Type, fields: object): TypeOf<never> & { filled: [Type, Variant] } {
  const variant = { types: fields as Record<string, Type> };
  // `filled` lets a union or @Embedded reach the class.
  return { kindAt: (site) => site.memberKind(type, variant), filled: [type, variant] };
}

/** An array of scalars inside one string, such as `"a,b,c"`. No item may hold the separator. */
export function delimited<const T extends Type>(type: T, separator = ','): TypeOf<Infer<T>[]> {
  return built(kinds.delimited, type, separator);
}

/** A type of your own. `wireType` checks the input and gives the schema. */
export function custom<const W extends Type, T>(wireType: W, codec: Codec<T, Infer<W>>): TypeOf<T> {
  return built(kinds.custom, wireType, codec as Codec<unknown, unknown>);
}
