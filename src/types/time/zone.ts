import { DAY, MINUTE, pad, timeOfDay } from './calendar.js';

// Offsets are milliseconds east of UTC.

/** A time zone. */
export interface Zone {
  /** An IANA name, or a fixed offset in minutes. */
  readonly id: string | number;
  offsetAt(instant: number): number;
}

/** Intl throws beyond the range of a `Date`. */
const LAST_INSTANT = 8.64e15;
const MOST_SAMPLES = 100_000;
/** The samples of every zone. They share one bound, since a client may name each zone there is. */
const allSamples: Map<number, unknown>[] = [];
let sampleCount = 0;

/**
 * Remembers a slow function of time that changes rarely. No zone has changed and changed back within three
 * days (2^18 seconds), so equal answers at both ends of such a span hold for all of it.
 */
export function sampled<T>(ask: (instant: number) => T): (instant: number) => T {
  const samples = new Map<number, T>();
  allSamples.push(samples);
  const sample = (second: number): T => {
    let answer = samples.get(second);
    if (answer === undefined) {
      if (++sampleCount % MOST_SAMPLES === 0) for (const each of allSamples) each.clear();
      answer = ask(second * 1000);
      samples.set(second, answer);
    }
    return answer;
  };
  const latest = { start: 0, end: 0, answer: undefined as T };
  return (instant) => {
    const second = instant / 1000;
    for (let span = 2 ** 18; second < latest.start || second >= latest.end; span /= 8) {
      const start = Math.floor(second / span) * span;
      const answer = sample(start);
      if (span === 1 || answer === sample(start + span)) {
        latest.start = start;
        latest.end = start + span;
        latest.answer = answer;
      }
    }
    return latest.answer;
  };
}

/** The zone whose offset never changes. */
export function fixedZone(offset: number): Zone {
  return { id: offset / MINUTE, offsetAt: () => offset };
}

export const UTC: Zone = fixedZone(0);

function ianaZone(timeZone: string): Zone {
  const offsets = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  const offsetAt = sampled((instant) => {
    const text = offsets.format(Math.max(-LAST_INSTANT, Math.min(instant, LAST_INSTANT)));
    return readOffset(text.split('GMT')[1] || 'Z');
  });
  return { id: timeZone, offsetAt };
}

// Only names that Intl knows are kept, each in a few spellings at most, so neither map outgrows the zones that exist.
const zones = new Map<string, Zone>();
const intlNames = new Map<string, string>();

export const lowerAscii = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** Intl takes a zone's name in any letter case, and Luxon keeps a formatter for each spelling that it meets. */
export function usualSpelling(name: string): string | undefined {
  const lower = lowerAscii(name);
  let known = intlNames.get(lower);
  try {
    known ??= new Intl.DateTimeFormat('en-US', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
  intlNames.set(lower, known);
  // Intl answers `Asia/Calcutta` for `Asia/Kolkata`. Such a name stays, if its capitals stand where names have them.
  const isOtherName = known.toLowerCase() !== lower && !/(^|[/_])[a-z]|[a-z][A-Z]|[A-Z]{2}[a-z]/.test(name);
  return isOtherName ? name : known;
}

/** The zone for an IANA name, `UTC` or an offset such as `+07:00`, if there is one. */
export function findZone(name: string): Zone | undefined {
  const known = zones.get(name);
  if (known || typeof name !== 'string' || !name) return known;
  const offset = readOffset(name.replace(/^(UTC|GMT)/i, '') || 'Z');
  if (!Number.isNaN(offset)) return fixedZone(offset);
  const spelling = usualSpelling(name);
  if (spelling && !zones.has(spelling)) zones.set(spelling, ianaZone(spelling));
  return spelling ? zones.get(spelling) : undefined;
}

/** When a zone's clocks show `wall`. A repeated time is the earlier one, and a skipped time moves forward. */
export function instantOf(wall: number, zone: Zone): number {
  const before = zone.offsetAt(wall - DAY);
  if (zone.offsetAt(wall - before) === before) return wall - before;
  const after = zone.offsetAt(wall + DAY);
  return wall - (zone.offsetAt(wall - after) === after ? after : before);
}

/** Reads `Z`, `+7`, `+0700`, `+07:00` or `+07:00:00`, and gives `NaN` for anything else. */
export function readOffset(text: string): number {
  if (text === 'Z') return 0;
  const [, sign, hours, minutes = 0, seconds = 0] =
    /^([+-])(\d\d?)(?::?(\d\d)(?::?(\d\d))?)?$/.exec(text) ?? [];
  const size = timeOfDay(Number(hours), +minutes, +seconds);
  return sign === '-' ? 0 - size : size;
}

/** Writes an offset's hours, then its minutes if `units` is 2, and its seconds too if it is 3. */
export function writeOffset(offset: number, separator: string, units = 2): string {
  const seconds = Math.abs(offset / 1000) | 0;
  let text = (offset < 0 ? '-' : '+') + pad((seconds / 3600) | 0, 2);
  if (units > 1) text += separator + pad(((seconds / 60) | 0) % 60, 2);
  return units > 2 ? text + separator + pad(seconds % 60, 2) : text;
}
