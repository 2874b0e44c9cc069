// Temporal's dates and times. They go as text, since a `Date` would keep only their milliseconds.
import { type DateKind, deriveKind, FAILED, goLayout, type Kind, type Run } from '../../index.js';
import { isDate, refuseFinerThan, type TemporalKind } from '../../internal.js';
import { readCount, readDay, refusingZeroDate, wallClock } from './dates.js';
import type { Driver } from './drivers.js';
import { durationColumn } from './durations.js';
import { readString } from './scalars.js';

type TimeKind = TemporalKind & DateKind;

/** Of one width, so that it sorts by time. */
const SORTABLE = goLayout('2006-01-02T15:04:05.000000000Z07:00');

function readDate(kind: TimeKind, date: Date, driver: Driver, run: Run): unknown {
  if (kind.className === 'PlainDate') return readDay(kind.with({ format: 'date' }), date, driver, run);
  if (driver.name !== 'typeorm')
    return run.fail('type', `the driver gave a Date, which has no microseconds; ${driver.remedies.dates}`, {
      expected: 'date',
    });
  // TypeORM makes a Date of every such column, whatever its driver gives.
  const shown = kind.className.startsWith('Plain') ? wallClock(date) : date;
  return kind.decode(kind.fromMillis(shown.getTime()), run);
}

function instantWriter(kind: TimeKind, driver: Driver): Kind['encode'] {
  if (driver.name === 'sqlite') return kind.with({ format: SORTABLE, zone: 'UTC' }).encode;
  if (driver.name !== 'typeorm')
    return kind.with({ format: driver.name === 'mysql' ? 'sql' : 'rfc3339' }).encode;
  return (value, run) => {
    const instant = kind.toMillis(value, run);
    return instant === FAILED ? FAILED : new Date(instant);
  };
}

/** Refuses the digits that a time column would cut or round. */
function withinPrecision(kind: TemporalKind, encode: Kind['encode'], driver: Driver): Kind['encode'] {
  const { className, spec } = kind;
  const isTypeorm = driver.name === 'typeorm';
  const hasFormat =
    spec.format !== undefined || (spec.defaultFormat !== undefined && (isTypeorm || className === 'Instant'));
  // MySQL has no column for a duration, and no database has one for a zone.
  const isText =
    driver.name === 'sqlite' ||
    className === 'ZonedDateTime' ||
    (className === 'Duration' && driver.name === 'mysql');
  if (hasFormat || isText) return encode;
  // TypeORM reads a column that has a day as a `Date`.
  const unit =
    isTypeorm && (className === 'Instant' || className === 'PlainDateTime') ? 'millisecond' : 'microsecond';
  const remedy = isTypeorm
    ? "with dateFormat: 'iso' in columnTransformer"
    : "with @DateFormat('iso') in this profile";
  return (value, run) => {
    const data = encode(value, run);
    return data === FAILED ? FAILED : (refuseFinerThan(unit, value, remedy, run) ?? data);
  };
}

export function temporalColumn(given: TemporalKind, driver: Driver): Kind {
  const { className, spec } = given;
  if (className === 'Duration') {
    const column = durationColumn(given, driver);
    return deriveKind(column, { encode: withinPrecision(given, column.encode, driver) });
  }
  const isBareInstant = className === 'Instant' && (spec.format ?? spec.defaultFormat) === undefined;
  // The serializer's zone is for showing times, and must not move what is stored.
  const kind = (isBareInstant ? given.with({ defaultZone: driver.zone ?? 'UTC' }) : given) as TimeKind;
  const column = deriveKind(kind, {
    decode(data, run) {
      if (isDate(data)) return readDate(kind, data, driver, run);
      return (kind.wire === 'number' ? readCount : readString)(kind, data, driver, run);
    },
    encode: withinPrecision(kind, isBareInstant ? instantWriter(kind, driver) : kind.encode, driver),
  });
  return refusingZeroDate(column, driver);
}
