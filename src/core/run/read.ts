// Reading an object by a plain loop over its model.

import { passes } from '../../types/kind.js';
import { FAILED, type Run } from '../issues/run.js';
import { getData, hasProperties, type Properties } from '../json/values.js';
import type { ClassModel, FieldModel, UnionKeys } from '../model/model.js';
import { isBlank } from '../model/omission.js';
import { build } from './build.js';
import { readAbsent, readField, within } from './read-field.js';
import { checkKeys, checksKeys, readRest, restOf } from './unknown-keys.js';

/** Reads the fields of a model from an object that is known to be one. */
export type FieldsReader = (data: Properties, run: Run) => unknown;

/** The parent's own field for the tag of a union that it embeds. */
function tagFieldOf({ tag }: UnionKeys, parent: ClassModel): FieldModel | undefined {
  return parent.leaves.find(({ key }) => key.path[0] === tag.path[0]);
}

/** What the data says of something embedded: nothing, only `null`s, or something. */
export function presenceOf(
  field: FieldModel,
  parent: ClassModel,
  data: Properties,
): 'absent' | 'null' | 'present' {
  const values: unknown[] = [];
  if (field.place === 'embedded') {
    for (const { key } of field.model.leaves)
      values.push(key.only === undefined ? key.reachIn(data)?.value : getData(data, key.only));
    if (field.model.rest && !isBlank(restOf(parent.keys, data))) return 'present';
    const inner = parent.keys.hasUnion ? field.model.fields : [];
    if (inner.some((each) => presenceOf(each, field.model, data) === 'present')) return 'present';
  } else if (field.place === 'union') {
    // A tag that the parent has a field for says nothing of the payload.
    const shared = tagFieldOf(field.keys, parent)?.key.pathIn(data)[0];
    for (const key of Object.keys(data))
      if (field.keys.known.has(key) && key !== shared) values.push(data[key]);
  }
  if (values.some((value) => value !== undefined && value !== null && value !== parent.blank))
    return 'present';
  return values.includes(null) ? 'null' : 'absent';
}

/** The data as the member of an embedded union may see it: its `@Rest` must not take the parent's keys. */
export function dataForUnion(
  { known, hasRest }: UnionKeys,
  parent: ClassModel,
  data: Properties,
): Properties {
  if (!hasRest) return data;
  const own = { ...data };
  for (const key of Object.keys(own)) if (!known.has(key) && parent.keys.reserved.has(key)) delete own[key];
  return own;
}

/** The value of a field whose keys stand among its parent's. `readInner` may stand in for the loop. */
export function readKeyless(
  field: FieldModel,
  parent: ClassModel,
  readInner: FieldsReader | undefined,
  data: Properties,
  run: Run,
): unknown {
  if (field.place !== 'embedded' && field.place !== 'union') return readRest(field, parent, data, run);
  const presence = field.whenAbsent === 'refuse' ? 'present' : presenceOf(field, parent, data);
  if (presence === 'absent') return readAbsent(field, run);
  if (presence === 'null' && field.whenNull !== 'type') return field.whenNull === 'null' ? null : undefined;
  if (field.place === 'embedded')
    return readInner ? readInner(data, run) : readFields(field.model, data, run);
  const { keys } = field;
  // The parent's field reports a missing tag.
  const own = tagFieldOf(keys, parent);
  if (own?.whenAbsent === 'refuse' && parent.fields.includes(own) && own.key.valueIn(data) === undefined)
    return FAILED;
  run.key = field.key;
  return within(field, run, () => field.type.kind.decode(dataForUnion(keys, parent, data), run));
}

/** Gives the issues since `mark` the place of a field. Those of an embedded class and of `@Rest` have theirs. */
export function nestField(field: FieldModel, mark: number, data: Properties | undefined, run: Run): number {
  return run.nestAt(mark, field.place === 'key' || field.place === 'union' ? field.key : undefined, data);
}

function readFields(model: ClassModel, data: Properties, run: Run): unknown {
  const values: unknown[] = [];
  const start = run.count;
  let mark = start;
  let ok = true;
  for (const field of model.fields) {
    const { only } = field.key;
    let value = only === undefined ? undefined : getData(data, only);
    if (field.place !== 'key') value = readKeyless(field, model, undefined, data, run);
    else if (!passes(field.guard, value)) value = readField(field, value, data, run);
    values.push(value);
    if (value !== FAILED) continue;
    ok = false;
    mark = nestField(field, mark, data, run);
    if (run.stopped) return FAILED;
  }
  if (checksKeys(model) && !checkKeys(model, data, run)) ok = false;
  return build({ model, data, values, start }, ok, run);
}

export function readObject(model: ClassModel, data: unknown, run: Run): unknown {
  if (!hasProperties(data)) return run.expected('an object', data);
  if (!run.open(data, model.type)) return FAILED;
  const instance = readFields(model, data, run);
  run.depth--;
  return instance;
}
