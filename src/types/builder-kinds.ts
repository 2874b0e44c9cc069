// The code behind each builder of `t`.

import { listKind, setKind, tupleKind } from './array.js';
import { int64Kind, uint64Kind } from './bigint.js';
import { encodedBytesKind } from './byte-encodings.js';
import { type BytesEncoding } from './bytes.js';
import { type Codec, customKind } from './custom.js';
import { type DecimalOptions, decimalKind } from './decimal.js';
import { jsonType } from './json.js';
import { type Kind } from './kind.js';
import { type Literal, literalKind } from './literal.js';
import { mapKind } from './map.js';
import { nullableKind } from './nullable.js';
import { oneOfKind } from './one-of.js';
import { rawKind } from './raw.js';
import { recordKind } from './record.js';
import { intKind } from './scalars.js';
import { delimitedKind } from './text.js';
import { type LuxonClasses, luxonFor } from './time/luxon-hook.js';
import { type DateFormatSpec, type DateOptions, type DurationFormat } from './time/types.js';
import { type BuilderHost, type Site, type Type } from './type.js';
import { described } from './type-node.js';
import { type DeclaredUnion, declareUnion } from './union/declared.js';

export const int = (): Kind => intKind;

export const int64 = (): Kind => int64Kind;

export const uint64 = (): Kind => uint64Kind;

export const decimal = (site: Site, options?: DecimalOptions<unknown>): Kind =>
  described(decimalKind(options, site.isInStoredJson), { form: 'decimal' });

export const json = (site: Site): Kind => jsonType.kindAt(site);

export const raw = (site: Site): Kind => rawKind(() => site.runtimeKind);

export const bytes = (_: Site, encoding: BytesEncoding): Kind => encodedBytesKind(encoding);

export const dateTime = (
  site: Site,
  format?: DateFormatSpec,
  options?: DateOptions,
  luxon?: LuxonClasses,
): Kind => site.dateKind(format, options, (luxon ?? luxonFor('t.dateTime')).DateTime);

export const duration = (_: Site, format: DurationFormat, luxon?: LuxonClasses): Kind => {
  const adapter = luxonFor('t.duration');
  return adapter.durationKind(format, (luxon ?? adapter).Duration);
};

export const literal = (_: Site, value: Literal): Kind => literalKind(value);

export const nullable = (site: Site, type: Type): Kind => nullableKind(site.resolve(type));

export const array = (site: Site, type: Type): Kind => listKind(site.items.resolve(type));

export const set = (site: Site, type: Type): Kind => setKind(site.items.resolve(type));

export const tuple = (site: Site, types: readonly Type[]): Kind =>
  tupleKind(types.map((type) => site.items.resolve(type)));

export const record = (site: Site, type: Type): Kind => recordKind(site.resolve(type));

export const map = (site: Site, key: Type, value: Type): Kind =>
  mapKind(site.keys.resolve(key), site.resolve(value));

export const union = (_: BuilderHost, ...parameters: Parameters<typeof declareUnion>): DeclaredUnion =>
  declareUnion(...parameters);

export const oneOf = (site: Site, types: readonly Type[]): Kind =>
  oneOfKind(
    types.map((type) => site.resolve(type)),
    site,
  );

export const delimited = (site: Site, type: Type, separator: string): Kind =>
  delimitedKind(site.inText.resolve(type), separator);

export const custom = (site: Site, wireType: Type, codec: Codec<unknown, unknown>): Kind =>
  customKind(site.resolve(wireType), codec, site.profiles);
