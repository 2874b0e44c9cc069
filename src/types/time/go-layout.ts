import { describe } from '../../core/issues/describe.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { DAY, midnight, pad } from './calendar.js';
import { type Format } from './format.js';
import {
  ANY_FRACTION,
  halfToken,
  hour12Token,
  layoutFormat,
  nameToken,
  numberToken,
  ONE_OR_TWO,
  offsetToken,
  shortYearToken,
  type Token,
  TWO,
  UNWRITTEN_FRACTION,
} from './layout.js';
import { installGoLayouts } from './spec.js';
import { type GoLayout } from './types.js';
import { writeOffset } from './zone.js';

const CHUNK =
  /(January|Monday|(?:Jan|Mon)(?![a-z])|MST|0[1-6]|002|15?|2006|_2(?!006)|__2|[2-5]|PM|pm|[-Z]07(?:0000|:00:00|:?00)?|[.,](?:0+|9+)(?!\d))/;

function yearDayToken(pattern: string, fill: string): Token {
  return {
    field: 'yearDay',
    pattern,
    write: ({ year, month, day }, { yearDay }) =>
      pad(yearDay ?? (midnight(year, month, day) - midnight(year, 1, 1)) / DAY + 1, 3, fill),
    read: Number,
  };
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

function tokenFor(chunk: string): Token {
  const width = chunk.length;
  const digits = chunk[0] === '0' ? TWO : ONE_OR_TWO;
  if (/^[.,]/.test(chunk)) return fractionToken(chunk);
  if (/^[-Z]/.test(chunk)) {
    const zulu = chunk[0] === 'Z';
    const pattern = `(${zulu ? 'Z|' : ''}[+-]${chunk.slice(1).replace(/\d/g, '\\d')})`;
    return offsetToken(pattern, chunk[3] === ':' ? ':' : '', chunk.split(/\d\d/).length - 1, zulu);
  }
  if (/^(Jan|Mon)/.test(chunk))
    return nameToken(chunk[0] === 'J' ? 'month' : 'weekday', width > 3 ? undefined : 3);
  switch (chunk) {
    case '2006':
      return numberToken('year', 4, '(\\d{4})');
    case '06':
      return shortYearToken(69, TWO);
    case '002':
      return yearDayToken('(\\d{3})', '0');
    case '__2':
      return yearDayToken(' ? ?(\\d{3}|\\d\\d?(?!\\d))', ' ');
    case '_2':
      return numberToken('day', 2, ` ?${digits}`, ' ');
    case '15':
      return numberToken('hour', 2, digits);
    case '3':
    case '03':
      return hour12Token(width, digits);
    case 'PM':
      return halfToken('AM', chunk);
    case 'pm':
      return halfToken('am', chunk);
    case 'MST':
      return {
        field: 'zoneName',
        pattern: '([A-Z]{3,5}|[+-]\\d\\d(?:\\d\\d){0,2})',
        write: (_, { zoneName, offset = 0 }) => zoneName || writeOffset(offset, '', offset % 60_000 ? 3 : 2),
        read: String,
      };
  }
  const field = ({ 1: 'month', 2: 'day', 4: 'minute', 5: 'second' } as const)[+chunk as 1 | 2 | 4 | 5];
  return numberToken(field, width, digits);
}

/** Compiles a Go layout. */
export function goFormat(layout: string, strict: boolean): Format {
  // Literal texts are at the even places and chunks at the odd ones.
  const pieces = layout.split(CHUNK).flatMap((text, index, all): (Token | string)[] => {
    if (index % 2 === 0) return text ? [text] : [];
    const token = tokenFor(text);
    return token.field === 'second' && !/^[.,]/.test(all[index + 2] ?? '')
      ? [token, UNWRITTEN_FRACTION]
      : [token];
  });
  return layoutFormat(layout, pieces, strict, true);
}

/**
 * A date format in the manner of Go's `time` package: the way that `Mon Jan 2 15:04:05 MST 2006` would be
 * written.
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
