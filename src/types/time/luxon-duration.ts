// Luxon's `Duration`. All that it needs comes with the class, so it imports no Luxon.
import type { Duration } from 'luxon';
import { type IsoDurationClass, tooLong, withOneSign } from './iso-duration.js';

export function luxonIsoDurations(durationClass: typeof Duration): IsoDurationClass<Duration> {
  return {
    is: durationClass.isDuration,
    refuse(value, format, run) {
      if (!value.isValid)
        return run.fail('type', 'expected a valid Duration, got an invalid one', { expected: 'duration' });
      return format === 'iso' && /e|\d{21}/.test(`${value.toISO()}`)
        ? tooLong(format, value, run)
        : undefined;
    },
    toIso: (value) => withOneSign(value.toISO() as string),
    fromIso(text) {
      const value = durationClass.fromISO(text);
      // Luxon would take "P" and "P1DT".
      return value.isValid && !/[PT]$/.test(text) ? value : undefined;
    },
    isoPattern: '^-?P',
  };
}
