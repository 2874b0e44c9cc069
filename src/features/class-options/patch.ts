// Patching a class that makes its own instances, by `construct` or `create`. It guards its rules there, so it is given
// the merged fields.
import { accessorOf } from '../../core/declare/registry.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { FAILED, type Failed, Run } from '../../core/issues/run.js';
import { classOf, getData, type Properties } from '../../core/json/values.js';
import { type ClassModel, type Decoded, type FieldModel, isTakenByFactory } from '../../core/model/model.js';
import { assign, conclude } from '../../core/run/build.js';
import { privateGetters, showsAlike } from '../clone/private-state.js';
import { LIST_IT, refuseLoss } from '../clone/rules.js';
import { noteChange, type Patch, remember, UNTOUCHED } from '../patch/changes.js';
import { copyIn } from '../patch/merge.js';
import { refuseUnrepeatable } from './copy.js';
import { runFactory } from './factory.js';

const hasSetter = (instance: object, name: string): boolean => !!accessorOf(classOf(instance), name)?.set;

const isGetter = (instance: object, name: string): boolean =>
  !!accessorOf(classOf(instance), name) && !hasSetter(instance, name);

/** Whether the class settles a field's value. A secret's setter is always given what was sent. */
function isMadeByClass(model: ClassModel, { property, secret }: FieldModel): boolean {
  if (secret && accessorOf(model.type, property)?.set) return false;
  return isTakenByFactory(model, property);
}

/** A new instance from what `old` holds, with `values` in place of it. */
function remake(
  old: Properties,
  model: ClassModel,
  run: Run,
  values?: readonly unknown[],
): Properties | Failed {
  const { fields, factory } = model;
  const names = [...Object.keys(old), ...(factory?.parameters ?? [])];
  const unread = names.filter((name) => !fields.some(({ property }) => property === name));
  const merged = fields.map(({ property }, index) =>
    !values || values[index] === UNTOUCHED ? old[property] : values[index],
  );
  return runFactory(model, merged, run, Object.fromEntries(unread.map((name) => [name, old[name]])));
}

/** What the class makes of an instance's own values, unless it refuses them. */
function remakeUnchanged(old: Properties, model: ClassModel, run: Run): Properties | undefined {
  const mark = run.count;
  const made = remake(old, model, run);
  run.rewind(mark);
  return made === FAILED ? undefined : made;
}

/** A class with `construct` shows the initial values of its other fields only when it is given its parameters. */
export function initialsOf(
  model: ClassModel,
  fields: readonly FieldModel[],
  old: Properties,
  run: Run,
): unknown[] {
  const others = fields.filter(({ property }) => !isTakenByFactory(model, property));
  const sample = others.length ? remakeUnchanged(old, model, run) : undefined;
  return others.map(({ property }) => sample?.[property]);
}

/**
 * The properties that were not sent, and yet differ in the new instance. One that the class also gets right from the
 * old values is `derived` from them. Any other, such as a hash or a random id, is `kept`.
 */
function sortUnsent(
  created: Properties,
  old: Properties,
  model: ClassModel,
  sent: readonly string[],
  run: Run,
) {
  const accessors = [...[...model.properties].filter((name) => hasSetter(old, name)), ...privateGetters(old)];
  const backsSent = (name: string): boolean =>
    accessors.some((each) => name === `_${each}` && sent.includes(each));
  const differing = [...new Set([...Object.keys(old), ...Object.keys(created), ...accessors])].filter(
    (name) => !sent.includes(name) && !backsSent(name) && !showsAlike(created, old, name),
  );
  const candidates = differing.filter((name) =>
    model.fields.every((field) => field.property !== name || isMadeByClass(model, field)),
  );
  const unchanged = candidates.length ? remakeUnchanged(old, model, run) : undefined;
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
  decoded: Decoded,
  patch: Patch,
  run: Run,
): unknown {
  const { model, values, data } = decoded;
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
  return noteChange(target, { ...decoded, values: changed }, patch, run) ? target : FAILED;
}

/** Gives a new instance what the old one keeps, and the values that its class did not take. */
function fillReplacement(
  created: Properties,
  old: Properties,
  kept: readonly string[],
  decoded: Decoded,
  run: Run,
) {
  const { model, values } = decoded;
  const lost = run.attempt(() => kept.find((name) => !carry(name, old, created)));
  if (lost === FAILED) return FAILED;
  if (lost !== undefined) refuseLoss(old, lost, LIST_IT);
  let ok = true;
  for (const [index, field] of model.fields.entries()) {
    if (values[index] === UNTOUCHED || isMadeByClass(model, field)) continue;
    if (!field.isAccessor && Object.isFrozen(created)) refuseLoss(old, field.property, LIST_IT);
    ok = assign(created, index, decoded, run) && ok;
  }
  return conclude(created, decoded, ok, run);
}

export function patchByFactory(old: Properties, decoded: Decoded, patch: Patch, run: Run): unknown {
  const { model, values } = decoded;
  const isRoot = old === patch.root;
  if (isRoot && Object.isFrozen(old)) {
    throw new DefinitionError(
      `this ${model.type.name} is frozen, and patch changes what it is given; patch the object that holds it, or read a new one`,
    );
  }
  const sent = model.fields.flatMap(({ property }, index) => (values[index] === UNTOUCHED ? [] : property));
  // Others may hold a nested instance, so its field gets a new one.
  if (!isRoot && patch.resolver) refuseUnrepeatable(old, patch.resolver, sent);
  let created = remake(old, model, run, values);
  if (created === FAILED) return FAILED;
  for (const [index, field] of model.fields.entries()) {
    const isSent = values[index] !== UNTOUCHED && values[index] !== undefined;
    if (isSent && field.secret && isMadeByClass(model, field) && created[field.property] === undefined)
      throw new DefinitionError(
        `${model.type.name}.${field.property}: the class takes this value but does not show it, so patch cannot tell what it changes; give it a setter`,
      );
  }
  const { derived, kept, hasRemade } = sortUnsent(created, old, model, sent, run);
  if (isRoot || classOf(created) !== classOf(old))
    return changeInPlace(isRoot ? old : copyIn(patch, old, true), created, derived, decoded, patch, run);
  // A constructor may point its parts back at itself, so the instance that stays is made last.
  if (hasRemade) created = remake(old, model, run, values);
  return created === FAILED ? FAILED : fillReplacement(created, old, kept, decoded, run);
}
