import { clockOf, DAY, MINUTE, midnight, timeOfDay } from './calendar.js';
import { type DateReading, type Format, type FormatOptions, readWall } from './format.js';
import { httpFormat } from './http.js';
import { unixFormat } from './unix.js';
import { writeOffset } from './zone.js';

type MakeFormat = (name: string, options: FormatOptions) => Format;

const DATE = '^\\d{4}-\\d\\d-\\d\\d';
const TIME = '\\d\\d:\\d\\d:\\d\\d';
const FRACTION = '(?:\\.\\d+)?';
const OFFSET = '(?:Z|[+-]\\d\\d:\\d\\d)$';
const ANY_TIME = '[Tt ]\\d\\d:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?';
const ANY_OFFSET = '(?: ?(?:[Zz]|[+-]\\d\\d(?::?\\d\\d)?))';
const NEEDS_OFFSET = 'a date and time with an offset, such as Z or +02:00, since the option zone is not set';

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

function stampWithOffset(instant: number, offset: number, length: number): string {
  const text = stamp(instant + offset, T);
  return offset || length < 23 ? text.slice(0, length) + (offset ? writeOffset(offset, ':') : 'Z') : text;
}

/** Reads the everyday spellings in one pass, which takes far less time than a regular expression would. */
function readStamp(text: string, reading: DateReading, needsOffset: boolean): number {
  const end = text.length;
  const year = pairAt(text, 0) * 100 + pairAt(text, 2);
  if (year > 9999 || text.charCodeAt(4) !== DASH || text.charCodeAt(7) !== DASH) return NaN;
  let wall = midnight(year, pairAt(text, 5), pairAt(text, 8));
  if (end === 10) return readWall(wall, reading, DAY);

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
  if (at === end) {
    if (!needsOffset || Number.isNaN(wall)) return readWall(wall, reading, MINUTE);
    reading.expected = NEEDS_OFFSET;
    return NaN;
  }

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

/** Makes a format that writes the pattern `own`, which JSON Schema may know as `format`. */
function stampFormat(own: string, write: Format['write'], format?: 'date' | 'date-time'): MakeFormat {
  return (name, options) => {
    const strict = options.strict || format === 'date';
    const needsOffset = options.needsOffset && format === 'date-time';
    const everyday = `${DATE}(?:${ANY_TIME}${ANY_OFFSET}${needsOffset ? '' : '?'})?$`;
    const shape = new RegExp(own);
    const output = format ? { format } : { pattern: own };
    return {
      name,
      offsetStep: format === 'date-time' ? MINUTE : undefined,
      output,
      input: strict ? { ...output, pattern: own } : { pattern: everyday },
      write,
      read: (text: string, reading) =>
        strict && !shape.test(text) ? NaN : readStamp(text, reading, needsOffset),
    };
  };
}

const writeIso: Format['write'] = (instant, offset) => stampWithOffset(instant, offset, 23);
const writeRfc3339: Format['write'] = (instant, offset) =>
  stampWithOffset(instant, offset, instant % 1000 ? 23 : 19);
const writeDay: Format['write'] = (instant, offset) => stamp(instant + offset, T).slice(0, 10);
const writeSql: Format['write'] = (instant, offset) => stamp(instant + offset, SPACE).slice(0, 23);

/** Makes each format that has a name. */
export const NAMED_FORMATS: Record<string, MakeFormat> = {
  iso: stampFormat(`${DATE}T${TIME}\\.\\d{3}${OFFSET}`, writeIso, 'date-time'),
  rfc3339: stampFormat(`${DATE}T${TIME}${FRACTION}${OFFSET}`, writeRfc3339, 'date-time'),
  date: stampFormat(`${DATE}$`, writeDay, 'date'),
  sql: stampFormat(`${DATE} ${TIME}${FRACTION}$`, writeSql),
  http: httpFormat,
  unix: unixFormat,
  'unix-ms': unixFormat,
  'unix-us': unixFormat,
  'unix-ns': unixFormat,
};
