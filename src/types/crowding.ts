// V8 finds a `bigint` in a `Set` or a `Map` by its lowest 64 bits, so many that share those take quadratic time.
import type { Run } from '../core/issues/run.js';

const MOST_ALIKE = 256;

/** Counts the keys of one collection, and gives `false`, with an issue, for one too many. */
export function crowdCounter(run: Run): (key: unknown) => boolean {
  let counts: Map<bigint, number> | undefined;
  return (key) => {
    const low = typeof key === 'bigint' ? BigInt.asUintN(64, key < 0 ? -key : key) : undefined;
    if (low === undefined || low === key || -low === key) return true;
    counts ??= new Map();
    const count = (counts.get(low) ?? 0) + 1;
    counts.set(low, count);
    if (count <= MOST_ALIKE) return true;
    const message = `more than ${MOST_ALIKE} long integers end in the same 64 bits`;
    run.stop({ path: [], code: 'limit', message });
    return false;
  };
}
