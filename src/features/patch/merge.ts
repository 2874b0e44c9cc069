// The first half of a JSON Merge Patch: reading the new values of an instance, while it stays as it is.
import { FAILED, type Run } from '../../core/issues/run.js';
import { hasProperties, isCollection, type Properties } from '../../core/json/values.js';
import type { ClassModel, FieldModel } from '../../core/model/model.js';
import { isBlank } from '../../core/model/omission.js';
import { build, isParameter } from '../../core/run/build.js';
import { dataForUnion, nestField, presenceOf, readKeyless } from '../../core/run/read.js';
import {
  converted,
  lookUp,
  prepared,
  readAbsent,
  readField,
  readNull,
  readValue,
} from '../../core/run/read-field.js';
import { checkKeys, checksKeys, restOf } from '../../core/run/unknown-keys.js';
import { hiddenIn, propertyOf } from '../../core/run/write-field.js';
import type { Kind } from '../../types/kind.js';
import { mergeWith } from '../../types/merge.js';
import { entryMerger, transfer } from '../../types/record.js';
import { ownerInfo } from '../../types/step-info.js';
import { noteChange, type Patch, UNTOUCHED } from './changes.js';
import { patchCreated, remakeUnchanged } from './factory.js';

/** The objects that a new instance holds, at any depth. Another instance that holds one of them shares it. */
const defaults = new WeakSet<object>();
const surveyed = new WeakSet<ClassModel>();

function addDefaults(initials: unknown[]): void {
  for (const value of initials) {
    if (typeof value !== 'object' || value === null || defaults.has(value) || ArrayBuffer.isView(value))
      continue;
    defaults.add(value);
    for (const inner of isCollection(value) ? value.values() : Object.values(value)) initials.push(inner);
  }
}

function noteDefaults(model: ClassModel, instance: Properties, data: Properties, run: Run): void {
  if (surveyed.has(model)) return;
  surveyed.add(model);
  const merged = model.fields.filter(
    ({ type, property }) => type.kind.merge && !isParameter(model, property),
  );
  // A class with `construct` shows its initial values only when it is given its parameters.
  const needsSample = model.creation.by === 'constructor' && merged.length > 0;
  const sample = needsSample && remakeUnchanged(instance, { model, data, values: [], start: run.count }, run);
  addDefaults(merged.map(({ property, initial }) => (sample ? sample[property] : initial)));
}

/** What a field holds now, to merge into. A third party's kind may change that, so it gets a copy of what is shared. */
function currentOf(field: FieldModel, instance: Properties | undefined, patch: Patch): unknown {
  const current = instance && propertyOf(instance, field);
  const isForeign = field.type.form === 'opaque' && !field.type.base;
  const isShared = patch.sparesCurrent || defaults.has(current as object);
  return isForeign && isShared && patch.cloner ? patch.cloner.clone(current) : current;
}

function mergeWithSteps(
  field: FieldModel,
  raw: unknown,
  instance: Properties | undefined,
  patch: Patch,
  run: Run,
): unknown {
  const { kind } = field.type;
  const { convert, profiles } = field.steps;
  const data = prepared(field, raw, run);
  if (data === FAILED) return FAILED;
  const current = kind.merge && currentOf(field, instance, patch);
  if (!convert) return mergeWith(kind, current, data, run, patch);
  const info = ownerInfo(profiles, run.context, instance as Properties);
  const before = current && convert.encode ? run.attempt(() => convert.encode?.(current, info)) : current;
  return before === FAILED ? FAILED : converted(field, mergeWith(kind, before, data, run, patch, true), run);
}

/** A value that counts as absent leaves the field as a read without its key would. */
function unset(field: FieldModel, patch: Patch, run: Run): unknown {
  const value = readAbsent(field, run);
  return value === undefined && field.whenCleared !== 'unset' ? patch.cloner?.clone(field.initial) : value;
}

function patchKeyed(
  field: FieldModel,
  instance: Properties | undefined,
  data: Properties,
  patch: Patch,
  run: Run,
): unknown {
  // A `null` on the way clears all that lies below it.
  const isCleared = field.whenCleared !== 'type' && field.key.reachIn(data)?.value === null;
  const raw = isCleared ? null : lookUp(field, data, run);
  if (raw === undefined || raw === FAILED) return raw ?? UNTOUCHED;
  if (field.absentData?.includes(raw)) return unset(field, patch, run);
  if (field.steps.transform) return readValue(field, raw, data, run);
  if (raw === null && field.whenCleared !== 'type')
    return field.whenCleared === 'null' ? readNull(field, run) : undefined;
  if (field.steps.prepare || field.steps.convert) return mergeWithSteps(field, raw, instance, patch, run);
  const { kind } = field.type;
  return mergeWith(kind, kind.merge && currentOf(field, instance, patch), raw, run, patch);
}

function patchRest(
  field: FieldModel,
  model: ClassModel,
  instance: Properties | undefined,
  data: Properties,
  patch: Patch,
  run: Run,
): unknown {
  const rest = restOf(model.keys, data);
  if (isBlank(rest)) return UNTOUCHED;
  const kind = field.type.kind.item as Kind;
  const [entries, step] = entryMerger(kind, currentOf(field, instance, patch), patch);
  return transfer(rest, entries, step, kind.guard, run);
}

function patchKeyless(
  field: FieldModel,
  model: ClassModel,
  instance: Properties | undefined,
  data: Properties,
  patch: Patch,
  run: Run,
): unknown {
  if (field.place === 'rest') return patchRest(field, model, instance, data, patch, run);
  const presence = presenceOf(field, model, data);
  const sendsTag = field.place === 'union' && field.keys.tag.valueIn(data) !== undefined;
  if (presence === 'absent' && !(sendsTag && instance?.[field.property])) return UNTOUCHED;
  const current = currentOf(field, instance, patch);
  if (presence === 'null' && !current && field.whenAbsent !== 'refuse') return UNTOUCHED;
  if (field.place === 'embedded')
    return patchFields(field.model, hasProperties(current) ? current : undefined, data, patch, run);
  if (presence === 'null' && field.whenCleared !== 'type')
    return field.whenCleared === 'null' ? null : undefined;
  return mergeWith(
    field.type.kind,
    current,
    field.place === 'union' ? dataForUnion(field.keys, model, data) : data,
    run,
    patch,
  );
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
  for (let index = 0; index < model.fields.length; index++) {
    const field = model.fields[index] as FieldModel;
    const mark = run.count;
    let value: unknown = UNTOUCHED;
    if (!hidden?.has(field.property)) {
      Object.assign(run, {
        key: field.key,
        secret: secret || field.secret,
        unchecked: unchecked || field.unchecked,
      });
      value =
        field.place === 'key'
          ? patchKeyed(field, instance, data, patch, run)
          : patchKeyless(field, model, instance, data, patch, run);
      Object.assign(run, { secret, unchecked });
    }
    // Where there is nothing to merge into, a whole object is needed.
    if (value === UNTOUCHED && !instance)
      value =
        field.place === 'key'
          ? readField(field, undefined, data, run)
          : readKeyless(field, model, undefined, data, run);
    values.push(value);
    nestField(field, mark, data, run);
    if (run.stopped) break;
  }
  return values;
}

function patchFields(
  model: ClassModel,
  current: Properties | undefined,
  data: Properties,
  patch: Patch,
  run: Run,
): unknown {
  const start = run.count;
  const { atOnce, sparesCurrent } = patch;
  const isCreated = model.creation.by !== 'assignment';
  if (current) noteDefaults(model, current, data, run);
  const isSpared =
    !!current && current !== patch.root && (sparesCurrent || isCreated || defaults.has(current));
  const instance = isSpared && !isCreated ? (patch.cloner?.shallow(current) ?? current) : current;
  const isMadeAnew = !instance || isCreated;
  patch.atOnce ||= isMadeAnew;
  patch.sparesCurrent = isSpared;
  const values = readValues(model, instance, data, patch, run);
  Object.assign(patch, { atOnce, sparesCurrent });
  if (run.stopped) return FAILED;
  const ok = (!checksKeys(model) || checkKeys(model, data, run)) && !values.includes(FAILED);
  const reading = { model, data, values, start };
  if (!instance) return build(reading, ok, run);
  if (isMadeAnew) return ok ? patchCreated(instance, reading, patch, run) : FAILED;
  return noteChange(instance, reading, patch, run) && ok ? instance : FAILED;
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
