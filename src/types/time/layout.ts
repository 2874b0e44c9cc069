import { type Clock, clockOf, DAY, HOUR, MINUTE, midnight, pad, timeOfDay } from './calendar.js';
import { type Format, namesUtc, readWall } from './format.js';
import { readOffset, writeOffset, type Zone } from './zone.js';

/** What a text says besides its clock. */
export interface Extras {
  yearDay?: number;
  /** 1 for AM and 2 for PM. */
  half?: number;
  /** The digits after the seconds. */
  fraction?: string;
  offset?: number;
  zoneName?: string;
}

/** A part of a layout that stands for a value. Go's layouts and Luxon's tokens are both made of these. */
export interface Token {
  readonly field: keyof (Clock & Extras);
  /** A regular expression with one group, whose text goes to `read`. */
  readonly pattern: string;
  readonly offsetStep?: number;
  /** Set if it is the clock's field as it is, always in this many digits. */
  readonly digits?: number;
  write(clock: Clock, extras: Extras): string;
  read(text: string): number | string;
}

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
export const NO_YEAR = 'it has no year';

/** A text as a regular expression that matches it. */
function escapePattern(text: string): string {
  return text.replace(/[^\w ]/g, '\\$&');
}

export function numberToken(field: keyof Clock, width: number, pattern: string, fill?: string): Token {
  const fits = width >= (field === 'year' ? 4 : field === 'milli' ? 3 : 2);
  const digits = fits && (fill ?? '0') === '0' ? width : undefined;
  return { field, pattern, digits, write: (clock) => pad(clock[field], width, fill), read: Number };
}

export function hour12Token(width: number, pattern: string): Token {
  return {
    field: 'hour',
    pattern,
    write: ({ hour }) => pad(hour % 12 || 12, width),
    read: (text) => (+text > 12 ? NaN : +text),
  };
}

/** A year in two digits, of which `pivot` is the first to be read as 19xx. */
export function shortYearToken(pivot: number, pattern: string): Token {
  return {
    field: 'year',
    pattern,
    write: ({ year }) => pad(year % 100, 2),
    read: (text) => +text + (+text > 99 ? 0 : +text < pivot ? 2000 : 1900),
  };
}

export function halfToken(am: string, pm: string): Token {
  return {
    field: 'half',
    pattern: `(${am}|${pm})`,
    write: ({ hour }) => (hour < 12 ? am : pm),
    read: (text) => (/a/i.test(text) ? 1 : 2),
  };
}

/** A month's or weekday's name, cut to `length`, and read in any letter case. */
export function nameToken(field: 'month' | 'weekday', length?: number): Token {
  const names = (field === 'month' ? MONTHS : WEEKDAYS).map((name) => name.slice(0, length));
  const lower = names.map((name) => name.toLowerCase());
  return {
    field,
    pattern: `(${lower.join('|').replace(/\w/g, (letter) => `[${letter}${letter.toUpperCase()}]`)})`,
    write: (clock) => names[(field === 'month' ? clock.month : clock.weekday) - 1] as string,
    read: (text) => lower.indexOf(text.toLowerCase()) + 1,
  };
}

export function offsetToken(pattern: string, separator: string, units: number, zulu?: boolean): Token {
  return {
    field: 'offset',
    pattern,
    offsetStep: units > 2 ? 1000 : MINUTE,
    write: (_, { offset = 0 }) => (zulu && !offset ? 'Z' : writeOffset(offset, separator, units)),
    read: readOffset,
  };
}

/** The offset that a zone's abbreviation stands for near `wall`, in any season, or `NaN`. */
function namedOffset(name: string, wall: number, zone: Zone): number {
  if (name === 'UTC' || name === 'GMT') return 0;
  const near = [-1, 1, -120, 120, -240, 240].find((days) => zone.nameAt(wall + days * DAY) === name);
  return near ? zone.offsetAt(wall + near * DAY) : readOffset(name);
}

/** The wall time that a text's parts stand for, or `NaN` if they are impossible or disagree. */
function wallOf(parts: Clock & Extras): number {
  const { year, month, day, yearDay, weekday, half, fraction } = parts;
  let start = midnight(year, month < 0 ? 1 : month, day < 0 ? 1 : day);
  if (yearDay !== undefined) start += midnight(year, 1, 1) + (yearDay - 1) * DAY - start;
  if (yearDay !== undefined || (weekday >= 0 && month > 0 && day > 0)) {
    const actual = clockOf(start);
    for (const field of ['year', 'month', 'day', 'weekday'] as const)
      if (parts[field] >= 0 && parts[field] !== actual[field]) return NaN;
  }
  if (half === 2 && parts.hour < 12) parts.hour += 12;
  if (half === 1 && parts.hour === 12) parts.hour = 0;
  const milli = fraction ? +`${fraction}00`.slice(0, 3) : parts.milli;
  return start + timeOfDay(parts.hour, parts.minute, parts.second) + milli;
}

/** `clock[field]`, which an engine runs several times slower when the field varies. */
function partOf(clock: Clock, field: Token['field']): number {
  if (field === 'year') return clock.year;
  if (field === 'month') return clock.month;
  if (field === 'day') return clock.day;
  if (field === 'hour') return clock.hour;
  if (field === 'minute') return clock.minute;
  return field === 'second' ? clock.second : clock[field as keyof Clock];
}

/** Writes a row of pieces as character codes: one flat string is made sooner than one from many short ones. */
function speller(pieces: (Token | string)[]): (clock: Clock, extras: Extras) => string {
  const steps = pieces.map((piece) => {
    const token = typeof piece === 'string' ? undefined : piece;
    return {
      text: token ? '' : (piece as string),
      write: token?.write,
      field: token?.field ?? 'year',
      digits: token?.digits ?? 0,
    };
  });
  const codes: number[] = [];
  return (clock, extras) => {
    let length = 0;
    for (const { text, write, field, digits } of steps) {
      if (digits) {
        let value = partOf(clock, field);
        for (let at = digits; at-- > 0; value = (value / 10) | 0) codes[length + at] = 48 + (value % 10);
        length += digits;
      } else {
        const written = write ? write(clock, extras) : text;
        for (let at = 0; at < written.length; at++) codes[length++] = written.charCodeAt(at);
      }
    }
    if (codes.length > length) codes.length = length;
    return String.fromCharCode.apply(undefined, codes);
  };
}

/** Compiles a row of tokens and literal texts. With `isGo` it takes what Go takes. */
export function layoutFormat(
  name: string,
  pieces: (Token | string)[],
  strict: boolean,
  isGo: boolean,
): Format {
  const tokens = pieces.filter((piece) => typeof piece !== 'string');
  const tokenFor = (field: Token['field']): Token | undefined =>
    tokens.find((token) => token.field === field);
  const namesZone = tokenFor('zoneName');
  const literal = (text: string): string =>
    isGo ? escapePattern(text).replace(/ +/g, '(?: +(?! )|$)') : escapePattern(text);
  const patterns = pieces.map((piece) => (typeof piece === 'string' ? literal(piece) : piece.pattern));
  const shape = new RegExp(`^${patterns.join('')}$`, isGo ? '' : 'i');
  const texts = pieces
    .map((piece) => (typeof piece === 'string' ? piece : '\0'))
    .join('')
    .split('\0');
  const step = isGo ? Infinity : tokenFor('minute') ? MINUTE : tokenFor('hour') ? HOUR : DAY;
  const spell = speller(pieces);
  return {
    name,
    offsetStep: tokenFor('offset')?.offsetStep,
    saysUtc: !namesZone && !tokenFor('offset') && namesUtc(texts),
    needsEscaping: JSON.stringify(name) !== `"${name}"`,
    unreadable: tokenFor('year') ? undefined : NO_YEAR,
    write: (instant, offset, zone, fraction) =>
      spell(clockOf(instant + offset), { offset, fraction, zoneName: namesZone && zone.nameAt(instant) }),
    read(text: string, reading) {
      const match = shape.exec(text);
      if (!match) return NaN;
      const parts: Clock & Extras = {
        year: 0,
        month: -1,
        day: -1,
        hour: 0,
        minute: 0,
        second: 0,
        milli: 0,
        weekday: -1,
      };
      let group = 0;
      for (const token of tokens) {
        const found = match[++group];
        if (found) (parts as Record<Token['field'], unknown>)[token.field] = token.read(found);
      }
      if (!isGo && parts.half === 1 && parts.hour > 12) return NaN;
      const wall = wallOf(parts);
      if (Number.isNaN(wall) || (strict && spell(parts, parts) !== text)) return NaN;
      reading.fraction = parts.fraction;
      const offset =
        parts.offset ?? (parts.zoneName ? namedOffset(parts.zoneName, wall, reading.zone) : undefined);
      if (offset === undefined) return readWall(wall, reading, step);
      reading.zoneId = offset / MINUTE;
      return wall - offset;
    },
  };
}

// Go takes all the digits that it can and never gives one back, so these patterns cannot backtrack.
export const TWO = '(\\d\\d)';

export const ONE_OR_TWO = '(\\d\\d|\\d(?!\\d))';

export const ANY_FRACTION = '(?:[.,](\\d+)(?!\\d)|(?![.,]\\d))';

/** The fraction that Go reads after the seconds of a layout that has none. */
export const UNWRITTEN_FRACTION: Token = {
  field: 'fraction',
  pattern: ANY_FRACTION,
  write: () => '',
  read: String,
};
