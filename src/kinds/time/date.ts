import type { DateTime } from 'luxon';
import { tagOf } from '../../errors/describe.js';
import { MINUTE } from './calendar.js';
import { type DateClass, formattedKind } from './formatted.js';
import { formatsOf, zoneOf } from './spec.js';
import type { DateKind, DateSpec } from './types.js';
import { findZone, type Zone } from './zone.js';

const { getTime } = Date.prototype;

/** Whether a value is a `Date`, of this realm or another. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || (typeof value === 'object' && tagOf(value) === 'Date');
}

const DATE: DateClass<Date> = {
  name: 'Date',
  is: isDate,
  toMillis: (value) => getTime.call(value),
  build: (instant) => new Date(instant),
};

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

/** The kind of a `Date` or a `DateTime` in one format. */
export function dateKind(spec: DateSpec): DateKind {
  const { dateTime, format, locale } = spec;
  const zone = zoneOf(spec);
  if (!dateTime) return formattedKind(DATE, spec, zone, formatsOf(spec, format ?? 'iso'));
  return formattedKind(
    dateTimeClass(dateTime, zone, locale),
    spec,
    zone,
    formatsOf(spec, format ?? 'rfc3339'),
  );
}
