// Luxon's `Duration`. All that it needs comes with the class, so it imports no Luxon.
import type { Duration, DurationLikeObject } from 'luxon';
import type { Kind } from '../../types/kind.js';
import {
  type DurationClass,
  formattedDuration,
  noFixedLength,
  tooLong,
  withOneSign,
} from '../../types/time/duration.js';
import type { DurationFormat } from '../../types/time/types.js';

function unitsOf(nanos: bigint): DurationLikeObject {
  const seconds = Number(nanos / 1_000_000_000n);
  const units = {
    hours: Math.trunc(seconds / 3600),
    minutes: Math.trunc(seconds / 60) % 60,
    seconds: seconds % 60,
    milliseconds: Number(nanos % 1_000_000_000n) / 1e6,
  };
  return Object.fromEntries(Object.entries(units).filter(([, count]) => count));
}

function nanosOf(millis: number): bigint {
  return BigInt(Math.trunc(millis)) * 1_000_000n + BigInt(Math.round((millis % 1) * 1e6));
}

function luxonDurations(durationClass: typeof Duration): DurationClass<Duration> {
  return {
    is: durationClass.isDuration,
    refuse(value, format, run) {
      if (!value.isValid)
        return run.fail('type', 'expected a valid Duration, got an invalid one', { expected: 'duration' });
      if (format === 'iso')
        return /e|\d{21}/.test(`${value.toISO()}`) ? tooLong(format, value, run) : undefined;
      if (value.years || value.quarters || value.months) return noFixedLength(run);
      return Number.isFinite(value.toMillis()) ? undefined : tooLong(format, value, run);
    },
    toIso: (value) => withOneSign(value.toISO() as string),
    fromIso(text) {
      const value = durationClass.fromISO(text);
      // Luxon would take "P" and "P1DT".
      return value.isValid && !/[PT]$/.test(text) ? value : undefined;
    },
    // A long duration's milliseconds are too coarse, as one number, to hold its nanoseconds.
    toNanos: (value) => nanosOf(value.set({ milliseconds: 0 }).toMillis()) + nanosOf(value.milliseconds),
    fromNanos: (nanos) => durationClass.fromObject(unitsOf(nanos)),
    toCount(value, unit) {
      const millis = value.toMillis();
      if (unit === 'ms') return millis;
      return value.seconds * 1000 === millis ? value.seconds : millis / 1000;
    },
    fromCount(count, unit) {
      if (unit === 'ms') return durationClass.fromObject({ milliseconds: count });
      // Seconds times 1000 can miss a whole millisecond by a rounding error.
      const millis = Math.round(count * 1000);
      const drifts = millis / 1000 === count && millis !== count * 1000;
      return durationClass.fromObject(
        drifts ? { seconds: Math.trunc(count), milliseconds: millis % 1000 } : { seconds: count },
      );
    },
    isoPattern: '^-?P',
  };
}

/** The kind of a Luxon `Duration` in one format. */
export function durationKind(format: DurationFormat, durationClass: typeof Duration): Kind {
  return formattedDuration(luxonDurations(durationClass), format);
}
