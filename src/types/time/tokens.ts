// Formats in Luxon's tokens. The common ones in English are compiled here, and the rest are left to Luxon.
import type { Format, FormatOptions } from './format.js';
import {
  halfToken,
  hour12Token,
  layoutFormat,
  nameToken,
  numberToken,
  offsetToken,
  shortYearToken,
  type Token,
} from './layout.js';
import { luxonFor } from './luxon-hook.js';
import { refuseMistakes } from './token-mistakes.js';

/** A quoted text, or a run of one character. */
const PIECE = /'[^']*'?|(.)\1*/gs;
const NUMBERS = { M: 'month', L: 'month', d: 'day', H: 'hour', m: 'minute', s: 'second' } as const;
/** Luxon reads a year of two digits as this one or a later one. */
const FIRST_SHORT_YEAR = 1961;

/** Our own token for one of Luxon's common ones in English. */
function tokenFor(run: string): Token | undefined {
  const width = run.length;
  const digits = width > 1 ? `(\\d{${width}})` : '(\\d\\d?)';
  const field = NUMBERS[run[0] as keyof typeof NUMBERS];
  if (field && width < 3) return numberToken(field, width, digits);
  if (/^[MLEc]{3,4}$/.test(run)) return nameToken(field ? 'month' : 'weekday', width > 3 ? undefined : 3);
  switch (run) {
    case 'y':
      return numberToken('year', 1, '(\\d{1,6})');
    case 'yy':
      return shortYearToken(FIRST_SHORT_YEAR % 100, '(\\d{2,4})');
    case 'yyyy':
      return numberToken('year', 4, digits);
    case 'h':
    case 'hh':
      return hour12Token(width, digits);
    case 'SSS':
      return numberToken('milli', 3, digits);
    case 'a':
      return halfToken('AM', 'PM');
    case 'ZZ':
      return offsetToken('([+-]\\d\\d?(?::\\d\\d)?)', ':', 2);
    case 'ZZZ':
      return offsetToken('([+-]\\d{1,4})', '', 2);
  }
}

/** Compiles a string of Luxon's tokens. */
export function tokenFormat(name: string, options: FormatOptions): Format {
  const letters = name.replace(/'[^']*'?/g, (quoted) => ' '.repeat(quoted.length));
  refuseMistakes(name, letters);
  const pieces = (name.match(PIECE) as string[]).map((piece) => {
    if (piece[0] === "'") return piece === "''" ? "'" : piece.replaceAll("'", '');
    return /[a-z]/i.test(piece) ? tokenFor(piece) : piece;
  });
  const { locale, strict } = options;
  const format =
    locale === 'en-US' && pieces.every((piece) => piece !== undefined)
      ? layoutFormat(name, pieces, strict, false)
      : luxonFor(`the date format ${JSON.stringify(name)} in ${locale}`).format(name, letters, options);
  const years = letters.match(/[yk]+|[DfF]/g);
  const isShort = !format.unreadable && years?.every((run) => run.length === 2);
  return isShort ? { ...format, firstYear: FIRST_SHORT_YEAR } : format;
}
