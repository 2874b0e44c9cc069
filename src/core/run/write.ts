// Writing an object by a plain loop over its model.

import { type Kind, passes } from '../../types/kind.js';
import { valueWriter } from '../../types/record.js';
import type { UnionKind } from '../../types/union/kind.js';
import { FAILED, type Failed, type Run } from '../issues/run.js';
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
import { WireKey } from '../json/wire-key.js';
import type { ClassModel, FieldModel } from '../model/model.js';
import { undeclaredMessage } from '../model/undeclared.js';
import { isOrmInternal, unwrapRelation } from '../orms/hook.js';
import { propertiesToWrite } from './entities.js';
import { nestField } from './read.js';
import { transferRest } from './unknown-keys.js';
import { hiddenIn, isMissing, propertyOf, writeField } from './write-field.js';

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

function writeOther(kind: Kind, value: Properties, property: string, isTaken: boolean, run: Run): unknown {
  const item = run.attempt(() => value[property]);
  if (item === undefined || item === FAILED) return item;
  return isTaken
    ? run.fail('duplicate_key', 'two properties are written under this key')
    : valueWriter(kind, run)(item, run, property);
}

// Apart from its caller, whose loop would otherwise pay for the closure at each property.
function writePickedOther(
  kind: Kind,
  value: Properties,
  property: string,
  key: string,
  output: Properties,
  run: Run,
): unknown {
  return writePicked([key], true, run, () =>
    writeOther(kind, value, property, Object.hasOwn(output, key), run),
  );
}

function refuseOther(
  { type }: ClassModel,
  value: Properties,
  property: string,
  run: Run,
): Failed | undefined {
  const item = run.attempt(() => value[property]);
  if (item === FAILED) return FAILED;
  if (typeof item === 'function') return undefined;
  return run.fail('unknown_key', undeclaredMessage(type, [property]));
}

/** Whether an instance of a subclass has fields that the model would lose. That is recorded as an issue. */
function losesFields(model: ClassModel, value: Properties, run: Run): boolean {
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
  const kind = model.othersKind as Kind;
  let mark = run.count;
  let ok = true;
  for (const property of Object.keys(value)) {
    if (model.properties.has(property) || isOrmInternal(property, value)) continue;
    const key = model.keyFor(property);
    let data: unknown;
    if (classOf(owner) === model.type && model.isUndeclared(property, owner))
      data = refuseOther(model, value, property, run);
    else if (!model.keys.reserved.has(key)) data = writePickedOther(kind, value, property, key, output, run);
    if (data === FAILED) {
      ok = false;
      mark = run.nest(mark, key);
      if (run.stopped) break;
    } else if (data !== undefined) setOwn(output, key, data);
  }
  return ok;
}

/** What the `@Rest` field holds, through any embedded objects, unless a value's own class hides it. */
export function restIn(model: ClassModel, value: unknown): unknown {
  const field = model.rest?.through;
  if (!field || !isObjectFor(model, value) || hiddenIn(model, value)?.has(field.property)) return undefined;
  return field.place === 'embedded' ? restIn(field.model, value[field.property]) : value[field.property];
}

/** `output` with the keys of `@Rest`, less those that are declared, or with `afterOthers` written already. */
export function writeRest(
  model: ClassModel,
  value: Properties,
  output: Properties,
  run: Run,
  afterOthers: boolean,
): Properties | Failed {
  const rest = run.attempt(() => restIn(model, value));
  if (rest === undefined || rest === null) return output;
  if (!isPlain(rest))
    return rest === FAILED
      ? FAILED
      : run.expected('a plain object in the @Rest property', rest, 'type', 'object');
  const kind = model.rest?.field.type.kind.item as Kind;
  return transferRest(model.keys, rest, output, valueWriter(kind, run), kind.guard, run, afterOthers);
}

/** Those keys of a field, or of what it embeds, that the call writes. */
function pickedKeys(field: FieldModel, run: Run): WireKey[] {
  if (field.place === 'embedded') return field.model.fields.flatMap((inner) => pickedKeys(inner, run));
  if (field.place === 'rest') return [];
  const keys =
    field.place === 'union' ? [...field.keys.known].map((key) => new WireKey([[key]])) : [field.key];
  return keys.filter(({ path }) => !run.pick || pickedAt(run.pick, path, undefined, true));
}

/** Writes what is embedded into `output`. */
function writeEmbedded(
  field: FieldModel,
  parent: ClassModel,
  value: unknown,
  output: Properties,
  run: Run,
): unknown {
  if (value === null && field.whenNull === 'columns') {
    for (const key of pickedKeys(field, run)) key.setIn(output, key.valueIn(output) ?? null);
  }
  if (value === undefined || (value === null && field.whenNull !== 'type') || run.omits(value))
    return undefined;
  if (field.place === 'embedded' && isObjectFor(field.model, value))
    return (field.cutsSubclasses || !losesFields(field.model, value, run)) &&
      writeFields(field.model, value, output, run)
      ? undefined
      : FAILED;
  if (field.place !== 'union')
    return run.expected(`an object in the embedded property ${field.property}`, value, 'type', 'object');

  const { tag, known } = field.keys;
  const data = (field.type.kind as UnionKind).encodeTagged(value, run, tag.valueIn(output));
  if (data === FAILED) return FAILED;
  for (const [key, item] of Object.entries(data as Properties))
    if (known.has(key) || !parent.keys.reserved.has(key)) setOwn(output, key, item);
  return undefined;
}

function fetch(field: FieldModel, owner: Properties, run: Run): unknown {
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
    const inner = pick && pickedAt(pick, field.key.path, run.pickLog, true);
    if (pick && !inner) return true;
    run.pick = inner?.size ? inner : undefined;
    data = fetch(field, source, run);
    if (!passes(field.guard, data)) data = writeField(field, data, owner, run);
    run.pick = pick;
    if (data !== undefined && data !== FAILED) field.key.setIn(output, data);
  } else if (field.place !== 'rest') {
    const mayHoldAny = field.place === 'union' && field.keys.hasRest;
    const isUnpicked = pick && field.isAccessor && !mayHoldAny && !pickedKeys(field, run).length;
    const value = isUnpicked ? undefined : fetch(field, source, run);
    const isLost = value === FAILED || (value === undefined && !pick && isMissing(field, owner, run));
    data = isLost ? FAILED : writeEmbedded(field, parent, value, output, run);
  }
  if (data === FAILED) nestField(field, mark, undefined, run);
  return data !== FAILED;
}

/** An embedded union must agree with the parent's own field for its tag, so that field goes first. */
function waitsForTag(tag: WireKey, model: ClassModel, output: Properties): boolean {
  return tag.valueIn(output) === undefined && model.leaves.some(({ key }) => key.path[0] === tag.path[0]);
}

function writeFields(model: ClassModel, value: Properties, output: Properties, run: Run): boolean {
  const source = propertiesToWrite(model, value, run);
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
    if (field.place === 'union' && waitsForTag(field.keys.tag, model, output))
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
  if (tag && (!run.pick || pickedAt(run.pick, [tag.key], run.pickLog, true)))
    setOwn(output, tag.key, tag.value);
  const ok = writeFields(model, value, output, run);
  const whole = model.rest && !run.stopped ? writeRest(model, value, output, run, true) : output;
  run.depth--;
  if (!ok || whole === FAILED) return FAILED;
  return model.hasIndexKeys ? compacted(whole) : whole;
}
