import type { JsonSchema } from '../kind.js';
import type { Zone } from './zone.js';

/** One reading of one value. */
export interface Reading {
  /** The zone of a text with no offset. */
  readonly zone: Zone;
  /** What Luxon should call the zone of the result. A format sets it when the text has its own. */
  zoneId: string | number;
  /** The digits after the seconds, which a layout leaves here for types that are finer than a millisecond. */
  fraction?: string;
}

/** One way to spell an instant. */
export interface Format {
  /** Its name in messages. */
  readonly name: string;
  readonly numeric?: boolean;
  /** The finest step of the offset that it writes, in milliseconds. Unset if it writes none. */
  readonly offsetStep?: number;
  /** The zone that it is always written in. */
  readonly zone?: Zone;
  /** Whether its text may hold a character that JSON escapes. */
  readonly needsEscaping?: boolean;
  /** Why it cannot be read, if that is so. */
  readonly unreadable?: string;
  /** What a schema can say of the values that it writes, and of those that it reads. */
  readonly output?: JsonSchema;
  readonly input?: JsonSchema;
  /** `fraction` is the nine digits after the seconds, of a value that has so many. */
  write(instant: number, offset: number, zone: Zone, fraction?: string): string | number;
  /** The instant, or `NaN`. `data` is a number for a numeric format, and otherwise a string. */
  read(data: string | number, reading: Reading): number;
}

/** The instant that messages and schemas show: 2021-05-22T18:31:59.588Z. */
export const EXAMPLE = 1_621_708_319_588;
