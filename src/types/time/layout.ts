// The engine behind Luxon's tokens and Go's layouts: a row of tokens and plain texts, written and read.
import { type Clock, clockOf, MINUTE, midnight, timeOfDay } from './calendar.js';
import { type Format, NO_YEAR, readWall } from './format.js';
import { type Zone } from './zone.js';

/** What a text says besides its clock. */
export interface Extras {
  yearDay?: number;
  /** 1 for AM and 2 for PM. */
  half?: number;
  /** The digits after the seconds. */
  fraction?: string;
  offset?: number;
  zoneName?: string;
}

/** A part of a layout that stands for a value. */
export interface Token {
  readonly field: keyof (Clock & Extras);
  /** A regular expression with one group, whose text goes to `read`. */
  readonly pattern: string;
  readonly offsetStep?: number;
  /** Set if it is the clock's field as it is, always in this many digits. */
  readonly digits?: number;
  write(clock: Clock, extras: Extras): string;
  read(text: string): number | string;
}

/** What Go's layouts and Luxon's tokens do differently. */
export interface Dialect {
  /** Matches a whole text, with a group for each token. */
  readonly shape: RegExp;
  /** As `readWall` takes it. */
  readonly step: number;
  /** Completes the parts that were read, and says whether they can stand together. */
  settle(parts: Clock & Extras, zone: Zone): boolean;
  zoneName?(zone: Zone, instant: number): string;
}

/** A text as a regular expression that matches it. */
export const escapePattern = (text: string): string => text.replace(/[^\w ]/g, '\\$&');

/** The wall time that a text's parts stand for, or `NaN` if they are impossible or disagree. */
export function wallOf(parts: Clock & Extras): number {
  const { year, month, day, weekday, half } = parts;
  const start = midnight(year, month < 0 ? 1 : month, day < 0 ? 1 : day);
  if (weekday >= 0 && month > 0 && day > 0 && weekday !== clockOf(start).weekday) return NaN;
  if (half === 2 && parts.hour < 12) parts.hour += 12;
  if (half === 1 && parts.hour === 12) parts.hour = 0;
  return start + timeOfDay(parts.hour, parts.minute, parts.second) + parts.milli;
}

/** `clock[field]`, which an engine runs several times slower when the field varies. */
function partOf(clock: Clock, field: Token['field']): number {
  if (field === 'year') return clock.year;
  if (field === 'month') return clock.month;
  if (field === 'day') return clock.day;
  if (field === 'hour') return clock.hour;
  if (field === 'minute') return clock.minute;
  return field === 'second' ? clock.second : clock[field as keyof Clock];
}

/** Writes a row of pieces as character codes: one flat string is made sooner than one from many short ones. */
function speller(pieces: (Token | string)[]): (clock: Clock, extras: Extras) => string {
  const steps = pieces.map((piece) =>
    typeof piece === 'string'
      ? { text: piece, write: undefined, field: 'year' as const, digits: 0 }
      : { text: '', write: piece.write, field: piece.field, digits: piece.digits ?? 0 },
  );
  const codes: number[] = [];
  return (clock, extras) => {
    let length = 0;
    for (const { text, write, field, digits } of steps) {
      if (digits) {
        let value = partOf(clock, field);
        for (let at = digits; at-- > 0; value = (value / 10) | 0) codes[length + at] = 48 + (value % 10);
        length += digits;
      } else {
        const written = write ? write(clock, extras) : text;
        for (let at = 0; at < written.length; at++) codes[length++] = written.charCodeAt(at);
      }
    }
    if (codes.length > length) codes.length = length;
    return String.fromCharCode.apply(undefined, codes);
  };
}

/** Compiles a row of tokens and plain texts. */
export function layoutFormat(
  name: string,
  pieces: (Token | string)[],
  strict: boolean,
  dialect: Dialect,
): Format {
  const { shape, step, settle, zoneName } = dialect;
  const tokens = pieces.filter((piece) => typeof piece !== 'string');
  const spell = speller(pieces);
  return {
    name,
    offsetStep: tokens.find(({ offsetStep }) => offsetStep)?.offsetStep,
    needsEscaping: JSON.stringify(name) !== `"${name}"`,
    unreadable: tokens.some(({ field }) => field === 'year') ? undefined : NO_YEAR,
    write: (instant, offset, zone, fraction) =>
      spell(clockOf(instant + offset), { offset, fraction, zoneName: zoneName?.(zone, instant) }),
    read(text: string, reading) {
      const match = shape.exec(text);
      if (!match) return NaN;
      const parts: Clock & Extras = {
        year: 0,
        month: -1,
        day: -1,
        hour: 0,
        minute: 0,
        second: 0,
        milli: 0,
        weekday: -1,
      };
      let group = 0;
      for (const token of tokens) {
        const found = match[++group];
        if (found) (parts as Record<Token['field'], unknown>)[token.field] = token.read(found);
      }
      const wall = settle(parts, reading.zone) ? wallOf(parts) : NaN;
      if (Number.isNaN(wall) || (strict && spell(parts, parts) !== text)) return NaN;
      reading.fraction = parts.fraction;
      if (parts.offset === undefined) return readWall(wall, reading, step);
      reading.zoneId = parts.offset / MINUTE;
      return wall - parts.offset;
    },
  };
}
