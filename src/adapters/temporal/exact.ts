// `Instant` and `ZonedDateTime`: the classes that name a point in time.
import type { DateKind } from '../../index.js';
import {
  type DateClass,
  type DateReading,
  type DateSpec,
  type Format,
  findZone,
  formattedKind,
  fractionOf,
  MINUTE,
  nanosOf,
  UTC,
  writeOffset,
  type Zone,
  zoneOf,
} from '../../internal.js';
import { fineFormats, withCalendarNote } from './formats.js';
import type { Classes, Instant, ZonedDateTime } from './namespace.js';

const IN_BRACKETS = '\\[!?[A-Za-z0-9_/:+-]+\\]';
const WITH_ZONE = new RegExp(`^([^[]+)${IN_BRACKETS}$`);

const POINT_IN_TIME = {
  toMillis: (value: Instant): number => value.epochMilliseconds,
  fractionOf: (value: Instant): string => fractionOf(value.epochNanoseconds),
};

export function instantKind({ Instant }: Classes, spec: DateSpec): DateKind {
  const type: DateClass<Instant> = {
    ...POINT_IN_TIME,
    name: 'Temporal.Instant',
    is: (value) => value instanceof Instant,
    build: (millis, { fraction }) => new Instant(nanosOf(millis, fraction)),
  };
  const formats = fineFormats(spec, spec.format ?? spec.defaultFormat ?? 'rfc3339');
  return formattedKind(type, spec, zoneOf(spec), formats);
}

/** Temporal's offsets have no seconds. The instant is the same without them. */
function temporalId(id: string | number): string {
  return typeof id === 'string' ? id : writeOffset(id * MINUTE, ':');
}

/** Dates take `UTC` for an offset, but Temporal tells it from `+00:00`. */
function named(zone: Zone): Zone {
  return zone.id === 0 ? { ...zone, id: 'UTC' } : zone;
}

/** RFC 3339, and then the zone in brackets if it has a name, as RFC 9557 has it. */
function bracketedFormat({ ZonedDateTime }: Classes, spec: DateSpec, stamp: Format): Format {
  // The zone in brackets stands in for an offset.
  const [local] = fineFormats({ ...spec, needsOffset: false }, 'rfc3339');
  function readWithZone(text: string, reading: DateReading): number {
    try {
      const value = ZonedDateTime.from(text);
      // Of a skipped time with no offset, this gives another instant; of a repeated one, the same.
      const earlier = ZonedDateTime.from(text, { disambiguation: 'earlier' });
      if (earlier.epochNanoseconds !== value.epochNanoseconds && !reading.movesSkipped) return NaN;
      reading.zoneId = value.timeZoneId;
      reading.fraction = fractionOf(value.epochNanoseconds);
      return value.epochMilliseconds;
    } catch {
      // There is no such zone, or it had another offset at that time.
      return NaN;
    }
  }
  const [bare, zoned] = [stamp, local].map(({ input }) => `${input?.pattern}`.slice(1, -1));
  const pattern = `^(?:${bare}|${zoned}${IN_BRACKETS})$`;
  return withCalendarNote({
    name: 'rfc9557',
    offsetStep: MINUTE,
    input: { pattern },
    output: { pattern },
    write(instant, offset, zone, fraction) {
      if (typeof zone.id !== 'string') return stamp.write(instant, offset, zone, fraction);
      return `${new ZonedDateTime(nanosOf(instant, fraction), zone.id)}`;
    },
    read(text: string, reading) {
      const beforeZone = WITH_ZONE.exec(text)?.[1];
      // Temporal alone would take a leap second, and more spellings than dates do.
      const instant = beforeZone
        ? local.read(beforeZone, { ...reading, zone: UTC })
        : stamp.read(text, reading);
      return beforeZone && !Number.isNaN(instant) ? readWithZone(text, reading) : instant;
    },
  });
}

export function zonedKind(classes: Classes, spec: DateSpec): DateKind {
  const { ZonedDateTime } = classes;
  const zone = named(zoneOf(spec));
  const type: DateClass<ZonedDateTime> = {
    ...POINT_IN_TIME,
    name: 'Temporal.ZonedDateTime',
    is: (value) => value instanceof ZonedDateTime,
    offsetOf: (value) => value.offsetNanoseconds / 1e6,
    zoneOf({ timeZoneId }) {
      const own = /^[+-]/.test(timeZoneId) ? undefined : findZone(timeZoneId);
      return own && named(own);
    },
    build: (millis, { fraction, zoneId }) => new ZonedDateTime(nanosOf(millis, fraction), temporalId(zoneId)),
  };
  const written = spec.format ?? spec.defaultFormat;
  const [first, ...others] = fineFormats(spec, written ?? 'rfc3339');
  const formats = [written ? first : bracketedFormat(classes, spec, first), ...others];
  return formattedKind(type, spec, zone, formats);
}
