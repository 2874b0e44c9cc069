// `PlainDate`, `PlainTime` and `PlainDateTime`: what a calendar or a clock shows. They travel as that time in UTC.
import { type DateFormatSpec, type DateKind, DefinitionError } from '../../index.js';
import {
  beyondMillis,
  clockOf,
  DAY,
  type DateClass,
  type DateSpec,
  EXAMPLE,
  type Format,
  fixedZone,
  formattedKind,
  midnight,
  NO_YEAR,
  pad,
  timeOfDay,
  UTC,
} from '../../internal.js';
import { fineFormats, withCalendarNote } from './formats.js';
import type { Classes, PlainDate, PlainTime } from './namespace.js';

const SOME_DAY = '1970-01-01T';
const DATE_PATTERN = '^\\d{4}-\\d\\d-\\d\\d';
const OWN_TIME = '\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?';
const ANY_TIME = '\\d\\d:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?';

function dayMillis({ year, month, day }: PlainDate): number {
  // The arithmetic of the calendar holds only near the range, and any other count outside it is refused alike.
  return year < 0 || year > 9999 ? Number.MAX_SAFE_INTEGER : midnight(year, month, day);
}

const timeMillis = (time: PlainTime): number =>
  timeOfDay(time.hour, time.minute, time.second) + time.millisecond;

const fractionOf = (time: PlainTime): string =>
  pad(time.millisecond * 1e6 + time.microsecond * 1000 + time.nanosecond, 9);

/** The arguments of `PlainDateTime`: three for the day, and six for the time. */
function partsOf(wall: number, fraction: string | undefined): number[] {
  const { year, month, day, hour, minute, second, milli } = clockOf(wall);
  const nanos = beyondMillis(fraction);
  return [year, month, day, hour, minute, second, milli, Math.floor(nanos / 1000), nanos % 1000];
}

/** A format that refuses a text with an offset, or of which `keeps` says that something would be lost. */
function plainFormat(format: Format, keeps?: (wall: number, fraction?: string) => boolean): Format {
  return {
    ...format,
    read(data, reading) {
      reading.zoneId = '';
      const wall = format.read(data, reading);
      return reading.zoneId === '' && keeps?.(wall, reading.fraction) !== false ? wall : NaN;
    },
  };
}

/** The field's formats. `iso`, the default, is the class's own form, which `own` makes from `sql`. */
function plainFormats(name: string, spec: DateSpec, own: (sql: Format) => Format): Format[] {
  if (spec.zone !== undefined) throw new DefinitionError(`a ${name} has no zone; take that option out`);
  return [spec.format ?? 'iso', ...(spec.accept ?? [])].map((given: DateFormatSpec) => {
    const [format] = fineFormats(spec, given === 'iso' ? 'sql' : given);
    if (given === 'iso')
      return { ...(spec.strict ? own(format) : withCalendarNote(own(format))), name: 'iso' };
    const writesZone =
      format.write(EXAMPLE, 0, UTC) !== format.write(EXAMPLE - DAY / 24, DAY / 24, fixedZone(DAY / 24));
    if (writesZone || format.numeric || format.zone) {
      throw new DefinitionError(
        `the format ${JSON.stringify(format.name)} names an instant, and a ${name} has no zone; use a format with no offset, or a Temporal.Instant`,
      );
    }
    const pattern = format.name === 'sql' && !spec.strict && `${DATE_PATTERN}(?:[Tt ]${ANY_TIME})?$`;
    return pattern ? { ...format, input: { pattern } } : format;
  });
}

/** `2024-06-09T07:45:00.5`, as Temporal writes it. */
function isoDateTime(sql: Format, strict?: boolean): Format {
  const output = { pattern: `${DATE_PATTERN}T${OWN_TIME}$` };
  return {
    name: 'iso',
    output,
    input: strict ? output : { pattern: `${DATE_PATTERN}(?:[Tt ]${ANY_TIME})?$` },
    write: (...given) => `${sql.write(...given)}`.replace(' ', 'T').replace(/\.?0+$/, ''),
    read: (text: string, reading) =>
      strict && text[10] !== 'T' ? NaN : sql.read(text.replace('T', ' '), reading),
  };
}

function isoTime(sql: Format, strict?: boolean): Format {
  const dateTime = isoDateTime(sql, strict);
  return {
    name: 'iso',
    output: { pattern: `^${OWN_TIME}$` },
    input: { pattern: `^${strict ? OWN_TIME : ANY_TIME}$` },
    write: (...given) => `${dateTime.write(...given)}`.slice(SOME_DAY.length),
    read: (text, reading) => dateTime.read(SOME_DAY + text, reading),
  };
}

export function plainDateKind({ PlainDate }: Classes, spec: DateSpec): DateKind {
  const type: DateClass<PlainDate> = {
    name: 'Temporal.PlainDate',
    is: (value) => value instanceof PlainDate,
    toMillis: dayMillis,
    build: (wall) => new PlainDate(...partsOf(wall, undefined).slice(0, 3)),
  };
  const isMidnight = (wall: number, fraction?: string): boolean =>
    wall % DAY === 0 && !beyondMillis(fraction);
  const formats = plainFormats(type.name, spec, () => fineFormats(spec, 'date')[0]).map(
    (format): Format => ({
      ...plainFormat(format, isMidnight),
      // The example in messages has a time of day.
      write: (wall, offset, zone) => format.write(Math.floor(wall / DAY) * DAY, offset, zone),
    }),
  );
  return formattedKind(type, spec, UTC, formats);
}

export function plainDateTimeKind({ PlainDateTime }: Classes, spec: DateSpec): DateKind {
  const type: DateClass<PlainDate & PlainTime> = {
    name: 'Temporal.PlainDateTime',
    noun: 'date and time with no offset',
    is: (value) => value instanceof PlainDateTime,
    toMillis: (value) => dayMillis(value) + timeMillis(value),
    fractionOf,
    build: (wall, { fraction }) => new PlainDateTime(...partsOf(wall, fraction)),
  };
  const formats = plainFormats(type.name, spec, (sql) => isoDateTime(sql, spec.strict));
  return formattedKind(
    type,
    spec,
    UTC,
    formats.map((format) => plainFormat(format)),
  );
}

export function plainTimeKind({ PlainTime }: Classes, spec: DateSpec): DateKind {
  const type: DateClass<PlainTime> = {
    name: 'Temporal.PlainTime',
    noun: 'time of day',
    is: (value) => value instanceof PlainTime,
    toMillis: timeMillis,
    fractionOf,
    build: (wall, { fraction }) => new PlainTime(...partsOf(wall, fraction).slice(3)),
  };
  const formats = plainFormats(type.name, spec, (sql) => isoTime(sql, spec.strict)).map((format): Format => {
    if (format.write(EXAMPLE, 0, UTC) !== format.write(EXAMPLE + 400 * DAY, 0, UTC)) {
      throw new DefinitionError(
        `the format ${JSON.stringify(format.name)} has a day, and a ${type.name} has none; use a format such as 'HH:mm'`,
      );
    }
    return {
      ...plainFormat(format),
      unreadable: format.unreadable === NO_YEAR ? undefined : format.unreadable,
    };
  });
  return formattedKind(type, spec, UTC, formats);
}
