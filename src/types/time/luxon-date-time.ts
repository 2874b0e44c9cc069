// Luxon's `DateTime`. All that it needs comes with the class, so it imports no Luxon.
import type { DateTime } from 'luxon';
import { MINUTE } from './calendar.js';
import { type DateClass, formattedKind } from './formatted.js';
import { formatsOf, zoneOf } from './spec.js';
import type { DateKind, DateSpec } from './types.js';
import { findZone, type Zone } from './zone.js';

function dateTimeClass(dateTime: typeof DateTime, zone: Zone, locale?: string): DateClass<DateTime> {
  let luxonZone: unknown;
  return {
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
}

export function dateTimeKind(spec: DateSpec, dateTime: typeof DateTime): DateKind {
  const zone = zoneOf(spec);
  const formats = formatsOf(spec, spec.format ?? 'rfc3339');
  return formattedKind(dateTimeClass(dateTime, zone, spec.locale), spec, zone, formats);
}
