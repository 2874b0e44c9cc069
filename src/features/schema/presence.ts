// What a schema may promise of a field: that it is there, and that it is not `null`.
import { type ClassModel, type FieldModel } from '../../core/model/model.js';
import { omissionOf } from '../../core/model/omission.js';

function isAlwaysWritten(
  { facts, isInferred, initial, kind, whenNull }: FieldModel,
  model: ClassModel,
): boolean {
  if (facts.omitEmpty || facts.omitZero || facts.transform || facts.convert?.encode) return false;
  if (model.omitsCycles && ['object', 'array', 'any'].includes(kind.wire)) return false;
  if (initial === null && whenNull === 'absent') return false;
  if (isInferred) return initial !== undefined;
  return !facts.optional || (!!facts.demanded && !facts.nullIsEmpty);
}

export function isAlwaysThere(field: FieldModel, model: ClassModel): boolean {
  const { facts, required, initial } = field;
  if (model.partial) return false;
  if (!model.reading) return isAlwaysWritten(field, model);
  // Rules see the value after a transform, which may fill in for an absent key.
  const isDemanded = !!facts.demanded && !(facts.transform && facts.transformsAbsent) && !facts.nullIsEmpty;
  return required || (isDemanded && initial === undefined);
}

/** Whether a field may be `null` although its type may not. */
export function addsNull({ facts, kind }: FieldModel, { reading }: ClassModel): boolean {
  const refusesNull = facts.demanded && !facts.transform && !facts.nullIsEmpty;
  return !!facts.nullable && !kind.nullable && !refusesNull && (reading || omissionOf(facts) === 'none');
}
