import { inspect } from 'node:util';

/** A value as text, with its classes, its `undefined` keys and the order of its keys. */
export const snapshot = (value: unknown): string =>
  inspect(value, { depth: null, breakLength: Number.POSITIVE_INFINITY, compact: true });
