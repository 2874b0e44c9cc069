import { DateTime, Duration } from 'luxon';
import { type LuxonAdapter } from '../../types/time/luxon-hook.js';
import { durationKind } from './duration.js';
import { delegatedFormat } from './tokens.js';

/** What `t.dateTime`, `t.duration` and the delegated formats need, for `installLuxon`. */
export const luxonAdapter: LuxonAdapter = {
  // Getters, since Node loads Luxon when one of its classes is first read.
  get DateTime() {
    return DateTime;
  },
  get Duration() {
    return Duration;
  },
  durationKind,
  format: delegatedFormat,
};
