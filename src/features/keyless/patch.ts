// Patching embedded objects and unions, and `@Rest`.
import { Run } from '../../core/issues/run.js';
import { hasProperties, type Properties } from '../../core/json/values.js';
import { type ClassModel, type FieldModel } from '../../core/model/model.js';
import { isBlank } from '../../core/model/omission.js';
import { type Kind } from '../../types/kind.js';
import { mergeWith } from '../../types/merge.js';
import { entryMerger, transfer } from '../../types/record.js';
import { type Patch, UNTOUCHED } from '../patch/changes.js';
import { currentOf, patchFields } from '../patch/merge.js';
import { dataForUnion, presenceOf } from './read.js';
import { restOf } from './rest.js';

export function patchKeyless(
  field: FieldModel,
  model: ClassModel,
  instance: Properties | undefined,
  data: Properties,
  patch: Patch,
  run: Run,
): unknown {
  if (field.place === 'rest') {
    const rest = restOf(model.keyTable, data);
    if (isBlank(rest)) return UNTOUCHED;
    const kind = field.kind.item as Kind;
    return transfer(rest, ...entryMerger(kind, currentOf(field, instance, patch), patch), kind.guard, run);
  }
  const presence = presenceOf(field, model, data);
  const sendsTag = field.place === 'union' && field.union.tag.valueIn(data) !== undefined;
  if (presence === 'absent' && !(sendsTag && instance?.[field.property])) return UNTOUCHED;
  const current = currentOf(field, instance, patch);
  if (presence === 'null' && !current && field.whenAbsent !== 'refuse') return UNTOUCHED;
  if (field.place === 'embedded')
    return patchFields(field.embedded, hasProperties(current) ? current : undefined, data, patch, run);
  if (presence === 'null' && field.whenCleared !== 'type')
    return field.whenCleared === 'null' ? null : undefined;
  const own = field.place === 'union' ? dataForUnion(field.union, model, data) : data;
  return mergeWith(field.kind, current, own, run, patch);
}
