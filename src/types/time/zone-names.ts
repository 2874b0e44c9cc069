// The abbreviations of zones, such as `EST`, which only Go's layouts write and read.
import { DAY } from './calendar.js';
import { readOffset, sampled, type Zone } from './zone.js';

/** Intl gives an abbreviation only in the locales that use it. */
const LOCALES = ['en-US', 'en-GB', 'en-IN', 'en-AU', 'en-ZA', 'ja'];
const namers = new Map<string, (instant: number) => string>();

function namerOf(timeZone: string): (instant: number) => string {
  const formats: Intl.DateTimeFormat[] = [];
  return sampled((instant) => {
    for (const [index, locale] of LOCALES.entries()) {
      formats[index] ??= new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: 'short' });
      const name = /[A-Z]{3,}$/.exec(formats[index].format(instant));
      if (name) return name[0];
    }
    return '';
  });
}

/** A zone's abbreviation, or nothing. */
export function abbreviationAt({ id }: Zone, instant: number): string {
  if (typeof id === 'number') return id ? '' : 'UTC';
  let nameAt = namers.get(id);
  if (!nameAt) {
    nameAt = namerOf(id);
    namers.set(id, nameAt);
  }
  return nameAt(instant);
}

/** The offset that a zone's abbreviation stands for near `wall`, in any season, or `NaN`. */
export function offsetNamed(name: string, wall: number, zone: Zone): number {
  if (Number.isNaN(wall)) return NaN;
  if (name === 'UTC' || name === 'GMT') return 0;
  const near = [-1, 1, -120, 120, -240, 240].find((days) => abbreviationAt(zone, wall + days * DAY) === name);
  return near ? zone.offsetAt(wall + near * DAY) : readOffset(name);
}
