import { describe } from '../../core/issues/describe.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { type Clock, clockOf, DAY, MINUTE, midnight, pad } from './calendar.js';
import { type Format, type FormatOptions, namesUtc } from './format.js';
import { type Extras, escapePattern, layoutFormat, type Token, wallOf } from './layout.js';
import { installGoLayouts } from './spec.js';
import { tokenFor } from './tokens.js';
import { type GoLayout } from './types.js';
import { readOffset, writeOffset, type Zone } from './zone.js';
import { abbreviationAt, offsetNamed } from './zone-names.js';

const CHUNK =
  /(January|Monday|(?:Jan|Mon)(?![a-z])|MST|0[1-6]|002|15?|2006|_2(?!006)|__2|[2-5]|PM|pm|[-Z]07(?:0000|:00:00|:?00)?|[.,](?:0+|9+)(?!\d))/;

/** The chunks that write what one of Luxon's tokens writes. */
// biome-ignore format: a line for each kind
const AS_LUXON: Record<string, string> = {
  January: 'MMMM', Jan: 'MMM', Monday: 'EEEE', Mon: 'EEE',
  2006: 'yyyy', '06': 'yy', '01': 'MM', 1: 'M', '02': 'dd', 2: 'd', _2: 'd',
  15: 'HH', '03': 'hh', 3: 'h', '04': 'mm', 4: 'm', '05': 'ss', 5: 's', PM: 'a', pm: 'a',
};

// Go takes all the digits that it can and never gives one back, so these patterns cannot backtrack.
const ONE_OR_TWO = '(\\d\\d|\\d(?!\\d))';
const ANY_FRACTION = '(?:[.,](\\d+)(?!\\d)|(?![.,]\\d))';

/** The fraction that Go reads after the seconds of a layout that has none. */
const UNWRITTEN_FRACTION: Token = { field: 'fraction', pattern: ANY_FRACTION, write: () => '', read: String };

const ZONE_NAME: Token = {
  field: 'zoneName',
  pattern: '([A-Z]{3,5}|[+-]\\d\\d(?:\\d\\d){0,2})',
  write: (_, { zoneName, offset = 0 }) => zoneName || writeOffset(offset, '', offset % MINUTE ? 3 : 2),
  read: String,
};

function yearDayToken(pattern: string, fill: string): Token {
  const write: Token['write'] = ({ year, month, day }) =>
    `${(midnight(year, month, day) - midnight(year, 1, 1)) / DAY + 1}`.padStart(3, fill);
  return { field: 'yearDay', pattern, write, read: Number };
}

function fractionToken(chunk: string): Token {
  const digits = chunk.length - 1;
  const trims = chunk[1] === '9';
  return {
    ...UNWRITTEN_FRACTION,
    pattern: trims ? ANY_FRACTION : `[.,](\\d{${digits}})`,
    write({ milli }, { fraction = pad(milli, 3) }) {
      const text = fraction.slice(0, digits);
      if (!trims) return chunk[0] + text.padEnd(Math.min(digits, 9), '0');
      return +text ? chunk[0] + (text.endsWith('0') ? text.replace(/0+$/, '') : text) : '';
    },
  };
}

function offsetToken(chunk: string): Token {
  const zulu = chunk[0] === 'Z';
  const separator = chunk[3] === ':' ? ':' : '';
  const units = chunk.split(/\d\d/).length - 1;
  return {
    field: 'offset',
    pattern: `(${zulu ? 'Z|' : ''}[+-]${chunk.slice(1).replace(/\d/g, '\\d')})`,
    offsetStep: units > 2 ? 1000 : MINUTE,
    write: (_, { offset = 0 }) => (zulu && !offset ? 'Z' : writeOffset(offset, separator, units)),
    read: readOffset,
  };
}

function goToken(chunk: string): Token {
  if (/^[.,]/.test(chunk)) return fractionToken(chunk);
  if (/^[-Z]/.test(chunk)) return offsetToken(chunk);
  if (chunk === 'MST') return ZONE_NAME;
  if (chunk === '002') return yearDayToken('(\\d{3})', '0');
  if (chunk === '__2') return yearDayToken(' ? ?(\\d{3}|\\d\\d?(?!\\d))', ' ');
  const token = tokenFor(AS_LUXON[chunk] as string) as Token;
  if (chunk === '06')
    return { ...token, pattern: '(\\d\\d)', read: (text) => +text + (+text < 69 ? 2000 : 1900) };
  if (chunk === '_2')
    return { ...token, pattern: ` ?${ONE_OR_TWO}`, write: ({ day }) => `${day}`.padStart(2) };
  if (chunk === 'pm') return { ...token, pattern: '(am|pm)', write: ({ hour }) => (hour < 12 ? 'am' : 'pm') };
  if (/^[1-5]+$/.test(chunk)) return { ...token, pattern: ONE_OR_TWO };
  if (!/^(Jan|Mon)/.test(chunk)) return token;
  // Names are all that Go reads in any letter case.
  return {
    ...token,
    pattern: token.pattern.replace(/\w/g, (letter) => `[${letter}${letter.toUpperCase()}]`),
  };
}

/** Turns a day of the year, a fraction and a zone's name into the parts that every layout has. */
function settle(parts: Clock & Extras, zone: Zone): boolean {
  const { year, yearDay, fraction, zoneName } = parts;
  if (yearDay !== undefined) {
    const actual = clockOf(midnight(year, 1, 1) + (yearDay - 1) * DAY);
    for (const field of ['year', 'month', 'day'] as const) {
      if (parts[field] >= 0 && parts[field] !== actual[field]) return false;
      parts[field] = actual[field];
    }
  }
  if (fraction) parts.milli = +`${fraction}00`.slice(0, 3);
  if (zoneName) parts.offset ??= offsetNamed(zoneName, wallOf(parts), zone);
  return true;
}

/** Compiles a Go layout. */
export function goFormat(layout: string, { strict }: FormatOptions): Format {
  // Plain texts are at the even places and chunks at the odd ones.
  const split = layout.split(CHUNK);
  const pieces = split.flatMap((text, index): (Token | string)[] => {
    if (index % 2 === 0) return text ? [text] : [];
    const token = goToken(text);
    return token.field === 'second' && !/^[.,]/.test(split[index + 2] ?? '')
      ? [token, UNWRITTEN_FRACTION]
      : [token];
  });
  const patterns = pieces.map((piece) =>
    typeof piece === 'string' ? escapePattern(piece).replace(/ +/g, '(?: +(?! )|$)') : piece.pattern,
  );
  const shape = new RegExp(`^${patterns.join('')}$`);
  const zoneName = pieces.includes(ZONE_NAME) ? abbreviationAt : undefined;
  // Go refuses no time that the clocks skipped.
  const format = layoutFormat(layout, pieces, strict, { shape, step: Infinity, settle, zoneName });
  const texts = split.filter((_, index) => index % 2 === 0);
  return { ...format, saysUtc: !zoneName && !format.offsetStep && namesUtc(texts) };
}

/**
 * A date format in the manner of Go's `time` package: the way that `Mon Jan 2 15:04:05 MST 2006` would be written.
 *
 * `MST` reads `UTC`, `GMT`, an offset and the abbreviations of the field's zone. Those come from `Intl`, and a zone
 * that has none there writes its offset. A layout that ends in a plain `Z`, or holds a plain `UTC` or `GMT`, needs
 * the zone UTC. As in Go, a skipped time is read, and `06` writes any year.
 *
 * @example `@DateFormat(goLayout('Jan 02, 2006'))`
 */
export function goLayout(layout: string): GoLayout {
  if (typeof layout !== 'string' || !CHUNK.test(layout))
    throw new DefinitionError(
      `goLayout needs Go's reference time, such as "2006-01-02 15:04:05", got ${describe(layout)}`,
    );
  installGoLayouts(goFormat);
  return Object.freeze({ goLayout: layout });
}
