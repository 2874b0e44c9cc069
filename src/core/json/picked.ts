// Following the `pick` option of a call through the keys that are written.
import type { Picked, Run } from '../issues/run.js';

/** A key with dots is picked by all its steps. To pick `a` is not to pick the key `a.b`, which then stands beside it. */
function pickedAtDotted(picked: Picked, key: string, declared: boolean): Picked | undefined {
  let level: Picked | undefined = picked;
  for (const step of key.split('.')) {
    if (level?.size) {
      level.found = true;
      if (declared) level.asked = true;
    }
    level = (level?.further ?? level)?.get(step);
  }
  return level;
}

/**
 * What is picked below a key or a path, or `undefined` if it is not picked. With `declared`, the keys are a
 * class's, so that a picked key which no class has is known to be wrong.
 */
export function pickedAt(picked: Picked, path: readonly string[], declared: boolean): Picked | undefined {
  let level = picked;
  for (const key of path) {
    if (declared) level.asked = true;
    const inner = key.includes('.') ? pickedAtDotted(level, key, declared) : level.get(key);
    if (!inner) return undefined;
    inner.found = true;
    if (!inner.size) return inner;
    level = inner;
  }
  return level;
}

/** Writes what stands at a path with the pick narrowed to it, or gives `undefined` if it is not picked. */
export function writePicked(
  path: readonly string[],
  declared: boolean,
  run: Run,
  write: () => unknown,
): unknown {
  const outer = run.pick;
  if (!outer) return write();
  const inner = pickedAt(outer, path, declared);
  if (!inner) return undefined;
  run.pick = inner.size ? inner : undefined;
  const data = write();
  run.pick = outer;
  return data;
}
