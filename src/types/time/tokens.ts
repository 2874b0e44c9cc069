// Formats in Luxon's tokens. The common ones in English are compiled here, and the rest are left to Luxon.
import { type Clock, DAY, HOUR, MINUTE, pad } from './calendar.js';
import { type Format, type FormatOptions, namesUtc } from './format.js';
import { escapePattern, layoutFormat, type Token } from './layout.js';
import { luxonFor } from './luxon-hook.js';
import { readOffset, writeOffset } from './zone.js';

/** A quoted text, or a run of one character. */
const PIECE = /'[^']*'?|(.)\1*/gs;
const NUMBERS = { M: 'month', L: 'month', d: 'day', H: 'hour', m: 'minute', s: 'second' } as const;
/** Luxon reads a year of two digits as this one or a later one. */
const FIRST_SHORT_YEAR = 1961;

const NAMES = {
  month: 'January February March April May June July August September October November December',
  weekday: 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday',
};

function numberToken(field: keyof Clock, width: number, pattern: string): Token {
  const digits = width > 1 ? width : undefined;
  return { field, pattern, digits, write: (clock) => pad(clock[field], width), read: Number };
}

/** A month's or weekday's name, cut to `length`. */
function nameToken(field: 'month' | 'weekday', length?: number): Token {
  const names = NAMES[field].split(' ').map((name) => name.slice(0, length));
  const lower = names.map((name) => name.toLowerCase());
  return {
    field,
    pattern: `(${lower.join('|')})`,
    write: (clock) => names[(field === 'month' ? clock.month : clock.weekday) - 1] as string,
    read: (text) => lower.indexOf(text.toLowerCase()) + 1,
  };
}

/** Our own token for one of Luxon's common ones in English. */
export function tokenFor(run: string): Token | undefined {
  const width = run.length;
  const digits = width > 1 ? `(\\d{${width}})` : '(\\d\\d?)';
  const field = NUMBERS[run[0] as keyof typeof NUMBERS];
  if (field && width < 3) return numberToken(field, width, digits);
  if (/^[MLEc]{3,4}$/.test(run)) return nameToken(field ? 'month' : 'weekday', width > 3 ? undefined : 3);
  switch (run) {
    case 'y':
    case 'yyyy':
      return numberToken('year', width, width > 1 ? digits : '(\\d{1,6})');
    case 'yy':
      return {
        field: 'year',
        pattern: '(\\d{2,4})',
        write: ({ year }) => pad(year % 100, 2),
        read: (text) => +text + (+text > 99 ? 0 : +text < FIRST_SHORT_YEAR % 100 ? 2000 : 1900),
      };
    case 'h':
    case 'hh':
      return {
        field: 'hour',
        pattern: digits,
        write: ({ hour }) => pad(hour % 12 || 12, width),
        read: (text) => (+text > 12 ? NaN : +text),
      };
    case 'SSS':
      return numberToken('milli', 3, digits);
    case 'a':
      return {
        field: 'half',
        pattern: '(AM|PM)',
        write: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
        read: (text) => (/a/i.test(text) ? 1 : 2),
      };
    case 'ZZ':
    case 'ZZZ':
      return {
        field: 'offset',
        pattern: width > 2 ? '([+-]\\d{1,4})' : '([+-]\\d\\d?(?::\\d\\d)?)',
        offsetStep: MINUTE,
        write: (_, { offset = 0 }) => writeOffset(offset, width > 2 ? '' : ':'),
        read: readOffset,
      };
  }
}

/** A format with spaces for its quoted texts. */
export const lettersOf = (format: string): string =>
  format.replace(/'[^']*'?/g, (quoted) => ' '.repeat(quoted.length));

function ownFormat(name: string, step: number, strict: boolean): Format | undefined {
  const pieces = (name.match(PIECE) as string[]).map((piece) => {
    if (piece[0] === "'") return piece === "''" ? "'" : piece.replaceAll("'", '');
    return /[a-z]/i.test(piece) ? tokenFor(piece) : piece;
  });
  if (!pieces.every((piece) => piece !== undefined)) return undefined;
  const patterns = pieces.map((piece) => (typeof piece === 'string' ? escapePattern(piece) : piece.pattern));
  const shape = new RegExp(`^${patterns.join('')}$`, 'i');
  return layoutFormat(name, pieces, strict, {
    shape,
    step,
    settle: ({ half, hour }) => half !== 1 || hour <= 12,
  });
}

/** Compiles a string of Luxon's tokens. */
export function tokenFormat(name: string, options: FormatOptions): Format {
  const { locale, strict } = options;
  const letters = lettersOf(name);
  const step = /[mtTfF]/.test(letters) ? MINUTE : /[hH]/.test(letters) ? HOUR : DAY;
  const format =
    (locale === 'en-US' && ownFormat(name, step, strict)) ||
    luxonFor(`the date format ${JSON.stringify(name)} in ${locale}`).format(name, letters, step, options);
  const texts = name.replace(/'([^']*)'?|[a-z]/gi, (_, quoted?: string) => quoted ?? '\0').split('\0');
  const isShort = !format.unreadable && letters.match(/[yk]+|[DfF]/g)?.every((run) => run.length === 2);
  const saysUtc = !/z/i.test(letters) && namesUtc(texts);
  return { ...format, saysUtc, firstYear: isShort ? FIRST_SHORT_YEAR : undefined };
}
