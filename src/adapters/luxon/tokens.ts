// The formats whose tokens or locale only Luxon knows.
import { DateTime, type DateTimeOptions, IANAZone, Settings } from 'luxon';
import { MINUTE } from '../../types/time/calendar.js';
import { EXAMPLE, type Format, type FormatOptions, NO_YEAR, readWall } from '../../types/time/format.js';
import { lowerAscii, UTC, usualSpelling } from '../../types/time/zone.js';

/** The settings that change Luxon's answers and that none of its options can override. */
const PLAIN_SETTINGS = {
  defaultOutputCalendar: 'gregory',
  defaultWeekSettings: null,
  twoDigitCutoffYear: 60,
  throwOnInvalid: true,
  now: () => 0,
};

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

/** Luxon takes `23:12 AM` for 23:12. */
function contradictsAm(read: DateTime, text: string, format: string, options: DateTimeOptions): boolean {
  if (read.hour <= 12 || !/[atf]/i.test(format)) return false;
  return DateTime.fromFormatExplain(lowerAscii(text), format, options).matches?.a === 0;
}

/** Luxon moves a time that the clocks of the text's own zone skipped. */
function wasMoved(read: DateTime, text: string, format: string, options: DateTimeOptions): boolean {
  if (read.minus({ hours: 48 }).offset >= read.offset) return false;
  const given = DateTime.fromFormatExplain(lowerAscii(text), format, options).result ?? {};
  return (['day', 'hour', 'minute'] as const).some((unit) => (given[unit] ?? read[unit]) !== read[unit]);
}

export function delegatedFormat(
  name: string,
  letters: string,
  step: number,
  { strict, locale }: FormatOptions,
): Format {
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
          if (strict ? read.toFormat(name) !== text : contradictsAm(read, text, readAs, options)) return NaN;
          if (!hasZone) return readWall(+read, reading, step);
          if (!read.isOffsetFixed && wasMoved(read, text, readAs, options)) return NaN;
          reading.zoneId = read.isOffsetFixed ? read.offset : (read.zoneName as string);
          return +read;
        } catch {
          return NaN;
        }
      }),
  };
  const readsBack = format.read(format.write(EXAMPLE, 0, UTC), { zone: UTC, zoneId: 0 });
  if (!readsBack) return { ...format, unreadable: 'Luxon does not read all of its tokens' };
  return /[ykDfF]/.test(letters) ? format : { ...format, unreadable: NO_YEAR };
}
