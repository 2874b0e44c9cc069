import type { DateTime } from 'luxon';
import { type Failed, Run } from '../../core/issues/run.js';
import { type Kind } from '../kind.js';
import { type Format } from './format.js';
import { type Zone } from './zone.js';

/** A layout in Go's reference time, made by `goLayout`. */
export interface GoLayout {
  /** The layout's text. */
  readonly goLayout: string;
}

/**
 * A named format, a string of Luxon's tokens, or a Go layout.
 *
 * Unless `strict`, `'iso'`, `'rfc3339'` and `'sql'` also read `t` or a space for `T`, no seconds, a comma before the
 * fraction, the offsets `z`, `+0900` and `+09`, and a bare day. `'date'` refuses a time of day. A Unix time too long
 * for a number travels as `t.int64` does.
 *
 * In `en-US`, these tokens run without Luxon: `y`, `yy`, `yyyy`, `M` to `MMMM`, `L` to `LLLL`, `d`, `dd`, `EEE`,
 * `EEEE`, `ccc`, `cccc`, `H`, `HH`, `h`, `hh`, `m`, `mm`, `s`, `ss`, `SSS`, `a`, `ZZ` and `ZZZ`. Where a zone's old
 * offset has seconds that a format cannot write, the time of day is adjusted so that the instant stays.
 */
export type DateFormatSpec =
  | 'iso'
  | 'rfc3339'
  | 'date'
  | 'sql'
  | 'http'
  | 'unix'
  | 'unix-ms'
  | 'unix-us'
  | 'unix-ns'
  | (string & {})
  | GoLayout;

/** How a date is read and written, besides its format. */
export interface DateOptions {
  /** Read only the format's own spelling. `'rfc3339'` and `'sql'` still take a fraction of any length, or none. */
  strict?: boolean;
  /** More formats to try on reading, in order. Numbers and strings can be mixed. */
  accept?: readonly DateFormatSpec[];
  /** The zone in which a text with no offset is read and a date is written: an IANA name, or `+07:00`. */
  zone?: string;
  /** The language and digits of Luxon's tokens. The calendar is always Gregorian. Default `en-US`. */
  locale?: string;
  /** Write Unix time with the fraction of its unit, as Go's json/v2 does. */
  fraction?: boolean;
}

export const DATE_OPTIONS: readonly (keyof DateOptions)[] = [
  'strict',
  'accept',
  'zone',
  'locale',
  'fraction',
];

/**
 * How a duration travels. `'iso'` keeps the units, to the millisecond. `'go'` reads what `ParseDuration` does.
 * `'seconds'` and `'ms'` may have a fraction, and `'ns'` travels as `t.int64` does.
 */
export type DurationFormat = 'iso' | 'go' | 'seconds' | 'ms' | 'ns';

/** Everything that settles a date kind. */
export interface DateSpec extends DateOptions {
  /** Unset for the default: `iso` for a `Date`, `rfc3339` for a `DateTime`. */
  format?: DateFormatSpec;
  /** The serializer's `dateFormat`, where `format` is only the field's own. @internal */
  defaultFormat?: DateFormatSpec;
  /** Under a storage profile, if the field is a day in JSON: the zone of that day. @internal */
  dayZone?: string;
  /** Whether the zone is UTC only because none is set. @internal */
  zoneIsUnset?: boolean;
  /** Whether `iso` and `rfc3339` refuse a time with no offset. @internal */
  needsOffset?: boolean;
  /** Whether it is under a storage profile. @internal */
  isStored?: boolean;
  /** Looks at each instant that is written as a time of day in a named zone, with no offset. @internal */
  checkWall?(format: Format, zone: Zone, instant: number, run: Run): Failed | undefined;
  /** The serializer's zone. Unlike the field's own `zone`, it never moves a `DateTime` that writes its offset. */
  defaultZone: string;
  /** The Luxon class to build, or unset for a `Date`. */
  dateTime?: typeof DateTime;
}

/** The kind of a `Date` or a `DateTime`. */
export interface DateKind extends Kind {
  /** What it was made from. */
  readonly spec: DateSpec;
  /** Why dates can be written but not read in this format, if that is so. */
  readonly unreadable?: string;
  /** Whether its number may be too long for a double, and so travels as that of `t.int64` does. @internal */
  readonly isLong?: boolean;
  /** The offset of a valid value, if its class has one. @internal */
  readonly offsetOf?: (value: never) => number;
  /** The instant of a value of the field's type, in milliseconds since the epoch. */
  toMillis(value: unknown, run: Run): number | Failed;
  /** A value of the field's type for an instant. */
  fromMillis(epochMs: number): unknown;
}

/** The classes of Temporal that `tagwire/temporal` carries. */
export type TemporalClassName =
  'Instant' | 'ZonedDateTime' | 'PlainDate' | 'PlainTime' | 'PlainDateTime' | 'Duration';

/** The kind of a Temporal value, as a storage profile needs it. Its `name` is `temporal`. */
export interface TemporalKind extends Kind {
  readonly className: TemporalClassName;
  /** Its `format` is unset if neither the field nor the profile gives one. */
  readonly spec: DateSpec;
  /** The same class, with other options. */
  with(changes: Partial<DateSpec>): TemporalKind;
}

/** What `t.date` was given. @internal */
export type FieldDate = DateOptions & { format?: DateFormatSpec };
