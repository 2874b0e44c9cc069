// Writing an object by a plain loop over its model.

import { type Kind, passes } from '../../types/kind.js';
import { onBehalfOf } from '../../types/outer-call.js';
import { valueWriter } from '../../types/record.js';
import { FAILED, type Failed, Run } from '../issues/run.js';
import { pickedAt, writePicked } from '../json/picked.js';
import {
  classOf,
  compacted,
  hasProperties,
  hasToJson,
  isPlain,
  type Properties,
  setOwn,
} from '../json/values.js';
import { type ClassModel, type FieldModel } from '../model/model.js';
import { undeclaredMessage } from '../model/undeclared.js';
import { isOrmInternal, ormOfValue, unwrapRelation } from '../orms/hook.js';
import { extensions } from '../resolve/extensions.js';
import { nestField } from './read.js';
import { hiddenIn, propertyOf, writeField } from './write-field.js';

/** Whether a value can stand under the model's class. One that writes itself and has no such field would give `{}`. */
export function isObjectFor(model: ClassModel, value: unknown): value is Properties {
  if ((value as object | undefined)?.constructor === model.type) return true;
  if (!hasProperties(value)) return false;
  const isForeign = hasToJson(value) && !isPlain(value) && !((value as object) instanceof model.type);
  if (!isForeign) return true;
  // A proxy may give a value for a key that it does not have.
  return model.fields.some(({ property }) => property in value || value[property] !== undefined);
}

/** Whether a value gives its undeclared properties too: only an instance of the very class does. */
export function givesOthers(model: ClassModel, value: Properties): boolean {
  return !!model.othersKind && (classOf(value) === model.type || (!!model.variant?.open && isPlain(value)));
}

/** The data for a property that no field stands for. */
function writeOther(
  model: ClassModel,
  value: Properties,
  owner: Properties,
  property: string,
  key: string,
  output: Properties,
  run: Run,
): unknown {
  if (classOf(owner) === model.type && model.isUndeclared(property, owner)) {
    const item = run.attempt(() => value[property]);
    if (typeof item === 'function') return undefined;
    return item === FAILED ? FAILED : run.fail('unknown_key', undeclaredMessage(model.type, [property]));
  }
  if (model.keyTable.reserved.has(key)) return undefined;
  return writePicked([key], true, run, () => {
    const item = run.attempt(() => value[property]);
    if (item === undefined || item === FAILED) return item;
    if (Object.hasOwn(output, key))
      return run.fail('duplicate_key', 'two properties are written under this key');
    return valueWriter(model.othersKind as Kind, run)(item, run, property);
  });
}

/** Whether an instance of a subclass has fields that the model would lose. That is recorded as an issue. */
export function losesFields(model: ClassModel, value: Properties, run: Run): boolean {
  const { type } = model;
  const added = classOf(value) !== type && value instanceof type ? model.fieldsAddedBy(value) : [];
  if (!added.length) return false;
  const remedy = `give the subclasses @Subtype, or write @Field(${type.name}, { subclasses: 'cut' })`;
  run.fail(
    'unknown_key',
    `written as ${type.name}, this ${classOf(value).name} would lose ${added.join(', ')}; ${remedy}`,
  );
  return true;
}

/** Writes the properties that no field stands for. They never take a declared key. */
export function writeOthers(
  model: ClassModel,
  value: Properties,
  output: Properties,
  run: Run,
  owner = value,
): boolean {
  let mark = run.count;
  let ok = true;
  for (const property of Object.keys(value)) {
    if (model.properties.has(property) || isOrmInternal(property, value)) continue;
    const key = model.layout.keyFor(property);
    const data = writeOther(model, value, owner, property, key, output, run);
    if (data === FAILED) {
      ok = false;
      mark = run.nest(mark, key);
      if (run.stopped) break;
    } else if (data !== undefined) setOwn(output, key, data);
  }
  return ok;
}

export function fetchValue(field: FieldModel, owner: Properties, run: Run): unknown {
  try {
    return propertyOf(owner, field);
  } catch (cause) {
    return run.threw(cause);
  }
}

/** Writes one field of `owner`, whose values are in `source`, into `output`, unless the call picks nothing of it. */
function writeInto(
  field: FieldModel,
  parent: ClassModel,
  owner: Properties,
  source: Properties,
  output: Properties,
  run: Run,
): boolean {
  const mark = run.count;
  const { pick } = run;
  let data: unknown;
  if (field.place === 'key') {
    const inner = pick && pickedAt(pick, field.key.path, true);
    if (pick && !inner) return true;
    run.pick = inner?.size ? inner : undefined;
    data = fetchValue(field, source, run);
    if (!passes(field.guard, data)) data = writeField(field, data, owner, run);
    run.pick = pick;
    if (data !== undefined && data !== FAILED) field.key.setIn(output, data);
  } else data = extensions.keyless?.write(field, parent, owner, source, output, run);
  if (data === FAILED) nestField(field, mark, undefined, run);
  return data !== FAILED;
}

export function writeFields(model: ClassModel, value: Properties, output: Properties, run: Run): boolean {
  const { view, checksInstances } = model;
  // An ORM's entity is written as its users see it.
  const isViewed = view && (checksInstances || ormOfValue(value)?.view);
  const source = isViewed ? onBehalfOf(run, view.bind(undefined, value)) : value;
  if (source === FAILED) return false;
  const hidden = hiddenIn(model, value);
  let waiting: FieldModel[] | undefined;
  let othersAreDue = givesOthers(model, value);
  let ok = true;
  for (const field of model.fields) {
    if (othersAreDue && field.isAccessor) {
      othersAreDue = false;
      ok = writeOthers(model, source, output, run, value) && ok;
    }
    if (hidden?.has(field.property)) continue;
    if (field.place === 'union' && extensions.keyless?.waitsForTag(field.union.tag, model, output))
      waiting = [...(waiting ?? []), field];
    else ok = writeInto(field, model, value, source, output, run) && ok;
    if (run.stopped) return false;
  }
  for (const field of waiting ?? []) ok = writeInto(field, model, value, source, output, run) && ok;
  return (!othersAreDue || writeOthers(model, source, output, run, value)) && ok;
}

/** With `cuts`, an instance of a subclass is written as the model's class whatever it adds. */
export function writeObject(
  declared: ClassModel,
  given: unknown,
  run: Run,
  cuts = false,
): Properties | Failed {
  const value = unwrapRelation(given);
  // An instance shows its own properties, but a row does not show which of its keys the class has.
  const needsLook = declared.mayHaveMoreFields && hasProperties(value) && classOf(value) !== declared.type;
  const model = needsLook ? declared.probed() : declared;
  if (!isObjectFor(model, value))
    return run.expected(`an object (${model.type.name})`, value, 'type', 'object');
  if (!cuts && losesFields(model, value, run)) return FAILED;
  if (!run.open(value, model.type)) return FAILED;
  const { tag } = model;
  const output: Properties = {};
  if (tag && (!run.pick || pickedAt(run.pick, [tag.key], true))) setOwn(output, tag.key, tag.value);
  const ok = writeFields(model, value, output, run);
  const whole =
    (model.restField && !run.stopped && extensions.keyless?.writeRest(model, value, output, run, true)) ||
    output;
  run.depth--;
  if (!ok || whole === FAILED) return FAILED;
  return model.hasIndexKeys ? compacted(whole) : whole;
}
