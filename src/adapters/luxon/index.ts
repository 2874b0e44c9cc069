import { DateTime, Duration } from 'luxon';
import type { LuxonAdapter } from '../../kinds/time/luxon-hook.js';
import { durationKind } from './duration.js';
import { delegatedFormat } from './tokens.js';

/** What `t.dateTime`, `t.duration` and the delegated formats need, for `installLuxon`. */
export const luxonAdapter: LuxonAdapter = { DateTime, Duration, durationKind, format: delegatedFormat };
