// Date columns. Drivers turn a value with no offset into a `Date` in the machine's zone, which must not show.
import { type DateFormatSpec, type DateKind, deriveKind, FAILED, type Kind, type Run } from '../../index.js';
import { DAY, dateKind, isDate } from '../../internal.js';
import type { Driver } from './drivers.js';
import { readNumber, readString } from './scalars.js';

const ZERO_DAY = Date.UTC(1899, 10, 30);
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

/** Whether the machine's clock, having been put back, shows a date's time for the second time. */
function isRepeated(date: Date): boolean {
  // A time that is set by the clock is the first of the two.
  return new Date(date).setHours(date.getHours()) !== date.getTime();
}

/**
 * `pg` sends local time with an offset in whole minutes, which is wrong for the years in which zones kept the
 * sun's time. Those dates go as the same text with the seconds too.
 */
function forPostgres(date: Date, inUtc: boolean): Date | string {
  if (date.getSeconds() === date.getUTCSeconds()) return date;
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
  return driver.name === 'mysql' && (instant === ZERO_DAY || wallClock(date).getTime() === ZERO_DAY);
}

export function refusingZeroDate(column: Kind, driver: Driver): Kind {
  return deriveKind(column, {
    decode(data, run) {
      if (!isDate(data) || !isZeroDate(data, driver)) return column.decode(data, run);
      return run.fail(
        'format',
        `the driver gave the Date that it makes of 0000-00-00; ${driver.remedies.dates}`,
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
    );
  return kind.decode((isLocal ? wallClock(date) : date).toISOString().slice(0, -14), run);
}

/** A date with a format of its own in this profile, which goes to the driver as text or a number. */
function formattedColumn(kind: DateKind, format: string, driver: Driver): Kind {
  return deriveKind(kind, {
    decode(data, run) {
      if (kind.wire === 'number' && !isDate(data)) return readNumber(kind, data, driver, run);
      if (!isDate(data)) return readString(kind, data, driver, run);
      if (DAY_FORMATS.includes(format)) return readDay(kind, data, driver, run);
      if (INSTANT_FORMATS.includes(format)) return readInstant(kind, data, run);
      return run.fail(
        'type',
        `expected the format ${format}, but the driver gave a Date in a zone of its own choice; ${driver.remedies.dates}`,
      );
    },
  });
}

/** A date that goes to the driver as a `Date`; or to SQLite, which has none, as text that sorts by time. */
function instantColumn(kind: DateKind, driver: Driver): Kind {
  const zoneIsKnown = driver.zoneIsKnown || (kind.spec.zone ?? driver.zone) !== undefined;
  const isUtc = driver.name === 'sqlite' && (kind.spec.zone ?? driver.zone) === undefined;
  const writesUtc =
    driver.name === 'mysql' ? "timezone: 'Z' in mysql2" : 'defaults.parseInputDatesAsUTC = true in pg';
  const remedy = `set ${writesUtc}, and zone: 'UTC' in sqlProfile`;
  const { jsonFormat, jsonZone = kind.spec.defaultZone } = kind.spec;
  const isDayInJson = jsonFormat !== undefined && DAY_FORMATS.includes(textOf(jsonFormat));
  const day = isDayInJson ? dateKind({ ...kind.spec, defaultZone: jsonZone }) : undefined;
  return deriveKind(kind, {
    label: kind.spec.dateTime ? 'DateTime' : 'Date',
    decode(data, run) {
      // This is how a driver gives a DATE, and as an instant it would be the day before, east of UTC.
      if (day && isDate(data) && isLocalMidnight(data)) return readDay(day, data, driver, run);
      if (day && typeof data === 'string' && ONLY_DAY.test(data)) return day.decode(data, run);
      if (isDate(data)) return readInstant(kind, data, run);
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
      );
    },
    encode(value, run) {
      const instant = kind.toMillis(value, run);
      if (instant === FAILED) return FAILED;
      const date = new Date(instant);
      if (driver.name === 'sqlite') return date.toISOString();
      if (driver.name === 'mysql' && !zoneIsKnown && isRepeated(date))
        return run.fail(
          'range',
          `the machine's clock shows this time twice, so it would come back changed; ${remedy}`,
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
