import { DateTime, type DateTimeOptions, IANAZone, Settings } from 'luxon';
import { DefinitionError } from '../../errors/errors.js';
import { suggest } from '../../errors/suggest.js';
import { MINUTE } from './calendar.js';
import { EXAMPLE, type Format } from './format.js';
import {
  escapePattern,
  halfToken,
  hour12Token,
  layoutFormat,
  NO_YEAR,
  nameToken,
  numberToken,
  offsetToken,
  shortYearToken,
  type Token,
} from './layout.js';
import { NAMED_FORMATS } from './named-formats.js';
import { fixedZone, instantOf, lowerAscii, usualSpelling } from './zone.js';

/** A quoted text, or a run of one character. */
const PIECE = /'[^']*'?|(.)\1*/gs;
const NUMBERS = { M: 'month', L: 'month', d: 'day', H: 'hour', m: 'minute', s: 'second' } as const;
const FROM_MOMENT: Record<string, string> = {
  Do: 'd',
  ddd: 'EEE',
  dddd: 'EEEE',
  A: 'a',
  Z: 'ZZ',
  ZZ: 'ZZZ',
  T: "'T'",
};

/** The settings that change Luxon's answers and that none of its options can override. */
const PLAIN_SETTINGS = {
  defaultOutputCalendar: 'gregory',
  defaultWeekSettings: null,
  twoDigitCutoffYear: 60,
  throwOnInvalid: true,
  now: () => 0,
};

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
      return shortYearToken(61, '(\\d{2,4})');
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

/** Runs Luxon under plain settings. The call is synchronous, so the application never sees them. */
function withPlainSettings<T>(action: () => T): T {
  const saved = Object.keys(PLAIN_SETTINGS).map((key) => [key, Settings[key as keyof typeof PLAIN_SETTINGS]]);
  Object.assign(Settings, PLAIN_SETTINGS);
  try {
    return action();
  } finally {
    Object.assign(Settings, Object.fromEntries(saved));
  }
}

const MOST_MISREAD_ZONES = 2000;
let misreadZones = 0;

/** Luxon remembers every zone's name that it reads, in each letter case, and whether or not there is such a zone. */
function readWithZoneName(text: string, format: string, options: DateTimeOptions): DateTime {
  const lower = lowerAscii(text);
  try {
    const read = DateTime.fromFormat(lower, format, options);
    const at = lower.lastIndexOf(read.zone.name);
    const name = usualSpelling(text.slice(at, at + read.zone.name.length));
    return name ? read.setZone(IANAZone.create(name)) : read;
  } catch (error) {
    if (++misreadZones % MOST_MISREAD_ZONES === 0) IANAZone.resetCache();
    throw error;
  }
}

/** Leaves the work to Luxon. `letters` is the format without its quoted texts. */
function delegatedFormat(name: string, letters: string, strict: boolean, locale: string): Format {
  const { numberingSystem } = new Intl.NumberFormat(locale).resolvedOptions();
  const options = { locale, numberingSystem, zone: 'utc', setZone: true };
  const hasZone = /z|(?<!Z)Z{1,3}(?!Z)/.test(letters);
  const readText = letters.includes('z') ? readWithZoneName : DateTime.fromFormat;
  // Luxon reads each weekday token with the other one's names: "Sa." and "Sa" in German.
  const readAs = name.replace(/'[^']*'|[Ec]/g, (found) =>
    found === 'E' ? 'c' : found === 'c' ? 'E' : found,
  );
  const format: Format = {
    name,
    offsetStep: hasZone ? MINUTE : undefined,
    needsEscaping: true,
    write(instant, offset, zone) {
      const id = zone.offsetAt(instant) === offset ? zone.id : offset / MINUTE;
      return withPlainSettings(() =>
        DateTime.fromMillis(instant, { ...options, zone: id as string }).toFormat(name),
      );
    },
    read: (text: string, reading) =>
      withPlainSettings(() => {
        try {
          const read = readText(text, readAs, options);
          if (strict && read.toFormat(name) !== text) return NaN;
          if (!hasZone) return instantOf(+read, reading.zone);
          reading.zoneId = read.isOffsetFixed ? read.offset : (read.zoneName as string);
          return +read;
        } catch {
          return NaN;
        }
      }),
  };
  const zone = fixedZone(0);
  const readsBack = format.read(format.write(EXAMPLE, 0, zone), { zone, zoneId: 0 });
  const unreadable = readsBack
    ? /[ykDfF]/.test(letters)
      ? undefined
      : NO_YEAR
    : 'Luxon does not read all of its tokens';
  return { ...format, unreadable };
}

/** Refuses a string that Luxon would take, but not as its author meant it. */
function checkSpelling(format: string, letters: string): void {
  const refuse = (cause: string): never => {
    throw new DefinitionError(`the date format ${JSON.stringify(format)} ${cause}`);
  };
  if (/2006|15:?04|3:04|Jan|Mon|^[\W\d]*0[126][\W\d]*$/.test(letters))
    refuse(`is a Go layout; write goLayout(${JSON.stringify(format)})`);
  if (/YY/.test(letters) || (/D/.test(letters) && /MM|yy|M\W+D|D\W+M/.test(letters))) {
    const respelled = format.replace(/\[(.*?)]|'.*?'|Do|(.)\2*/g, (run, quoted?: string) =>
      quoted ? `'${quoted}'` : (FROM_MOMENT[run] ?? (/^[YD]/.test(run) ? run.toLowerCase() : run)),
    );
    refuse(`has moment's tokens; in Luxon's it is ${JSON.stringify(respelled)}`);
  }
  const sample = () => DateTime.fromMillis(EXAMPLE, { zone: 'utc', locale: 'en-US' });
  const stray = letters
    .match(/([a-zA-Z])\1*/g)
    ?.find(
      (run) => !tokenFor(run) && ((run === 'T' && /[Hh]/.test(letters)) || sample().toFormat(run) === run),
    );
  if (stray || !/[a-z]/i.test(letters)) {
    const names = Object.keys(NAMED_FORMATS);
    const cause = stray
      ? `has a stray ${stray}; put plain text in single quotes, as in '${stray}'`
      : "has none of Luxon's tokens; add some";
    refuse(`${cause}, or use one of ${names.join(', ')}${suggest(format, names)}`);
  }
}

/** Compiles a string of Luxon's tokens. */
export function luxonFormat(format: string, strict: boolean, locale: string): Format {
  const letters = format.replace(/'[^']*'?/g, ' ');
  checkSpelling(format, letters);
  const pieces = (format.match(PIECE) as string[]).map((piece) => {
    if (piece[0] === "'") return piece === "''" ? "'" : piece.replaceAll("'", '');
    return /[a-z]/i.test(piece) ? tokenFor(piece) : piece;
  });
  return locale === 'en-US' && pieces.every((piece) => piece !== undefined)
    ? layoutFormat(format, pieces, strict, escapePattern, 'i')
    : delegatedFormat(format, letters, strict, locale);
}
