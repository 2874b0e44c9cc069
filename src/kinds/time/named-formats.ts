import { clockOf, MINUTE, midnight, timeOfDay } from './calendar.js';
import type { Format, Reading } from './format.js';
import { goFormat } from './go-layout.js';
import { fixedZone, instantOf, writeOffset } from './zone.js';

const DATE = '^\\d{4}-\\d\\d-\\d\\d';
const TIME = '\\d\\d:\\d\\d:\\d\\d';
const FRACTION = '(?:\\.\\d+)?';
const OFFSET = '(?:Z|[+-]\\d\\d:\\d\\d)$';
const EVERYDAY = `${DATE}(?:[Tt ]\\d\\d:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?: ?(?:[Zz]|[+-]\\d\\d(?::?\\d\\d)?))?)?$`;

const SPACE = 32;
const PLUS = 43;
const COMMA = 44;
const DASH = 45;
const DOT = 46;
const ZERO = 48;
const COLON = 58;
const T = 84;
const Z = 90;
/** The bit that makes a letter lower case. */
const LOWER = 32;

const digit = (value: number, place: number): number => ZERO + (((value / place) | 0) % 10);
// Reading past the end would make the engine throw its optimised code away.
const codeAt = (text: string, at: number): number => (at < text.length ? text.charCodeAt(at) : 0);

/** The two digits at a place, or a number too large for any part of a date. */
function pairAt(text: string, at: number): number {
  const tens = text.charCodeAt(at) ^ ZERO;
  const ones = text.charCodeAt(at + 1) ^ ZERO;
  return tens < 10 && ones < 10 ? tens * 10 + ones : 10_000;
}

/** A wall time as `toISOString` spells it. One call makes one flat string, which is what makes it quick. */
function stamp(wall: number, separator: number): string {
  const { year, month, day, hour, minute, second, milli } = clockOf(wall);
  // biome-ignore format: a line for each part
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), DASH,
    digit(month, 10), digit(month, 1), DASH,
    digit(day, 10), digit(day, 1), separator,
    digit(hour, 10), digit(hour, 1), COLON,
    digit(minute, 10), digit(minute, 1), COLON,
    digit(second, 10), digit(second, 1), DOT,
    digit(milli, 100), digit(milli, 10), digit(milli, 1), Z,
  );
}

function stampWithOffset(instant: number, offset: number, length = 23): string {
  const text = stamp(instant + offset, T);
  return offset || length < 23 ? text.slice(0, length) + (offset ? writeOffset(offset, ':') : 'Z') : text;
}

/** Reads what `EVERYDAY` matches, in one pass, which takes far less time than the expression would. */
function readStamp(text: string, reading: Reading): number {
  const end = text.length;
  const year = pairAt(text, 0) * 100 + pairAt(text, 2);
  if (year > 9999 || text.charCodeAt(4) !== DASH || text.charCodeAt(7) !== DASH) return NaN;
  let wall = midnight(year, pairAt(text, 5), pairAt(text, 8));
  if (end === 10) return instantOf(wall, reading.zone);

  let code = text.charCodeAt(10);
  if (((code & ~LOWER) !== T && code !== SPACE) || text.charCodeAt(13) !== COLON) return NaN;
  let at = codeAt(text, 16) === COLON ? 19 : 16;
  wall += timeOfDay(pairAt(text, 11), pairAt(text, 14), at > 16 ? pairAt(text, 17) : 0);
  code = codeAt(text, at);
  if (at > 16 && (code === DOT || code === COMMA)) {
    let milli = 0;
    for (code = codeAt(text, ++at); (code ^ ZERO) < 10; code = codeAt(text, ++at))
      if (at < 23) milli += (code - ZERO) * (at === 20 ? 100 : at === 21 ? 10 : 1);
    wall += at > 20 ? milli : NaN;
  }
  if (at === end) return instantOf(wall, reading.zone);

  if (code === SPACE) code = codeAt(text, ++at);
  const rest = end - at;
  let offset = rest === 1 && (code & ~LOWER) === Z ? 0 : NaN;
  if (
    (code === PLUS || code === DASH) &&
    (rest === 3 || rest === 5 || (rest === 6 && text.charCodeAt(at + 3) === COLON))
  ) {
    const size = timeOfDay(pairAt(text, at + 1), rest > 3 ? pairAt(text, end - 2) : 0, 0);
    offset = code === DASH ? 0 - size : size;
  }
  reading.zoneId = offset && offset / MINUTE;
  return wall - offset;
}

function stampFormat(
  name: string,
  own: string,
  strict: boolean,
  write: Format['write'],
  format?: string,
): Format {
  const shape = new RegExp(own);
  const output = format ? { format } : { pattern: own };
  return {
    name,
    offsetStep: format === 'date-time' ? MINUTE : undefined,
    output,
    input: strict ? { ...output, pattern: own } : { pattern: EVERYDAY },
    write,
    read: strict ? (text: string, reading) => (shape.test(text) ? readStamp(text, reading) : NaN) : readStamp,
  };
}

function unixFormat(name: string, unit: number, strict: boolean): Format {
  const output = { type: 'integer' };
  return {
    name,
    numeric: true,
    output,
    input: strict ? output : undefined,
    write: (instant) => Math.floor(instant / unit),
    read(count: number) {
      if (strict && count % 1) return NaN;
      // The product may fall just short of a whole millisecond, so round it, and step back if that passed it.
      const nearest = Math.round(count * unit);
      return nearest / unit > count ? nearest - 1 : nearest + 0;
    },
  };
}

/** RFC 9110 reads a year of two digits as the latest one that lies at most fifty years ahead. */
function withCentury(text: string): string {
  const latest = new Date().getUTCFullYear() + 50;
  return text.replace(/-(\d\d) /, (_, year: string) => `-${latest - ((latest - Number(year)) % 100)} `);
}

function httpFormat(strict: boolean): Format {
  const zone = fixedZone(0);
  const own = goFormat('Mon, 02 Jan 2006 15:04:05 GMT', strict);
  // HTTP asks a recipient to read its two obsolete spellings as well.
  const longYear = goFormat('Monday, 02-Jan-2006 15:04:05 GMT', false);
  const obsolete: Format[] = [
    { ...longYear, read: (text: string, reading) => longYear.read(withCentury(text), reading) },
    // A weekday fits one century only, and may show that the other one is meant.
    goFormat('Monday, 02-Jan-06 15:04:05 GMT', false),
    goFormat('Mon Jan _2 15:04:05 2006', false),
  ];
  const spellings = strict ? [own] : [own, ...obsolete];
  return {
    ...own,
    name: 'http',
    zone,
    read(text, reading) {
      reading.zoneId = 0;
      for (const spelling of spellings) {
        const instant = spelling.read(text, { zone, zoneId: 0 });
        if (!Number.isNaN(instant)) return instant;
      }
      return NaN;
    },
  };
}

/** Makes each format that has a name. */
export const NAMED_FORMATS: Record<string, (strict: boolean) => Format> = {
  iso: (strict) =>
    stampFormat(
      'iso',
      `${DATE}T${TIME}\\.\\d{3}${OFFSET}`,
      strict,
      (instant, offset) => stampWithOffset(instant, offset),
      'date-time',
    ),
  rfc3339: (strict) =>
    stampFormat(
      'rfc3339',
      `${DATE}T${TIME}${FRACTION}${OFFSET}`,
      strict,
      (instant, offset) => stampWithOffset(instant, offset, instant % 1000 ? 23 : 19),
      'date-time',
    ),
  date: () =>
    stampFormat(
      'date',
      `${DATE}$`,
      true,
      (instant, offset) => stamp(instant + offset, T).slice(0, 10),
      'date',
    ),
  sql: (strict) =>
    stampFormat('sql', `${DATE} ${TIME}${FRACTION}$`, strict, (instant, offset) =>
      stamp(instant + offset, SPACE).slice(0, 23),
    ),
  http: httpFormat,
  unix: (strict) => unixFormat('unix', 1000, strict),
  'unix-ms': (strict) => unixFormat('unix-ms', 1, strict),
};
