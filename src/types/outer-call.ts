// The write on whose behalf a user's `toJSON()` is running. That method may call the serializer itself.
import type { Failed, Run } from '../core/issues/run.js';

let outer: Run | undefined;

export const callAbove = (): Run | undefined => outer;

/** `run.attempt`, for a user's `toJSON()`. */
export function onBehalfOf<T>(run: Run, method: () => T): T | Failed {
  const before = outer;
  outer = run;
  try {
    return run.attempt(method);
  } finally {
    outer = before;
  }
}
