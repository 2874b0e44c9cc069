// The rules for writing one field. Both engines call these.

import { Pending } from '../../types/pending.js';
import { formOf, isCustom } from '../../types/type-node.js';
import { isSkipped } from '../../types/untyped.js';
import { FAILED, Run } from '../issues/run.js';
import { type Class, classOf, getData, isThenable, type Properties } from '../json/values.js';
import { type ClassModel, type FieldModel } from '../model/model.js';
import { isBlank, isOmitted } from '../model/omission.js';
import { isUnloaded, ormOfValue } from '../orms/hook.js';
import { extensions } from '../resolve/extensions.js';

/** What an object holds in a field's property. */
export function propertyOf(owner: Properties, { isBuiltInName, property }: FieldModel): unknown {
  return isBuiltInName ? getData(owner, property) : owner[property];
}

/** For a value of another class than the model's: which of the model's properties its own class hides, if any. */
export function hiddenIn(model: ClassModel, value: object): ReadonlySet<string> | undefined {
  const type = classOf(value);
  return type === Object || type === model.type ? undefined : model.hiddenBy(type);
}

/** Whether a row lacks a required field, as when its keys are spelled otherwise. That is recorded as an issue. */
export function isMissing(field: FieldModel, owner: Properties, run: Run): boolean {
  const type = field.key.trail.at(-1)?.owner as Class;
  if (!field.isRequiredOfRows || owner instanceof type || ormOfValue(owner)?.standsFor?.(owner, type))
    return false;
  const remedy = 'give the field @Optional(), or the call partial: true';
  run.fail(
    'required',
    `${type.name} needs the property ${field.property}, which this object lacks; ${remedy}`,
  );
  return true;
}

type Step = (field: FieldModel, value: unknown, owner: Properties, run: Run) => unknown;

function later(
  promise: PromiseLike<unknown>,
  step: Step,
  field: FieldModel,
  owner: Properties,
  run: Run,
): Pending {
  return new Pending(promise, (value) => step(field, value, owner, run), run);
}

/** The data for what a field's own function, if it has one, made of its value. */
export const writeTransformed: Step = (field, value, owner, run) => {
  if (run.awaited && isThenable(value)) return later(value, writeTransformed, field, owner, run);
  if (value === undefined) return field.whenAbsent === 'null' ? null : undefined;
  if (value === null && field.whenNull !== 'type') return field.whenNull === 'absent' ? undefined : null;
  if (value === '' && field.emptyData === '') return null;
  if ((field.isInferred && isSkipped(value)) || run.omits(value)) return undefined;
  if (isUnloaded(value) && !isCustom(field.kind)) return undefined;
  return field.kind.encode(value, run);
};

const writeValue: Step = (field, value, owner, run) => {
  const { transform, transformsAbsent, transformsNull } = field.steps;
  if ((run.awaited || transform) && isThenable(value)) {
    return run.awaited ? later(value, writeValue, field, owner, run) : run.expected('a value', value);
  }
  if (isOmitted(field.omits, value)) return undefined;
  const transforms = transform && (value === undefined ? transformsAbsent : value !== null || transformsNull);
  const given = transforms ? extensions.steps?.beforeWrite(field, value, owner, run) : value;
  if (given === FAILED) return FAILED;
  const data = writeTransformed(field, given, owner, run);
  const omitsBlank =
    typeof value === 'object' && (field.omits === 'empty' || field.omits === 'empty-or-zero');
  const isEmpty = omitsBlank && (data === '{}' ? formOf(field.kind) === 'json-string' : isBlank(data));
  return isEmpty ? undefined : data;
};

// A separate function, so that the caller allocates no closure.
const writeSecret: Step = (field, value, owner, run) =>
  run.secretly(() => writeValue(field, value, owner, run));

/** The data for a field's value, which is `FAILED` if its getter threw. `undefined` leaves its key out. */
export function writeField(field: FieldModel, value: unknown, owner: Properties, run: Run): unknown {
  if (value === FAILED || (value === undefined && isMissing(field, owner, run))) return FAILED;
  return field.secret ? writeSecret(field, value, owner, run) : writeValue(field, value, owner, run);
}
