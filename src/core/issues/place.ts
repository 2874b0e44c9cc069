// The place of an object in the input, for a fault that is found after reading has moved on.
import { type Key, LEVEL, type Run } from './run.js';

/** The key that leads on from a container, and the place of that container. The root has none. */
export type Place = { readonly key: Key; readonly container: unknown; readonly outer: Place } | undefined;

/** The place that was last made at each level of a call. Places share their outer parts, so that deep ones stay small. */
const lastPlaces = new WeakMap<unknown[], Place[]>();

/** A third party's container tells no keys, so its child is looked for. */
function keyOfChild(container: unknown, child: unknown): Key {
  if (Array.isArray(container)) return container.includes(child) ? container.indexOf(child) : undefined;
  return Object.entries(container ?? {}).find(([, value]) => value === child)?.[0];
}

/** The place of the innermost open container. */
export function placeOf(run: Run): Place {
  const { levels = [], depth } = run;
  const last = lastPlaces.get(levels) ?? [];
  lastPlaces.set(levels, last);
  let place: Place;
  for (let level = 1; level < depth; level++) {
    const at = level * LEVEL;
    const container = levels[at - LEVEL];
    const key = levels[at - LEVEL + 1] ? (levels[at + 2] as Key) : keyOfChild(container, levels[at]);
    const known = last[level];
    const isSame: boolean =
      !!known && known.outer === place && known.key === key && known.container === container;
    place = isSame ? known : { key, container, outer: place };
    last[level] = place;
  }
  return place;
}

/** Runs a step, and gives the issues that it records the path of `place`. */
export function atPlace<T>(place: Place, run: Run, step: () => T): T {
  const mark = run.count;
  const result = step();
  for (let step = place; step && run.count > mark; step = step.outer)
    run.nestAt(mark, step.key, step.container);
  return result;
}
