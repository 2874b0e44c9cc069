// Patching a class that makes its own instances, by `construct` or `create`. It guards its rules there, so it is given
// the merged fields.
import { accessorOf } from '../../core/declare/registry.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { FAILED, type Failed, type Run } from '../../core/issues/run.js';
import { classOf, getData, type Properties } from '../../core/json/values.js';
import type { ClassModel, FieldModel } from '../../core/model/model.js';
import { assign, conclude, create, isParameter } from '../../core/run/build.js';
import type { Reading } from '../../core/run/checks.js';
import { privateGetters, showsAlike } from '../clone/private-state.js';
import { LIST_IT, refuseLoss } from '../clone/rules.js';
import { noteChange, type Patch, remember, UNTOUCHED } from './changes.js';

const hasSetter = (instance: object, name: string): boolean => !!accessorOf(classOf(instance), name)?.set;

const isGetter = (instance: object, name: string): boolean =>
  !!accessorOf(classOf(instance), name) && !hasSetter(instance, name);

/** Whether the class settles a field's value. A secret's setter is always given what was sent. */
function isMadeByClass(model: ClassModel, { property, secret }: FieldModel): boolean {
  if (secret && accessorOf(model.type, property)?.set) return false;
  return model.creation.by === 'create' || isParameter(model, property);
}

/** A new instance from what `old` holds, with `values` in place of it. */
function remake(
  old: Properties,
  reading: Reading,
  values: readonly unknown[],
  run: Run,
): Properties | Failed {
  const { fields, properties } = reading.model;
  const names = [...Object.keys(old), ...[...properties].filter((name) => isParameter(reading.model, name))];
  const unread = names.filter((name) => !fields.some(({ property }) => property === name));
  const merged = fields.map(({ property }, index) =>
    values[index] === UNTOUCHED ? old[property] : values[index],
  );
  return create(
    { ...reading, values: merged },
    run,
    Object.fromEntries(unread.map((name) => [name, old[name]])),
  );
}

/** What the class makes of an instance's own values, unless it refuses them. */
export function remakeUnchanged(old: Properties, reading: Reading, run: Run): Properties | undefined {
  const mark = run.count;
  const made = remake(
    old,
    reading,
    reading.model.fields.map(() => UNTOUCHED),
    run,
  );
  run.rewind(mark);
  return made === FAILED ? undefined : made;
}

/**
 * The properties that were not sent, and yet differ in the new instance. One that the class also gets right from the
 * old values is `derived` from them. Any other, such as a hash or a random id, is `kept`.
 */
function sortUnsent(
  created: Properties,
  old: Properties,
  reading: Reading,
  sent: readonly string[],
  run: Run,
) {
  const { model } = reading;
  const accessors = [...model.properties, ...privateGetters(old)].filter((name) => hasSetter(old, name));
  const backsSent = (name: string): boolean =>
    accessors.some((each) => name === `_${each}` && sent.includes(each));
  const differing = [...new Set([...Object.keys(old), ...Object.keys(created), ...accessors])].filter(
    (name) => !sent.includes(name) && !backsSent(name) && !showsAlike(created, old, name),
  );
  const candidates = differing.filter((name) =>
    model.fields.every((field) => field.property !== name || isMadeByClass(model, field)),
  );
  const unchanged = candidates.length ? remakeUnchanged(old, reading, run) : undefined;
  const derived = candidates.filter((name) => unchanged && showsAlike(unchanged, old, name));
  return { derived, kept: differing.filter((name) => !derived.includes(name)), hasRemade: !!unchanged };
}

/** Whether `target` could be given what `source` holds. A setter is not run for a value that is there already. */
function carry(name: string, source: Properties, target: Properties): boolean {
  if (!(name in source)) Reflect.deleteProperty(target, name);
  else if (!showsAlike(source, target, name) || !(name in target)) Reflect.set(target, name, source[name]);
  return showsAlike(source, target, name);
}

/** Sets on `target` what the class has made of the new values. */
function changeInPlace(
  target: Properties,
  created: Properties,
  derived: readonly string[],
  reading: Reading,
  patch: Patch,
  run: Run,
): unknown {
  const { model, values, data } = reading;
  const changed = model.fields.map((field, index) => {
    const { property } = field;
    if (!isMadeByClass(model, field)) return values[index];
    if (values[index] === UNTOUCHED && !derived.includes(property)) return UNTOUCHED;
    const isSame = isGetter(target, property)
      ? showsAlike(created, target, property)
      : getData(created, property) === getData(target, property);
    if (isSame) return UNTOUCHED;
    // What a setter has made of a value must not pass through it again.
    return field.isAccessor && values[index] !== UNTOUCHED ? values[index] : created[property];
  });
  const fixed = model.fields.find(
    ({ property }, index) => changed[index] !== UNTOUCHED && isGetter(target, property),
  );
  if (fixed) {
    const message = `cannot be changed, since this ${model.type.name} is immutable`;
    return run.fail('type', message, { path: [...fixed.key.pathIn(data)] });
  }
  remember(target, patch);
  for (const name of derived)
    if (!hasSetter(target, name) && !model.fields.some(({ property }) => property === name))
      carry(name, created, target);
  return noteChange(target, { ...reading, values: changed }, patch, run) ? target : FAILED;
}

/** Gives a new instance what the old one keeps, and the values that its class did not take. */
function fillReplacement(
  created: Properties,
  old: Properties,
  kept: readonly string[],
  reading: Reading,
  run: Run,
) {
  const { model, values } = reading;
  const lost = run.attempt(() => kept.find((name) => !carry(name, old, created)));
  if (lost === FAILED) return FAILED;
  if (lost !== undefined) refuseLoss(old, lost, LIST_IT);
  let ok = true;
  for (const [index, field] of model.fields.entries()) {
    if (values[index] === UNTOUCHED || isMadeByClass(model, field)) continue;
    if (!field.isAccessor && Object.isFrozen(created)) refuseLoss(old, field.property, LIST_IT);
    ok = assign(created, index, reading, run) && ok;
  }
  return conclude(created, reading, ok, run);
}

export function patchCreated(old: Properties, reading: Reading, patch: Patch, run: Run): unknown {
  const { model, values } = reading;
  const isRoot = old === patch.root;
  if (isRoot && Object.isFrozen(old)) {
    throw new DefinitionError(
      `this ${model.type.name} is frozen, and patch changes what it is given; patch the object that holds it, or read a new one`,
    );
  }
  const sent = model.fields.flatMap(({ property }, index) => (values[index] === UNTOUCHED ? [] : property));
  // Others may hold a nested instance, so its field gets a new one. Only a copy shows whether that loses private state.
  const mayHideState =
    model.fields.some(({ secret }) => secret) ||
    [...model.properties, ...privateGetters(old)].some((name) => accessorOf(classOf(old), name));
  const copy = !isRoot && mayHideState ? patch.cloner?.shallow(old, sent) : undefined;

  let created = remake(old, reading, values, run);
  if (created === FAILED) return FAILED;
  for (const [index, field] of model.fields.entries()) {
    const isSent = sent.includes(field.property) && values[index] !== undefined;
    if (isSent && field.secret && isMadeByClass(model, field) && created[field.property] === undefined) {
      throw new DefinitionError(
        `${model.type.name}.${field.property}: the class takes this value but does not show it, so patch cannot tell what it changes; give it a setter`,
      );
    }
  }
  const { derived, kept, hasRemade } = sortUnsent(created, old, reading, sent, run);
  if (isRoot) return changeInPlace(old, created, derived, reading, patch, run);
  if (classOf(created) !== classOf(old))
    return changeInPlace(
      copy ?? patch.cloner?.shallow(old, sent) ?? old,
      created,
      derived,
      reading,
      patch,
      run,
    );
  // A constructor may point its parts back at itself, so the instance that stays is made last.
  if (hasRemade) created = remake(old, reading, values, run);
  return created === FAILED ? FAILED : fillReplacement(created, old, kept, reading, run);
}
