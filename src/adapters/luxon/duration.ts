// Luxon's `Duration`, in every format.

import type { Duration, DurationLikeObject } from 'luxon';
import { type Kind } from '../../types/kind.js';
import { type DurationClass, formattedDuration, noFixedLength } from '../../types/time/duration.js';
import { tooLong } from '../../types/time/iso-duration.js';
import { luxonIsoDurations } from '../../types/time/luxon-duration.js';
import { type DurationFormat } from '../../types/time/types.js';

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
  const iso = luxonIsoDurations(durationClass);
  return {
    ...iso,
    refuse(value, format, run) {
      if (!value.isValid || format === 'iso') return iso.refuse(value, format, run);
      if (value.years || value.quarters || value.months) return noFixedLength(run);
      return Number.isFinite(value.toMillis()) ? undefined : tooLong(format, value, run);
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
  };
}

/** The kind of a Luxon `Duration` in one format. */
export function durationKind(format: DurationFormat, durationClass: typeof Duration): Kind {
  return formattedDuration(luxonDurations(durationClass), format);
}
