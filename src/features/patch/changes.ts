// The second half of a patch: setting what has been read, in such a way that it can be taken back.

import { DefinitionError } from '../../core/issues/errors.js';
import { atPlace, type Place, placeOf } from '../../core/issues/place.js';
import { FAILED, Run } from '../../core/issues/run.js';
import { type Properties } from '../../core/json/values.js';
import { type Decoded } from '../../core/model/model.js';
import { type Resolving } from '../../core/resolve/records.js';
import { assign, cover, runAfterRead, runChecks } from '../../core/run/build.js';
import { type Timing } from '../../types/merge.js';
import { setsProperties } from '../clone/private-state.js';

/** In the place of a value that the patch says nothing of. */
export const UNTOUCHED = Symbol();

/** The new values of one instance. */
interface Change {
  readonly instance: Properties;
  readonly decoded: Decoded;
  readonly place: Place;
  readonly state: Pick<Run, 'secret' | 'unchecked'>;
  /** The indexes of the secrets whose setters have yet to run. Unset until the other values are set. */
  secrets?: number[];
}

/** The `undo` of a patch, with the changes that it has found so far, innermost first. */
export interface Patch extends Timing {
  readonly root?: unknown;
  readonly changes?: Change[];
  /** Set inside an instance that is being replaced, whose parts must stay as they are. */
  sparesCurrent?: boolean;
  readonly resolver?: Resolving;
}

/** Notes how to give an instance its properties back, even those that a setter changes on the side. */
export function remember(instance: Properties, patch: Patch): void {
  const before = Object.getOwnPropertyDescriptors(instance);
  patch.push(() => {
    for (const key of Object.getOwnPropertyNames(instance))
      if (!Object.hasOwn(before, key)) delete instance[key];
    Object.defineProperties(instance, before);
  });
}

/**
 * Sets the values and runs the checks. The setter of a secret, such as one that hashes, cannot be undone by another
 * call, so the checks see its value without it. Once the patch is bound to fail, that holds for every setter.
 */
function make(change: Change, patch: Patch, run: Run): boolean {
  const { instance, decoded } = change;
  const isLost = run.count > 0;
  change.secrets = [];
  remember(instance, patch);
  for (const [index, { property, isAccessor, secret }] of decoded.model.fields.entries()) {
    const value = decoded.values[index];
    if (value === UNTOUCHED || value === FAILED) continue;
    if (isAccessor && (secret || isLost)) {
      cover(instance, property, value);
      change.secrets.push(index);
      continue;
    }
    const before = instance[property];
    if (value === before && typeof value === 'object') continue;
    // Only a setter reaches a #private field, or the store of a library that observes the instance.
    patch.push(() => {
      try {
        Reflect.set(instance, property, before);
      } catch {
        // A setter that refuses its old value is no fault of the patch.
      }
    });
    assign(instance, index, decoded, run);
  }
  return !run.stopped && runChecks(instance, decoded, run) && !decoded.values.includes(FAILED);
}

type Secret = readonly [change: Change, index: number];

const nameOf = ([{ decoded }, index]: Secret): string =>
  `${decoded.model.type.name}.${decoded.model.fields[index]?.property}`;

/** A setter that sets properties can be undone, and one that refuses its value has nothing to undo. */
const isFinal = ([{ instance, decoded }, index]: Secret): boolean =>
  setsProperties(instance, decoded.model.fields[index]?.property as string, decoded.values[index]) === false;

/** The secrets in the order in which to set them. One that cannot be undone must be the last step that can fail. */
function inSafeOrder(changes: readonly Change[]): Secret[] {
  const secrets = changes.flatMap((change) => change.secrets?.map((index): Secret => [change, index]) ?? []);
  const hooked = changes.find(({ decoded }) => decoded.model.afterRead.length)?.decoded.model.type;
  const final = secrets.length > 1 || hooked ? secrets.filter(isFinal) : [];
  const [first, second = hooked && `the afterRead of ${hooked.name}`] = final.map(nameOf);
  if (first && second) {
    throw new DefinitionError(
      `${first}: patch cannot undo this setter if ${second} then throws; have it keep its value in a property, not a #private field`,
    );
  }
  return [...secrets.filter((secret) => !final.includes(secret)), ...final];
}

/** Makes the changes that are left. Each stage starts only if the ones before it found no fault. */
export function finishChanges(changes: readonly Change[], patch: Patch, run: Run): boolean {
  const within = (change: Change, step: () => unknown): void => {
    Object.assign(run, change.state);
    atPlace(change.place, run, step);
  };
  for (const change of changes)
    within(change, () => change.secrets || run.stopped || make(change, patch, run));
  for (const [change, index] of run.count ? [] : inSafeOrder(changes))
    within(change, () => run.count || assign(change.instance, index, change.decoded, run));
  for (const change of changes)
    within(change, () => run.count || runAfterRead(change.decoded.model, change.instance, run));
  return !run.count;
}

/** Notes the new values of an instance. They are set when all is read, unless a step further up cannot wait. */
export function noteChange(instance: Properties, decoded: Decoded, patch: Patch, run: Run): boolean {
  const state = { secret: run.secret, unchecked: run.unchecked };
  const change: Change = { instance, decoded, place: patch.changes && placeOf(run), state };
  // A third party's kind may have passed a list of its own, which nobody will come back to.
  if (!patch.changes) return finishChanges([change], patch, run);
  patch.changes.push(change);
  return !patch.atOnce || make(change, patch, run);
}
