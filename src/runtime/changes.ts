// The second half of a patch: setting what has been read, in such a way that it can be taken back.
import { atPlace, type Place, placeOf } from '../errors/place.js';
import { FAILED, type Run } from '../errors/run.js';
import type { Properties } from '../json/values.js';
import type { Timing } from '../kinds/merge.js';
import { assign, cover, runAfterRead } from './build.js';
import { type Reading, runChecks } from './checks.js';

/** In the place of a value that the patch says nothing of. */
export const UNTOUCHED = Symbol();

/** The new values of one instance. */
interface Change {
  readonly instance: Properties;
  readonly reading: Reading;
  readonly place: Place;
  readonly state: Pick<Run, 'secret' | 'unchecked'>;
  isMade: boolean;
}

/** The `undo` of a patch, with the changes that it has found so far, innermost first. */
export interface Patch extends Timing {
  readonly root?: unknown;
  readonly changes?: Change[];
  /** Set inside an instance that is being replaced, whose parts must stay as they are. */
  sparesCurrent?: boolean;
  /** Gives a deep copy of a value. */
  readonly copy?: (value: unknown) => unknown;
}

/** Notes how to give an instance its properties back, even those that a setter changes on the side. */
function remember(instance: Properties, patch: Patch): void {
  const before = Object.getOwnPropertyDescriptors(instance);
  patch.push(() => {
    for (const key of Object.getOwnPropertyNames(instance))
      if (!Object.hasOwn(before, key)) delete instance[key];
    Object.defineProperties(instance, before);
  });
}

const isNew = (value: unknown): boolean => value !== UNTOUCHED && value !== FAILED;

/**
 * Sets the values and runs the checks. The setter of a secret, such as one that hashes, cannot be undone by another
 * call, so the checks see its value without it. Once the patch is bound to fail, that holds for every setter.
 */
function make(change: Change, patch: Patch, run: Run): boolean {
  const { instance, reading } = change;
  const isLost = run.count > 0;
  change.isMade = true;
  remember(instance, patch);
  for (const [index, { property, isAccessor, secret }] of reading.model.fields.entries()) {
    const value = reading.values[index];
    if (!isNew(value)) continue;
    if (isAccessor && (secret || isLost)) {
      cover(instance, property, value);
      continue;
    }
    const before = instance[property];
    if (value === before && typeof value === 'object') continue;
    // Only its setter reaches a #private field.
    if (isAccessor) patch.push(() => run.attempt(() => Reflect.set(instance, property, before)));
    assign(instance, index, reading, run);
  }
  return !run.stopped && runChecks(instance, reading, run) && !reading.values.includes(FAILED);
}

function setSecrets({ instance, reading }: Change, run: Run): boolean {
  return reading.model.fields.every(
    ({ isAccessor, secret }, index) =>
      !(isAccessor && secret && isNew(reading.values[index])) || assign(instance, index, reading, run),
  );
}

const runHooks = ({ instance, reading }: Change, run: Run): boolean =>
  runAfterRead(reading.model, instance, run);

/** Notes the new values of an instance. They are set when all is read, unless a step further up cannot wait. */
export function noteChange(instance: Properties, reading: Reading, patch: Patch, run: Run): boolean {
  const state = { secret: run.secret, unchecked: run.unchecked };
  const change: Change = { instance, reading, place: placeOf(run), state, isMade: false };
  // A third party's kind may have passed a list of its own, which nobody will come back to.
  if (!patch.changes) return make(change, patch, run) && setSecrets(change, run) && runHooks(change, run);
  patch.changes.push(change);
  return !patch.atOnce || make(change, patch, run);
}

/** Makes the changes that are left. Each stage starts only if the ones before it found no fault. */
export function finishChanges(patch: Patch, run: Run): void {
  const each = (stage: (change: Change) => unknown): void => {
    for (const change of patch.changes ?? []) {
      Object.assign(run, change.state);
      atPlace(change.place, run, () => stage(change));
    }
  };
  each((change) => change.isMade || run.stopped || make(change, patch, run));
  each((change) => run.count || setSecrets(change, run));
  each((change) => run.count || runHooks(change, run));
}
