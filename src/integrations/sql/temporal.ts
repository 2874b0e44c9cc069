// Temporal's dates and times. They go as text, since a `Date` would keep only their milliseconds.
import { type DateKind, deriveKind, FAILED, type Kind, type Run } from '../../index.js';
import { isDate, type TemporalKind } from '../../internal.js';
import { readDay, refusingZeroDate, wallClock } from './dates.js';
import type { Driver } from './drivers.js';
import { durationColumn } from './durations.js';
import { readNumber, readString } from './scalars.js';

type TimeKind = TemporalKind & DateKind;

/** Of one width, so that it sorts by time. */
const SORTABLE = { goLayout: '2006-01-02T15:04:05.000000000Z07:00' };

/** PostgreSQL and MySQL would round, which can reach the next day, and MariaDB would cut. */
const toMicroseconds = (text: unknown): unknown =>
  typeof text === 'string' ? text.replace(/(?<=\.\d{6})\d+/, '') : text;

function readDate(kind: TimeKind, date: Date, driver: Driver, run: Run): unknown {
  if (kind.className === 'PlainDate') return readDay(kind.with({ format: 'date' }), date, driver, run);
  if (driver.name !== 'typeorm')
    return run.fail('type', `the driver gave a Date, which has no microseconds; ${driver.remedies.dates}`);
  // TypeORM makes a Date of every such column, whatever its driver gives.
  const shown = kind.className.startsWith('Plain') ? wallClock(date) : date;
  return kind.decode(kind.fromMillis(shown.getTime()), run);
}

function instantWriter(kind: TimeKind, driver: Driver): Kind['encode'] {
  if (driver.name === 'sqlite') return kind.with({ format: SORTABLE, zone: 'UTC' }).encode;
  if (driver.name === 'typeorm') {
    return (value, run) => {
      const instant = kind.toMillis(value, run);
      return instant === FAILED ? FAILED : new Date(instant);
    };
  }
  const stamp = kind.with({ format: driver.name === 'mysql' ? 'sql' : 'rfc3339' });
  return (value, run) => {
    const text = stamp.encode(value, run);
    if (text === FAILED) return FAILED;
    if (driver.name === 'mysql' && `${stamp.decode(text, run)}` !== `${value}`)
      return run.fail(
        'range',
        "the zone's clocks show this time twice, so it would come back changed; set zone: 'UTC' in sqlProfile",
      );
    return toMicroseconds(text);
  };
}

function writerFor(kind: TimeKind, driver: Driver): Kind['encode'] {
  const { className, spec } = kind;
  // No time column keeps a zone, so a ZonedDateTime is text unless it is given a format.
  if (spec.format !== undefined || className === 'ZonedDateTime') return kind.encode;
  if (className === 'Instant')
    return spec.defaultFormat === undefined ? instantWriter(kind, driver) : kind.encode;
  return driver.name === 'sqlite' ? kind.encode : (value, run) => toMicroseconds(kind.encode(value, run));
}

export function temporalColumn(given: TemporalKind, driver: Driver): Kind {
  if (given.className === 'Duration') return durationColumn(given, driver);
  const { className, spec } = given;
  const isBareInstant = className === 'Instant' && (spec.format ?? spec.defaultFormat) === undefined;
  // The serializer's zone is for showing times, and must not move what is stored.
  const kind = (isBareInstant ? given.with({ defaultZone: driver.zone ?? 'UTC' }) : given) as TimeKind;
  const column = deriveKind(kind, {
    decode(data, run) {
      if (isDate(data)) return readDate(kind, data, driver, run);
      return (kind.wire === 'number' ? readNumber : readString)(kind, data, driver, run);
    },
    encode: writerFor(kind, driver),
  });
  return refusingZeroDate(column, driver);
}
