import { type JsonSchema } from '../kind.js';
import { DAY } from './calendar.js';
import { instantOf, UTC, type Zone } from './zone.js';

/** One reading of one value. */
export interface DateReading {
  /** The zone of a text with no offset. */
  readonly zone: Zone;
  /** Whether a time that the zone's clocks skipped is moved forward, and not refused. */
  readonly movesSkipped?: boolean;
  /** The zone of the result. A format sets it when the text has its own. */
  zoneId: string | number;
  /** The digits after the seconds, which a format leaves here for types that are finer than a millisecond. */
  fraction?: string;
  /** What was expected in place of a text that is well spelled, and still refused. */
  expected?: string;
}

/** The options of a field that change what a format reads or writes. */
export interface FormatOptions {
  readonly strict: boolean;
  readonly locale: string;
  readonly fraction: boolean;
  /** Whether `iso` and `rfc3339` refuse a time with no offset. */
  readonly needsOffset: boolean;
}

/** One way to spell an instant. */
export interface Format {
  /** Its name in messages. */
  readonly name: string;
  readonly numeric?: boolean;
  /** Whether its number may be too long for a double, so that `write` gives its digits. */
  readonly isLong?: boolean;
  /** The finest step of the offset that it writes, in milliseconds. Unset if it writes none. */
  readonly offsetStep?: number;
  /** Whether its plain text says that the time is UTC. */
  readonly saysUtc?: boolean;
  /** The zone that it is always written in. */
  readonly zone?: Zone;
  /** The first of the hundred years that it can tell apart, if it writes two digits of a year. */
  readonly firstYear?: number;
  /** Whether its text may hold a character that JSON escapes. */
  readonly needsEscaping?: boolean;
  /** Why it cannot be read, if that is so. */
  readonly unreadable?: string;
  /** What a schema can say of the values that it writes, and of those that it reads. */
  readonly output?: JsonSchema;
  readonly input?: JsonSchema;
  /** `fraction` is the nine digits after the seconds, of a value that has so many. */
  write(instant: number, offset: number, zone: Zone, fraction?: string): string | number;
  /** The instant, or `NaN`. A numeric format takes a number or its digits, and any other a string. */
  read(data: string | number, reading: DateReading): number;
}

/** The instant that messages and schemas show: 2021-05-22T18:31:59.588Z. */
export const EXAMPLE = 1_621_708_319_588;

export const NO_YEAR = 'it has no year';

export const spellsOnlyDay = (format: Format): boolean =>
  format.write(0, 0, UTC) === format.write(DAY - 1, 0, UTC);

/** Whether the plain texts before, between and after the tokens of a layout name UTC. */
export function namesUtc(texts: readonly string[]): boolean {
  return /\b(UTC|GMT)\b(?![+-])|\+00:?00/.test(texts.join(' ')) || /\bZ\W*$/.test(texts.at(-1) ?? '');
}

/**
 * The instant of a text with no offset, or `NaN` if the zone's clocks skipped it. `step` is the text's finest unit: a
 * day whose midnight was skipped still exists.
 */
export function readWall(wall: number, reading: DateReading, step: number): number {
  const { zone } = reading;
  const instant = instantOf(wall, zone);
  const isSkipped = typeof zone.id === 'string' && instant + zone.offsetAt(instant) - wall >= step;
  if (!isSkipped || reading.movesSkipped) return instant;
  reading.expected = `a date and time that the clocks in ${zone.id} did not skip`;
  return NaN;
}
