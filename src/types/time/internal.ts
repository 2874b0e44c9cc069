// What `tagwire/temporal` shares with dates and durations, and what storage profiles know of it.

export { clockOf, DAY, MINUTE, midnight, pad, timeOfDay } from './calendar.js';
export { type DurationClass, formattedDuration, noFixedLength } from './duration.js';
export { type DateReading, EXAMPLE, type Format, NO_YEAR } from './format.js';
export { type DateClass, formattedKind } from './formatted.js';
export { readGoDuration } from './go-duration.js';
export { tooLong, withOneSign } from './iso-duration.js';
export { formatsOf, zoneOf } from './spec.js';
export { instantToStore, refuseFinerThan } from './stored.js';
export type { DateSpec, TemporalClassName, TemporalKind } from './types.js';
export { beyondMillis, fractionOf, nanosOf, readNanos, writeNanos } from './unix.js';
export { findZone, fixedZone, instantOf, UTC, writeOffset, type Zone } from './zone.js';
