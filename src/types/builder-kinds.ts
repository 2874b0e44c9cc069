// The kind behind each builder of `t`. The serializer holds this table, and the builders only name a row of it, so a
// module that declares classes brings none of this code into a bundle.
import { listKind, setKind, tupleKind } from './array.js';
import { int64Kind, uint64Kind } from './bigint.js';
import { type BytesEncoding, bytesKind } from './bytes.js';
import { type Codec, customKind } from './custom.js';
import { type DecimalOptions, decimalKind } from './decimal.js';
import { jsonType } from './json.js';
import type { Kind } from './kind.js';
import { type Literal, literalKind } from './literal.js';
import { mapKind } from './map.js';
import { nullableKind } from './nullable.js';
import { oneOfKind } from './one-of.js';
import { rawKind } from './raw.js';
import { recordKind } from './record.js';
import { intKind } from './scalars.js';
import { delimitedKind } from './text.js';
import { type LuxonClasses, luxonFor } from './time/luxon-hook.js';
import type { DateFormatSpec, DateOptions, DurationFormat } from './time/types.js';
import type { Site, Type } from './type.js';
import { described } from './type-node.js';
import { declaredUnionKind, declareUnion } from './union/declared.js';

const KINDS = {
  int: () => intKind,
  int64: () => int64Kind,
  uint64: () => uint64Kind,
  decimal: (site: Site, options?: DecimalOptions<unknown>) =>
    described(decimalKind(options, site.isInStoredJson), { form: 'decimal' }),
  json: jsonType.kindAt,
  raw: (site: Site) => rawKind(() => site.runtimeKind),
  bytes: (_: Site, encoding: BytesEncoding) => described(bytesKind(encoding), { form: 'bytes' }),
  dateTime: (site: Site, format?: DateFormatSpec, options?: DateOptions, luxon?: LuxonClasses) =>
    site.dateKind(format, options, (luxon ?? luxonFor('t.dateTime')).DateTime),
  duration(_: Site, format: DurationFormat, luxon?: LuxonClasses) {
    const adapter = luxonFor('t.duration');
    return adapter.durationKind(format, (luxon ?? adapter).Duration);
  },
  literal: (_: Site, value: Literal) => literalKind(value),
  nullable: (site: Site, type: Type) => nullableKind(site.resolve(type)),
  array: (site: Site, type: Type) => listKind(site.items.resolve(type)),
  set: (site: Site, type: Type) => setKind(site.items.resolve(type)),
  tuple: (site: Site, types: readonly Type[]) => tupleKind(types.map((type) => site.items.resolve(type))),
  record: (site: Site, type: Type) => recordKind(site.resolve(type)),
  map: (site: Site, key: Type, value: Type) => mapKind(site.keys.resolve(key), site.resolve(value)),
  union: (site: Site, ...union: Parameters<typeof declareUnion>) =>
    declaredUnionKind(declareUnion(...union), site),
  oneOf(site: Site, types: readonly Type[]) {
    const members = types.map((type) => site.resolve(type));
    return oneOfKind(members, site);
  },
  delimited: (site: Site, type: Type, separator: string) =>
    delimitedKind(site.inText.resolve(type), separator),
  custom: (site: Site, wireType: Type, codec: Codec<unknown, unknown>) =>
    customKind(site.resolve(wireType), codec, site.profiles),
};

export type BuilderName = keyof typeof KINDS;

/** What a row of the table takes after the site. */
export type BuilderParameters<Name extends BuilderName> =
  Parameters<(typeof KINDS)[Name]> extends [Site, ...infer Rest] ? Rest : [];

export function builderKind(site: Site, name: string, parameters: readonly unknown[]): Kind {
  const make = KINDS[name as BuilderName] as (site: Site, ...parameters: unknown[]) => Kind;
  return make(site, ...parameters);
}
