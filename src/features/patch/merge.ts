// The first half of a JSON Merge Patch: reading the new values of an instance, while it stays as it is.

import { FAILED, Run } from '../../core/issues/run.js';
import { hasProperties, isCollection, type Properties } from '../../core/json/values.js';
import { type ClassModel, type FieldModel } from '../../core/model/model.js';
import { extensions } from '../../core/resolve/extensions.js';
import { build } from '../../core/run/build.js';
import { nestField } from '../../core/run/read.js';
import { lookUp, readAbsent, readField, readNull, readValue } from '../../core/run/read-field.js';
import { checkKeys, checksKeys } from '../../core/run/unknown-keys.js';
import { hiddenIn, propertyOf } from '../../core/run/write-field.js';
import { mergeWith } from '../../types/merge.js';
import { baseOf } from '../../types/type-node.js';
import { cloneOf } from '../clone/cloner.js';
import { noteChange, type Patch, UNTOUCHED } from './changes.js';

/** The objects that a new instance holds, at any depth. Another instance that holds one of them shares it. */
export const defaults = new WeakSet<object>();
const surveyed = new WeakSet<ClassModel>();

export function noteDefaults(model: ClassModel, instance: Properties, run: Run): void {
  if (surveyed.has(model)) return;
  surveyed.add(model);
  const merged = model.fields.filter(({ type }) => type.kind.merge);
  const initials = model.factory?.parameters
    ? (extensions.classOptions?.initials(model, merged, instance, run) ?? [])
    : merged.map(({ initial }) => initial);
  for (const value of initials) {
    if (typeof value !== 'object' || value === null || defaults.has(value) || ArrayBuffer.isView(value))
      continue;
    defaults.add(value);
    for (const inner of isCollection(value) ? value.values() : Object.values(value)) initials.push(inner);
  }
}

const isShared = (value: unknown, patch: Patch): boolean =>
  value !== patch.root && (patch.sparesCurrent || defaults.has(value as object));

export const copyIn = <T>({ resolver }: Patch, value: T, isShallow?: boolean): T =>
  resolver ? cloneOf(value, resolver, isShallow) : value;

/** What a field holds now, to merge into. A third party's kind may change that, so it gets a copy of what is shared. */
export function currentOf(field: FieldModel, instance: Properties | undefined, patch: Patch): unknown {
  const current = instance && propertyOf(instance, field);
  return baseOf(field.type).form === 'opaque' && isShared(current, patch) ? copyIn(patch, current) : current;
}

/** A value that counts as absent leaves the field as a read without its key would. */
function unset(field: FieldModel, patch: Patch, run: Run): unknown {
  const value = readAbsent(field, run);
  return value === undefined && field.whenCleared !== 'unset' ? copyIn(patch, field.initial) : value;
}

/** What the data holds for a field. A `null` on the way clears all that lies below it. */
function sentFor(field: FieldModel, data: Properties, run: Run): unknown {
  return field.whenCleared !== 'type' && field.key.reachIn(data)?.value === null
    ? null
    : lookUp(field, data, run);
}

/** The new value of a field with a key, from what was sent for it. */
export function patchValue(
  field: FieldModel,
  raw: unknown,
  instance: Properties | undefined,
  data: Properties,
  patch: Patch,
  run: Run,
): unknown {
  if (raw === undefined || raw === FAILED) return raw ?? UNTOUCHED;
  if (field.absentData?.includes(raw)) return unset(field, patch, run);
  if (field.steps.transform) return readValue(field, raw, data, run);
  if (raw === null && field.whenCleared !== 'type')
    return field.whenCleared === 'null' ? readNull(field, run) : undefined;
  if (field.steps.prepare || field.steps.convert)
    return extensions.steps?.merge(field, raw, instance, patch, run);
  const { kind } = field.type;
  return mergeWith(kind, kind.merge && currentOf(field, instance, patch), raw, run, patch);
}

function readValues(
  model: ClassModel,
  instance: Properties | undefined,
  data: Properties,
  patch: Patch,
  run: Run,
): unknown[] {
  const hidden = instance && hiddenIn(model, instance);
  const { secret, unchecked } = run;
  const values: unknown[] = [];
  // An iterator would take more of the stack at each level.
  for (let index = 0; index < model.fields.length; index++) {
    const field = model.fields[index] as FieldModel;
    const mark = run.count;
    let value: unknown = UNTOUCHED;
    if (!hidden?.has(field.property)) {
      run.key = field.key;
      run.secret ||= field.secret;
      run.unchecked ||= field.unchecked;
      value =
        field.place === 'key'
          ? patchValue(field, sentFor(field, data, run), instance, data, patch, run)
          : extensions.keyless?.patch(field, model, instance, data, patch, run);
      run.secret = secret;
      run.unchecked = unchecked;
    }
    // Where there is nothing to merge into, a whole object is needed.
    if (value === UNTOUCHED && !instance)
      value =
        field.place === 'key'
          ? readField(field, undefined, data, run)
          : extensions.keyless?.read(field, model, undefined, data, run);
    values.push(value);
    nestField(field, mark, data, run);
    if (run.stopped) break;
  }
  return values;
}

export function patchFields(
  model: ClassModel,
  current: Properties | undefined,
  data: Properties,
  patch: Patch,
  run: Run,
): unknown {
  const start = run.count;
  const { atOnce, sparesCurrent } = patch;
  const isCreated = !!model.factory;
  if (current) noteDefaults(model, current, run);
  const isSpared = !!current && (isCreated ? current !== patch.root : isShared(current, patch));
  const instance = isSpared && !isCreated ? copyIn(patch, current, true) : current;
  patch.atOnce ||= !instance || isCreated || !!model.runRules;
  patch.sparesCurrent = isSpared;
  const values = readValues(model, instance, data, patch, run);
  Object.assign(patch, { atOnce, sparesCurrent });
  if (run.stopped) return FAILED;
  let ok = (!checksKeys(model) || checkKeys(model, data, run)) && !values.includes(FAILED);
  const decoded = { model, data, values, start };
  if (!instance) return build(decoded, ok, run);
  if (model.runRules?.(decoded, run, instance) === false) ok = false;
  if (isCreated) return ok ? extensions.classOptions?.patch(instance, decoded, patch, run) : FAILED;
  return noteChange(instance, decoded, patch, run) && ok ? instance : FAILED;
}

export function patchObject(
  model: ClassModel,
  current: unknown,
  data: unknown,
  run: Run,
  patch: Patch,
): unknown {
  if (!hasProperties(data)) return run.expected('an object', data);
  if (!run.open(data, model.type)) return FAILED;
  const instance = patchFields(model, hasProperties(current) ? current : undefined, data, patch, run);
  run.depth--;
  return instance;
}
