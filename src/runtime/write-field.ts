// The rules for writing one field. Both engines call these.
import { FAILED, type Run } from '../errors/run.js';
import { isThenable, type Properties } from '../json/values.js';
import { Pending } from '../kinds/pending.js';
import { isSkipped } from '../kinds/runtime.js';
import { type Field, isBlank, isOmitted } from '../resolve/field.js';

function later(
  promise: PromiseLike<unknown>,
  step: typeof writeField,
  field: Field,
  owner: Properties,
  run: Run,
): Pending {
  return new Pending(promise, (value) => step(field, value, owner, run), run);
}

function writeConverted(field: Field, value: unknown, owner: Properties, run: Run): unknown {
  if (run.awaits && isThenable(value)) return later(value, writeConverted, field, owner, run);
  if (value === undefined) return field.absentIsNull ? null : undefined;
  if (value === null && (field.nullable || field.nullIsAbsent)) return field.nullable ? null : undefined;
  if (value === '' && field.emptyData === '') return null;
  // As JSON.stringify does, for a property that nobody has declared.
  if (field.slot.member.origin === 'instance' && isSkipped(value)) return undefined;
  return field.kind.encode(value, run);
}

/** The data for a field's value. `undefined` leaves its key out. */
export function writeField(field: Field, value: unknown, owner: Properties, run: Run): unknown {
  if ((run.awaits || field.transform) && isThenable(value)) {
    return run.awaits ? later(value, writeField, field, owner, run) : run.expected('a value', value);
  }
  if (isOmitted(field, value)) return undefined;
  const transforms = value === undefined ? field.transformsAbsent : value !== null || field.transformsNull;
  const converted = field.transform && transforms ? field.transform(value, owner, run) : value;
  if (converted === FAILED) return FAILED;
  const data = writeConverted(field, converted, owner, run);
  const writesNoKey =
    field.omitEmpty &&
    typeof value === 'object' &&
    (data === '{}' ? field.kind.name === 'json-string' : isBlank(data));
  return writesNoKey ? undefined : data;
}
