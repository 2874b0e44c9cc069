// Finishing an asynchronous write: putting each promise's value in its place.
import type { Path } from '../core/issues/issue.js';
import { FAILED, type Run } from '../core/issues/run.js';
import { type Properties, setOwn } from '../core/json/values.js';
import { Pending } from '../types/pending.js';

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

async function fill(holder: Properties, key: string | number, path: Path, run: Run): Promise<void> {
  const shortened = new Set<unknown[]>();
  for (const [pending, parent, at] of findHoles(holder, key, [...path], [])) {
    const outcome = await pending.outcome;
    if (run.stopped) return;
    const { count, awaited = [] } = run;
    const promises = awaited.length;
    Object.assign(run, pending.state);
    const data = 'cause' in outcome ? run.threw(outcome.cause) : pending.write(outcome.value);
    for (const step of at.toReversed()) run.nest(count, step);

    const place = at.length > path.length ? (at.at(-1) as string | number) : key;
    if (data !== undefined) setOwn(parent, `${place}`, data);
    else if (delete parent[place] && Array.isArray(parent)) shortened.add(parent);
    if (data !== FAILED && awaited.length > promises) await fill(parent, place, at, run);
  }
  // An item that is left out takes its place with it. `flat` passes over holes.
  for (const list of shortened) {
    const items = list.flat(0);
    Object.assign(list, items).length = items.length;
  }
}

/** The data with every promise in it awaited and written, or `FAILED`. */
export async function settle(data: unknown, run: Run): Promise<unknown> {
  const root = { data };
  await fill(root, 'data', [], run);
  return run.count ? FAILED : root.data;
}
