import { LEVEL, type Picked, type Run } from '../core/issues/run.js';
import { isThenable } from '../core/json/values.js';
import type { Kind } from './kind.js';

/** Holds the place of a promise's value in the data of an asynchronous write. */
export class Pending {
  /** Never rejects, so a failure cannot go unhandled while an earlier promise is awaited. */
  readonly outcome: Promise<{ value: unknown } | { cause: unknown }>;
  /** The state of the call where the promise stood, which its value is written in. */
  readonly state: { depth: number; levels: unknown[] | undefined; pick: Picked | undefined; secret: boolean };

  constructor(
    promise: PromiseLike<unknown>,
    readonly write: (value: unknown) => unknown,
    run: Run,
  ) {
    this.outcome = Promise.resolve(promise).then(
      (value) => ({ value }),
      (cause) => ({ cause }),
    );
    const { depth, levels, pick, secret } = run;
    this.state = { depth, levels: levels?.slice(0, depth * LEVEL), pick, secret };
    run.awaited?.push(this);
  }
}

/** Writes a value of a collection, which may be a promise of one. */
export function encodeOrDefer(kind: Kind, value: unknown, run: Run): unknown {
  return run.awaited && isThenable(value) ? defer(kind, value, run) : kind.encode(value, run);
}

// A separate function, so that the caller allocates no closure.
function defer(kind: Kind, promise: PromiseLike<unknown>, run: Run): Pending {
  return new Pending(promise, (value) => (run.omits(value) ? undefined : kind.encode(value, run)), run);
}
