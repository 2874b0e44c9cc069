import { Temporal } from 'temporal-polyfill';

/** The zero value of Go's `time.Time`. */
export const zeroTime = Temporal.ZonedDateTime.from('0001-01-01T00:00:00Z[UTC]');
