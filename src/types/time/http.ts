// HTTP's dates, read as Go reads them.
import { type Format, type FormatOptions } from './format.js';
import {
  layoutFormat,
  nameToken,
  numberToken,
  ONE_OR_TWO,
  shortYearToken,
  type Token,
  TWO,
  UNWRITTEN_FRACTION,
} from './layout.js';
import { UTC } from './zone.js';

/** RFC 9110 reads a year of two digits as the latest one that lies at most fifty years ahead. */
function withCentury(text: string): string {
  const latest = new Date().getUTCFullYear() + 50;
  return text.replace(/-(\d\d) /, (_, year: string) => `-${latest - ((latest - Number(year)) % 100)} `);
}

export function httpFormat({ strict }: FormatOptions): Format {
  const day = numberToken('day', 2, TWO);
  const month = nameToken('month', 3);
  const year = numberToken('year', 4, '(\\d{4})');
  const weekday = nameToken('weekday', 3);
  const time = [
    numberToken('hour', 2, ONE_OR_TWO),
    ':',
    numberToken('minute', 2, TWO),
    ':',
    numberToken('second', 2, TWO),
    UNWRITTEN_FRACTION,
  ];
  const spelled = (pieces: (Token | string)[], isStrict = false): Format =>
    layoutFormat('http', pieces, isStrict, true);
  const withDashes = (year: Token): Format =>
    spelled([nameToken('weekday'), ', ', day, '-', month, '-', year, ' ', ...time, ' GMT']);

  const own = spelled([weekday, ', ', day, ' ', month, ' ', year, ' ', ...time, ' GMT'], strict);
  // HTTP asks a recipient to read its two obsolete spellings as well.
  const longYear = withDashes(year);
  const obsolete: Format[] = [
    { ...longYear, read: (text: string, reading) => longYear.read(withCentury(text), reading) },
    // A weekday fits one century only, and may show that the other one is meant.
    withDashes(shortYearToken(69, TWO)),
    spelled([
      weekday,
      ' ',
      month,
      ' ',
      numberToken('day', 2, ` ?${ONE_OR_TWO}`, ' '),
      ' ',
      ...time,
      ' ',
      year,
    ]),
  ];
  const spellings = strict ? [own] : [own, ...obsolete];
  return {
    ...own,
    zone: UTC,
    saysUtc: false,
    read(text, reading) {
      reading.zoneId = 0;
      for (const spelling of spellings) {
        const instant = spelling.read(text, { zone: UTC, zoneId: 0 });
        if (!Number.isNaN(instant)) return instant;
      }
      return NaN;
    },
  };
}
