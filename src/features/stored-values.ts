// The rules that the SQL and BSON profiles share.
import { type Failed, type Run } from '../core/issues/run.js';

/** A `bigint` that a number can hold, as that number; any other value as it is. */
export function narrowed(data: unknown): unknown {
  return typeof data === 'bigint' && Number.isSafeInteger(Number(data)) ? Number(data) : data;
}

/** Whether a text has no half of a surrogate pair, in whose place a driver would put U+FFFD. */
export const isWellFormed = (text: string): boolean =>
  (text as string & { isWellFormed(): boolean }).isWellFormed();

/** Written data, unless it is text that UTF-8 cannot hold. */
export function asUtf8<Data>(data: Data, run: Run): Data | Failed {
  return typeof data !== 'string' || isWellFormed(data)
    ? data
    : run.expected('text with no half of a surrogate pair, which UTF-8 cannot hold', data, 'format');
}
