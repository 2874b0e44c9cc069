import type { Run } from '../core/issues/run.js';
import type { Kind, Undo } from './kind.js';
import { nodeOf } from './type-node.js';

/** The `undo` that a patch hands down, which also says when changes are made. */
export interface Timing extends Undo {
  /** Set below a step that will look at the merged value, so that changes there cannot wait for the end. */
  atOnce?: boolean;
}

/** Applies a merge patch to a value. `atOnce` says that the caller will look at the result. */
export function mergeWith(
  kind: Kind,
  current: unknown,
  data: unknown,
  run: Run,
  undo: Timing,
  atOnce = false,
): unknown {
  if (!kind.merge) return kind.decode(data, run);
  const outer = undo.atOnce;
  undo.atOnce ||= atOnce || nodeOf(kind).form === 'opaque';
  const merged = kind.merge(current, data, run, undo);
  undo.atOnce = outer;
  return merged;
}
