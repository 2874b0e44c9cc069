// Luxon's `DateTime`. All that it needs comes with the class, so it imports no Luxon.
import type { DateTime } from 'luxon';
import { MINUTE } from './calendar.js';
import { type DateClass, formattedKind } from './formatted.js';
import { formatsOf, zoneOf } from './spec.js';
import type { DateKind, DateSpec } from './types.js';
import { findZone } from './zone.js';

export function dateTimeKind(spec: DateSpec, dateTime: typeof DateTime): DateKind {
  const { locale } = spec;
  const zone = zoneOf(spec);
  let luxonZone: unknown;
  const type: DateClass<DateTime> = {
    name: 'DateTime',
    is: dateTime.isDateTime,
    toMillis: (value) => Math.floor(value.toMillis()),
    offsetOf: (value) => Math.round(value.offset * MINUTE),
    zoneOf: (value) => (value.zone.isUniversal ? undefined : findZone(value.zone.name)),
    build(ts, { zoneId }) {
      // `fromMillis` asks Intl for the offset, which costs more than all the rest. The constructor can be told it.
      if (luxonZone && zoneId === zone.id)
        return Reflect.construct(dateTime, [{ ts, zone: luxonZone, o: zone.offsetAt(ts) / MINUTE }]);
      const value = dateTime.fromMillis(ts, { zone: zoneId as string, locale });
      if (zoneId === zone.id && !value.isOffsetFixed && !locale) luxonZone = value.zone;
      return value;
    },
  };
  return formattedKind(type, spec, zone, formatsOf(spec, spec.format ?? 'rfc3339'));
}
