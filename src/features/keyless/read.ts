// Reading the fields that have no key of their own: embedded objects and unions, and `@Rest`.

import { quote } from '../../core/issues/describe.js';
import { FAILED, Run } from '../../core/issues/run.js';
import { getData, type Properties } from '../../core/json/values.js';
import {
  type ClassModel,
  type FieldModel,
  type FieldsReader,
  type UnionKeys,
} from '../../core/model/model.js';
import { isBlank } from '../../core/model/omission.js';
import { readFields } from '../../core/run/read.js';
import { readAbsent, within } from '../../core/run/read-field.js';
import { type Kind } from '../../types/kind.js';
import { asClass, asUnion } from '../../types/union/kind.js';
import { memberFor, tagFrom } from '../../types/union/tags.js';
import { readRest, restOf } from './rest.js';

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
  const isValue = (value: unknown): boolean =>
    value !== undefined && value !== null && value !== parent.blank;
  let hasNull = false;
  if (field.place === 'embedded') {
    for (const { key, absentData } of field.embedded.leaves) {
      const value = key.only === undefined ? key.reachIn(data)?.value : getData(data, key.only);
      if (isValue(value) && !absentData?.includes(value)) return 'present';
      hasNull ||= value === null;
    }
    if (field.embedded.restField && !isBlank(restOf(parent.keyTable, data))) return 'present';
    const inner = parent.keyTable.hasUnion ? field.embedded.fields : [];
    if (inner.some((each) => presenceOf(each, field.embedded, data) === 'present')) return 'present';
  } else if (field.place === 'union') {
    // A tag that the parent has a field for says nothing of the payload.
    const shared = tagFieldOf(field.union, parent)?.key.pathIn(data)[0];
    const keys = Object.keys(data).filter((key) => field.union.known.has(key) && key !== shared);
    if (keys.some((key) => isValue(data[key]))) return 'present';
    hasNull = keys.some((key) => data[key] === null);
  }
  return hasNull ? 'null' : 'absent';
}

/** The data as the member of an embedded union may see it: its `@Rest` must not take the parent's keys. */
export function dataForUnion(
  { known, hasRest }: UnionKeys,
  parent: ClassModel,
  data: Properties,
): Properties {
  if (!hasRest) return data;
  const own = { ...data };
  for (const key of Object.keys(own))
    if (!known.has(key) && parent.keyTable.reserved.has(key)) delete own[key];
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
    return readInner ? readInner(data, run) : readFields(field.embedded, data, run);
  const keys = field.union;
  // The parent's field reports a missing tag.
  const own = tagFieldOf(keys, parent);
  if (own?.whenAbsent === 'refuse' && parent.fields.includes(own) && own.key.valueIn(data) === undefined)
    return FAILED;
  run.key = field.key;
  return within(field, run, () => field.kind.decode(dataForUnion(keys, parent, data), run));
}

/** The keys of the class that the tags in `data` choose, if they lie beside the tags. */
function keysChosen(kind: Kind, data: Properties): ReadonlySet<string> | undefined {
  const union = asUnion(kind)?.union;
  if (!union) return asClass(kind)?.plan().keys;
  const member = union.content ? undefined : memberFor(union, tagFrom(union, union.key.valueIn(data)));
  return member && keysChosen(member.kind, data);
}

/** The keys of an embedded union are known only to the member that has them. A row has `null` in the others. */
export function checkMembers({ fields, blank }: ClassModel, data: Properties, run: Run): void {
  for (const field of fields) {
    if (field.place === 'embedded') checkMembers(field.embedded, data, run);
    if (field.place !== 'union') continue;
    const own = keysChosen(field.kind, data);
    for (const [key, value] of own ? Object.entries(data) : []) {
      const isStray = field.union.known.has(key) && !own?.has(key) && (value ?? blank) !== blank;
      if (isStray) run.fail('unknown_key', `unknown key ${quote(key)}`, { path: [key] });
    }
  }
}
