// The second half of a patch: setting what has been read, in such a way that it can be taken back.

import { accessorOf } from '../../core/declare/registry.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { atPlace, type Place, placeOf } from '../../core/issues/place.js';
import { FAILED, Run } from '../../core/issues/run.js';
import { type Properties } from '../../core/json/values.js';
import { type Decoded, type FieldModel } from '../../core/model/model.js';
import { assign, cover, runAfterRead, runChecks } from '../../core/run/build.js';
import { type Timing } from '../../types/merge.js';
import { Cloner } from '../clone/cloner.js';
import { setsProperties } from '../clone/private-state.js';

/** In the place of a value that the patch says nothing of. */
export const UNTOUCHED = Symbol();

/** The new values of one instance. */
interface Change {
  readonly instance: Properties;
  readonly decoded: Decoded;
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
  readonly cloner?: Cloner;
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

const isNew = (value: unknown): boolean => value !== UNTOUCHED && value !== FAILED;

/**
 * Sets the values and runs the checks. The setter of a secret, such as one that hashes, cannot be undone by another
 * call, so the checks see its value without it. Once the patch is bound to fail, that holds for every setter.
 */
function make(change: Change, patch: Patch, run: Run): boolean {
  const { instance, decoded } = change;
  const isLost = run.count > 0;
  change.isMade = true;
  remember(instance, patch);
  for (const [index, { property, isAccessor, secret }] of decoded.model.fields.entries()) {
    const value = decoded.values[index];
    if (!isNew(value)) continue;
    if (isAccessor && (secret || isLost)) {
      cover(instance, property, value);
      continue;
    }
    const before = instance[property];
    if (value === before && typeof value === 'object') continue;
    // Only a setter reaches a #private field, or the store of a library that observes the instance.
    patch.push(() => run.attempt(() => Reflect.set(instance, property, before)));
    assign(instance, index, decoded, run);
  }
  return !run.stopped && runChecks(instance, decoded, run) && !decoded.values.includes(FAILED);
}

/** A secret's setter that has yet to run. */
interface Secret {
  readonly change: Change;
  readonly field: FieldModel;
  readonly index: number;
}

function secretsOf(change: Change): Secret[] {
  const { model, values } = change.decoded;
  return model.fields.flatMap((field, index) =>
    field.isAccessor && field.secret && isNew(values[index]) ? { change, field, index } : [],
  );
}

const setSecret = ({ change, index }: Secret, run: Run): boolean =>
  assign(change.instance, index, change.decoded, run);

/** Whether a setter's work can be undone: it sets properties, or its getter gives back just what it was given. */
function canUndo({ change, field: { property }, index }: Secret, patch: Patch, run: Run): boolean {
  const { instance, decoded } = change;
  const { type, factory } = decoded.model;
  const value = decoded.values[index];
  try {
    if (setsProperties(instance, property, value)) return true;
  } catch (error) {
    // A setter that refuses the value changes nothing. A #private field throws a TypeError on a stand-in.
    if (!(error instanceof TypeError)) return true;
  }
  const getter = accessorOf(type, property)?.get;
  if (!getter || factory) return false;
  const blank = new (type as new () => Properties)();
  const mark = run.count;
  const isPlain = run.attempt(() => Reflect.set(blank, property, value) && blank[property] === value);
  run.rewind(mark);
  const before = getter.call(instance);
  if (isPlain === true) patch.push(() => run.attempt(() => Reflect.set(instance, property, before)));
  return isPlain !== false;
}

/** The secrets in the order in which to set them. One that cannot be undone must be the last step that can fail. */
function inSafeOrder(changes: readonly Change[], patch: Patch, run: Run): Secret[] {
  const secrets = changes.flatMap(secretsOf);
  const hooked = changes.find(({ decoded }) => decoded.model.afterRead.length);
  if (secrets.length < 2 && !hooked) return secrets;
  const final = secrets.filter((secret) => !canUndo(secret, patch, run));
  const [first, second] = final.map(
    ({ change, field }) => `${change.decoded.model.type.name}.${field.property}`,
  );
  if (first && (second || hooked)) {
    throw new DefinitionError(
      `${first}: patch cannot undo this setter if ${second ?? `the afterRead of ${hooked?.decoded.model.type.name}`} then throws; have it keep its value in a property, not a #private field`,
    );
  }
  return [...secrets.filter((secret) => !final.includes(secret)), ...final];
}

const runHooks = ({ instance, decoded }: Change, run: Run): boolean =>
  runAfterRead(decoded.model, instance, run);

/** Notes the new values of an instance. They are set when all is read, unless a step further up cannot wait. */
export function noteChange(instance: Properties, decoded: Decoded, patch: Patch, run: Run): boolean {
  const state = { secret: run.secret, unchecked: run.unchecked };
  const change: Change = { instance, decoded, place: placeOf(run), state, isMade: false };
  // A third party's kind may have passed a list of its own, which nobody will come back to.
  if (!patch.changes)
    return (
      make(change, patch, run) &&
      secretsOf(change).every((secret) => setSecret(secret, run)) &&
      runHooks(change, run)
    );
  patch.changes.push(change);
  return !patch.atOnce || make(change, patch, run);
}

/** Makes the changes that are left. Each stage starts only if the ones before it found no fault. */
export function finishChanges(patch: Patch, run: Run): void {
  const { changes = [] } = patch;
  const within = (change: Change, step: () => unknown): void => {
    Object.assign(run, change.state);
    atPlace(change.place, run, step);
  };
  for (const change of changes)
    within(change, () => change.isMade || run.stopped || make(change, patch, run));
  for (const secret of run.count ? [] : inSafeOrder(changes, patch, run))
    within(secret.change, () => run.count || setSecret(secret, run));
  for (const change of changes) within(change, () => run.count || runHooks(change, run));
}
