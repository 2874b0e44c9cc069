// The first half of a JSON Merge Patch: reading the new values of an instance, while it stays as it is.
import { accessorOf } from '../declare/registry.js';
import { FAILED, type Run } from '../errors/run.js';
import { classOf, getData, hasProperties, type Properties } from '../json/values.js';
import type { Kind } from '../kinds/kind.js';
import { mergeWith } from '../kinds/merge.js';
import { entryMerger, transfer } from '../kinds/record.js';
import { ownerInfo } from '../kinds/step-info.js';
import type { ClassModel, FieldModel } from '../model/model.js';
import { isBlank } from '../model/omission.js';
import { build, complete, conclude, create, isParameter } from './build.js';
import { noteChange, type Patch, UNTOUCHED } from './changes.js';
import type { Reading } from './checks.js';
import { dataForUnion, nestField, presenceOf, readKeyless } from './read.js';
import { converted, lookUp, prepared, readField, readNull, readValue } from './read-field.js';
import { checkKeys, restOf } from './unknown-keys.js';
import { hiddenIn, propertyOf } from './write-field.js';

/** What a field holds now, to merge into. An initial value that all instances share must not change with one of them. */
function currentOf(field: FieldModel, instance: Properties | undefined, patch: Patch): unknown {
  const current = instance && propertyOf(instance, field);
  return current && current === field.initial && patch.copy ? patch.copy(current) : current;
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

function patchKeyed(
  field: FieldModel,
  instance: Properties | undefined,
  data: Properties,
  patch: Patch,
  run: Run,
): unknown {
  const raw = lookUp(field, data, run);
  if (raw === undefined || raw === FAILED) return raw ?? UNTOUCHED;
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

/** A class that makes its own instances guards its rules there, so it is given the merged fields. */
function patchCreated(instance: Properties, reading: Reading, patch: Patch, run: Run): unknown {
  const { model, values } = reading;
  const isField = (property: string): boolean => model.fields.some((field) => field.property === property);
  const parameters = model.creation.by === 'constructor' ? model.creation.parameters : [];
  const unread = [...Object.keys(instance), ...parameters].filter((property) => !isField(property));
  const kept = Object.fromEntries(unread.map((property) => [property, instance[property]]));
  const all = model.fields.map(({ property }, index) =>
    values[index] === UNTOUCHED ? instance[property] : values[index],
  );
  const whole = { ...reading, values: all };
  const created = create(whole, run, { ...kept });
  if (created === FAILED) return FAILED;

  if (instance !== patch.root && classOf(created) === classOf(instance)) {
    // Others may hold the same instance, as a value, so the field gets a new one. It keeps what no patch can set.
    const isBacking = (property: string): boolean => property[0] === '_' && isField(property.slice(1));
    for (const property of unread)
      if (!isBacking(property) && !isParameter(model, property))
        Reflect.set(created, property, kept[property]);
    return model.creation.by === 'create'
      ? conclude(created, whole, true, run)
      : complete(created, 0, whole, true, run);
  }
  const target = (instance === patch.root ? instance : (patch.copy?.(instance) ?? instance)) as Properties;
  const changed = model.fields.map(({ property, secret, isAccessor }, index) => {
    const isMadeByClass =
      model.creation.by === 'create' ? !(secret && isAccessor) : isParameter(model, property);
    if (!isMadeByClass) return values[index];
    return getData(created, property) === getData(instance, property) ? UNTOUCHED : created[property];
  });
  const isFixed = (field: FieldModel): boolean =>
    Object.isFrozen(target) || (field.isAccessor && !hasSetter(target, field.property));
  if (model.fields.some((field, index) => changed[index] !== UNTOUCHED && isFixed(field))) {
    return run.fail(
      'type',
      `patch cannot change this ${model.type.name}, which is immutable; patch the object that holds it, or read a new one`,
    );
  }
  return noteChange(target, { ...reading, values: changed }, patch, run) ? target : FAILED;
}

const hasSetter = (instance: object, property: string): boolean =>
  !!accessorOf(classOf(instance), property)?.set;

function patchFields(
  model: ClassModel,
  instance: Properties | undefined,
  data: Properties,
  patch: Patch,
  run: Run,
): unknown {
  const start = run.count;
  const isMadeAnew = !instance || model.creation.by !== 'assignment';
  const { atOnce } = patch;
  patch.atOnce ||= isMadeAnew;
  const values = readValues(model, instance, data, patch, run);
  patch.atOnce = atOnce;
  if (run.stopped) return FAILED;
  const ok = (!model.rejectsUnknown || checkKeys(model, data, run)) && !values.includes(FAILED);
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
