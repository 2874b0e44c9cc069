// Date columns. Drivers turn a value with no offset into a `Date` in the machine's zone, which must not show.
import { type DateFormatSpec, type DateKind, deriveKind, FAILED, type Kind, type Run } from '../../index.js';
import {
  DAY,
  dateKind,
  findZone,
  instantOf,
  instantToStore,
  isDate,
  UTC,
  type Zone,
} from '../../internal.js';
import type { Driver } from './drivers.js';
import { readLong, readNumber, readString } from './scalars.js';

const ZERO_DAY = Date.UTC(1899, 10, 30);
/** Liberia was the last to give up an offset with seconds, in 1972. */
const WHOLE_MINUTES_SINCE = Date.UTC(1973, 0);
const DAY_FORMATS = ['date', 'yyyy-MM-dd', '2006-01-02'];
const INSTANT_FORMATS = ['iso', 'rfc3339'];
const ONLY_DAY = /^\d{4}-\d\d-\d\d$/;
const NO_OFFSET = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?$/;

/** What the machine's clock shows at a date, as that time in UTC. */
export function wallClock(date: Date): Date {
  const wall = new Date(0);
  wall.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  wall.setUTCHours(date.getHours(), date.getMinutes(), date.getSeconds(), date.getMilliseconds());
  return wall;
}

/** Whether the clock of a zone, or else of the machine, shows a date's time for the second time. */
function isRepeated(date: Date, zone: Zone | undefined): boolean {
  const instant = date.getTime();
  if (zone) return instantOf(instant + zone.offsetAt(instant), zone) !== instant;
  // A time that is set by the clock is the first of the two.
  return new Date(date).setHours(date.getHours()) !== instant;
}

/**
 * `pg` sends local time with an offset in whole minutes, which is wrong for the years in which zones kept the
 * sun's time. Those dates go as the same text with the seconds too.
 */
function forPostgres(date: Date, inUtc: boolean): Date | string {
  if (date.getTime() >= WHOLE_MINUTES_SINCE || date.getSeconds() === date.getUTCSeconds()) return date;
  const wall = inUtc ? date : wallClock(date);
  const offset = wall.getTime() - date.getTime();
  const size = new Date(Math.abs(offset)).toISOString().slice(11, 19);
  const text = `${wall.toISOString().slice(0, -1)}${offset < 0 ? '-' : '+'}${size}`;
  return text.startsWith('0000') ? `0001${text.slice(4)} BC` : text;
}

/** Whether a `Date` is what mysql2 makes of 0000-00-00: an invalid one, or the day before December 1899. */
function isZeroDate(date: Date, driver: Driver): boolean {
  const instant = date.getTime();
  if (Number.isNaN(instant)) return true;
  const isNear = driver.name === 'mysql' && Math.abs(instant - ZERO_DAY) <= DAY;
  return isNear && (instant === ZERO_DAY || wallClock(date).getTime() === ZERO_DAY);
}

export function refusingZeroDate(column: Kind, driver: Driver): Kind {
  return deriveKind(column, {
    decode(data, run) {
      if (!isDate(data) || !isZeroDate(data, driver)) return column.decode(data, run);
      return run.fail(
        'format',
        `the driver gave the Date that it makes of 0000-00-00; ${driver.remedies.dates}`,
        { expected: 'date' },
      );
    },
  });
}

const readInstant = (kind: DateKind, date: Date, run: Run): unknown =>
  kind.decode(kind.fromMillis(date.getTime()), run);

const isLocalMidnight = (date: Date): boolean => new Date(date).setHours(0, 0, 0, 0) === date.getTime();

const textOf = (format: DateFormatSpec): string => (typeof format === 'string' ? format : format.goLayout);

/** A driver gives a DATE as the start of that day on the machine, or in UTC if it is told to. */
export function readDay(kind: Kind, date: Date, driver: Driver, run: Run): unknown {
  const instant = date.getTime();
  const isLocal = isLocalMidnight(date);
  if (!isLocal && instant % DAY)
    return run.fail(
      'format',
      `the driver gave a Date that is at no known midnight; ${driver.remedies.dates}`,
      { expected: 'date' },
    );
  return kind.decode((isLocal ? wallClock(date) : date).toISOString().slice(0, -14), run);
}

/** Reads Unix time. A long one keeps the digits that the driver gave. */
export function readCount(kind: DateKind, data: unknown, driver: Driver, run: Run): unknown {
  return (kind.isLong ? readLong : readNumber)(kind, data, driver, run);
}

/** A date with a format of its own in this profile, which goes to the driver as text or a number. */
function formattedColumn(kind: DateKind, format: string, driver: Driver): Kind {
  return deriveKind(kind, {
    decode(data, run) {
      if (kind.wire === 'number' && !isDate(data)) return readCount(kind, data, driver, run);
      if (!isDate(data)) return readString(kind, data, driver, run);
      if (DAY_FORMATS.includes(format)) return readDay(kind, data, driver, run);
      if (INSTANT_FORMATS.includes(format)) return readInstant(kind, data, run);
      return run.fail(
        'type',
        `expected the format ${format}, but the driver gave a Date in a zone of its own choice; ${driver.remedies.dates}`,
        { expected: 'date' },
      );
    },
  });
}

/** The start of the day, if this is how a driver gives a DATE. As an instant, it could be another day. */
function dayIn(data: unknown, days: DateKind, driver: Driver, run: Run): unknown {
  if (!isDate(data))
    return typeof data === 'string' && ONLY_DAY.test(data) ? days.decode(data, run) : undefined;
  const givesUtc = driver.zone === 'UTC' || driver.json === 'data';
  const instant = data.getTime();
  // Only west of UTC is its midnight another day.
  const isWest = (findZone(days.spec.defaultZone)?.offsetAt(instant) ?? 0) < 0;
  const isMidnight = isLocalMidnight(data) || (givesUtc && isWest && instant % DAY === 0);
  return isMidnight ? readDay(days, data, driver, run) : undefined;
}

/** A date that goes to the driver as a `Date`; or to SQLite, which has none, as text that sorts by time. */
function instantColumn(kind: DateKind, driver: Driver): Kind {
  const zoneIsKnown = driver.zoneIsKnown || (kind.spec.zone ?? driver.zone) !== undefined;
  const isUtc = driver.name === 'sqlite' && (kind.spec.zone ?? driver.zone) === undefined;
  const writesUtc =
    driver.name === 'mysql' ? "timezone: 'Z' in mysql2" : 'defaults.parseInputDatesAsUTC = true in pg';
  const remedy = `set ${writesUtc}, and zone: 'UTC' in sqlProfile`;
  const { dayZone } = kind.spec;
  const days = dayZone ? dateKind({ format: 'date', defaultZone: dayZone, isStored: true }) : undefined;
  const driverZone = driver.json === 'data' ? UTC : findZone(kind.spec.zone ?? driver.zone ?? '');
  const driverOffsetAt = (instant: number): number =>
    driverZone?.offsetAt(instant) ?? wallClock(new Date(instant)).getTime() - instant;
  return deriveKind(kind, {
    label: kind.spec.dateTime ? 'DateTime' : 'Date',
    decode(data, run) {
      const day = days && dayIn(data, days, driver, run);
      if (day === FAILED) return FAILED;
      if (day || isDate(data)) return readInstant(kind, (day ?? data) as Date, run);
      if (typeof data !== 'string' || !NO_OFFSET.test(data)) return kind.decode(data, run);
      // As SQLite's CURRENT_TIMESTAMP is.
      if (isUtc) return kind.decode(`${data}Z`, run);
      const value = kind.decode(data, run);
      if (value === FAILED || zoneIsKnown) return value;
      // Unless it was told otherwise, the driver wrote this in the machine's zone.
      if (kind.toMillis(value, run) === Date.parse(data.replace(' ', 'T'))) return value;
      return run.fail(
        'format',
        `the driver gave a time with no offset, and may have written it in the machine's zone; ${remedy}`,
        { expected: 'date' },
      );
    },
    encode(value, run) {
      const instant = instantToStore(kind, value, run, driver.name === 'sqlite' ? undefined : driverOffsetAt);
      if (instant === FAILED) return FAILED;
      const date = new Date(instant);
      if (driver.name === 'sqlite') return date.toISOString();
      if (driver.name === 'mysql' && isRepeated(date, driverZone))
        return run.fail(
          'range',
          `the driver's clock shows this time twice, so it would come back changed; ${remedy}`,
          { expected: 'date' },
        );
      // The drivers that print JSON themselves send dates in UTC.
      return driver.name === 'postgres' && driver.json !== 'data'
        ? forPostgres(date, driver.zone === 'UTC')
        : date;
    },
  });
}

export function dateColumn(kind: DateKind, driver: Driver): Kind {
  const { format } = kind.spec;
  const column =
    format === undefined ? instantColumn(kind, driver) : formattedColumn(kind, textOf(format), driver);
  return refusingZeroDate(column, driver);
}
