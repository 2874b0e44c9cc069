// The place of an object in the input, for a fault that is found after reading has moved on.
import { type Key, LEVEL, type Run } from './run.js';

/** The key that leads on from each container, innermost first. */
export type Place = readonly (readonly [key: Key, container: unknown])[];

/** A third party's container tells no keys, so its child is looked for. */
function keyOfChild(container: unknown, child: unknown): Key {
  if (Array.isArray(container)) return container.includes(child) ? container.indexOf(child) : undefined;
  return Object.entries(container ?? {}).find(([, value]) => value === child)?.[0];
}

/** The place of the innermost open container. */
export function placeOf({ levels = [], depth }: Run): Place {
  const place: [Key, unknown][] = [];
  for (let at = (depth - 1) * LEVEL; at > 0; at -= LEVEL) {
    const [container, walker] = [levels[at - LEVEL], levels[at - LEVEL + 1]];
    place.push([walker ? (levels[at + 2] as Key) : keyOfChild(container, levels[at]), container]);
  }
  return place;
}

/** Runs a step, and gives the issues that it records the path of `place`. */
export function atPlace<T>(place: Place, run: Run, step: () => T): T {
  const mark = run.count;
  const result = step();
  for (const [key, container] of place) run.nestAt(mark, key, container);
  return result;
}
