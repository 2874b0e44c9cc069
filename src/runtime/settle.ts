// Finishing an asynchronous write: putting each promise's value in its place.
import type { Path } from '../errors/issue.js';
import { FAILED, type Run } from '../errors/run.js';
import { type Properties, setOwn } from '../json/values.js';
import { Pending } from '../kinds/pending.js';

type Hole = readonly [pending: Pending, holder: Properties, path: Path];

function findHoles(holder: Properties, key: string | number, path: Path, holes: Hole[]): Hole[] {
  const data = holder[key];
  if (data instanceof Pending) holes.push([data, holder, [...path]]);
  else if (typeof data === 'object' && data !== null && !Object.isFrozen(data)) {
    for (const inner of Array.isArray(data) ? data.keys() : Object.keys(data)) {
      path.push(inner);
      findHoles(data as Properties, inner, path, holes);
      path.pop();
    }
  }
  return holes;
}

/** `awaited` holds the values of the promises above this place, which is how a cycle through promises shows. */
async function fill(
  holder: Properties,
  key: string | number,
  path: Path,
  awaited: readonly unknown[],
  run: Run,
): Promise<void> {
  for (const [pending, parent, at] of findHoles(holder, key, [...path], [])) {
    const outcome = await pending.outcome;
    if (run.stopped) return;
    const { count, promises } = run;
    run.depth = pending.depth;
    run.ancestors = undefined;
    let data: unknown;
    if ('cause' in outcome) data = run.threw(outcome.cause);
    else if (typeof outcome.value === 'object' && outcome.value && awaited.includes(outcome.value))
      data = run.cycle();
    else data = pending.write(outcome.value);
    for (const step of at.toReversed()) run.nest(count, step);

    const place = at.length > path.length ? (at.at(-1) as string | number) : key;
    if (data === undefined) delete parent[place];
    else setOwn(parent, `${place}`, data);
    if (data !== FAILED && run.promises > promises && 'value' in outcome)
      await fill(parent, place, at, [...awaited, outcome.value], run);
  }
}

/** The data with every promise in it awaited and written, or `FAILED`. */
export async function settle(data: unknown, run: Run): Promise<{ data: unknown }> {
  const root = { data };
  if (run.promises) await fill(root, 'data', [], [], run);
  return run.count ? { data: FAILED } : root;
}
