// The code behind each builder of `t`. Each function takes the site, and then the builder's arguments.

import { listKind, setKind } from './array.js';
import { int64Kind, uint64Kind } from './bigint.js';
import { jsonType } from './json.js';
import { type Kind } from './kind.js';
import { nullableKind } from './nullable.js';
import { recordKind } from './record.js';
import { intKind } from './scalars.js';
import { type LuxonClasses, luxonFor } from './time/luxon-hook.js';
import { type DateFormatSpec, type DateOptions, type DurationFormat } from './time/types.js';
import { type Site, type Type } from './type.js';

export { tupleKind as tuple } from './array.js';
export { encodedBytesKind as bytes } from './byte-encodings.js';
export { customKind as custom } from './custom.js';
export { decimalKind as decimal } from './decimal.js';
export { literalKind as literal } from './literal.js';
export { mapKind as map } from './map.js';
export { oneOfKind as oneOf } from './one-of.js';
export { rawKind as raw } from './raw.js';
export { delimitedKind as delimited } from './text.js';
export { declareUnion as union } from './union/declared.js';

export const int = (): Kind => intKind;
export const int64 = (): Kind => int64Kind;
export const uint64 = (): Kind => uint64Kind;
export const json = (site: Site): Kind => jsonType.kindAt(site);
export const nullable = (site: Site, type: Type): Kind => nullableKind(site.resolve(type));
export const array = (site: Site, type: Type): Kind => listKind(site.items.resolve(type));
export const set = (site: Site, type: Type): Kind => setKind(site.items.resolve(type));
export const record = (site: Site, type: Type): Kind => recordKind(site.resolve(type));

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
