// The dates that a database would give back changed.

import { FAILED, type Failed, Run } from '../../core/issues/run.js';
import { DAY } from './calendar.js';
import { type Format } from './format.js';
import { type DateKind } from './types.js';
import { findZone, instantOf, type Zone } from './zone.js';

/**
 * The instant to store. In a field that is a day in JSON, a midnight is refused if it would come back as another day, since its own offset is lost or
 * a DATE column takes the day that `driverOffsetAt` shows.
 */
export function instantToStore(
  kind: DateKind,
  value: unknown,
  run: Run,
  driverOffsetAt?: (instant: number) => number,
): number | Failed {
  const instant = kind.toMillis(value, run);
  const zone = kind.spec.dayZone && findZone(kind.spec.dayZone);
  if (instant === FAILED || !zone) return instant;
  const inJson = instant + zone.offsetAt(instant);
  const own = kind.offsetOf ? instant + kind.offsetOf(value as never) : inJson;
  const midnight = own % DAY ? inJson : own;
  const walls = driverOffsetAt ? [inJson, instant + driverOffsetAt(instant)] : [inJson];
  if (midnight % DAY || walls.every((wall) => wall >= midnight && wall < midnight + DAY)) return instant;
  return run.fail(
    'range',
    "this is a day in JSON, but it is stored as an instant, which could come back as another day; give the field a format in the storage profile, as in @DateFormat('date', { profile: ['default', 'db'] }) for a day, or 'iso' or 'sql' there for an instant",
    { expected: 'date' },
  );
}

/** Refuses a value of Temporal that has digits beyond `unit`. `remedy` says how to store it as text. */
export function refuseFinerThan(
  unit: 'millisecond' | 'microsecond',
  value: unknown,
  remedy: string,
  run: Run,
): Failed | undefined {
  const digits = /\.(\d+)/.exec(`${value}`)?.[1]?.length ?? 0;
  if (digits <= (unit === 'millisecond' ? 3 : 6)) return undefined;
  return run.fail(
    'range',
    `the database would keep only the ${unit}s of this value; round it, as in round('${unit}'), or store it as text, ${remedy}`,
    { expected: 'date' },
  );
}

/** Refuses an instant whose text is also that of an earlier one, since the clocks went back. */
export function refuseRepeated(format: Format, zone: Zone, instant: number, run: Run): Failed | undefined {
  const textOf = (each: number): unknown => format.write(each, zone.offsetAt(each), zone);
  const first = instantOf(instant + zone.offsetAt(instant), zone);
  if (first === instant || textOf(first) !== textOf(instant)) return undefined;
  return run.fail(
    'range',
    `the clocks in ${zone.id} show this time twice, so it would come back changed; set zone: 'UTC' in the storage profile`,
    { expected: 'date' },
  );
}
