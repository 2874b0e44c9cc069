// The rules for reading one field. Both engines call these, and so does patching.
import { FAILED, type Run } from '../errors/run.js';
import { getData, type Properties } from '../json/values.js';
import type { Field } from '../resolve/field.js';

/** The first of a field's keys that the data holds, or else its own key. */
export function keyIn(field: Field, data: Properties): string | undefined {
  const { keys } = field;
  return (keys.length > 1 ? keys.find((key) => getData(data, key) !== undefined) : undefined) ?? keys[0];
}

/** The value that `null` stands for in a nullable field. */
export function readNull(field: Field, run: Run): unknown {
  return field.emptyData === undefined ? null : field.kind.decode(field.emptyData, run);
}

/** The value of a field whose key is absent. `undefined` leaves the property as it starts. */
export function readAbsent(field: Field, run: Run): unknown {
  if (field.required) return run.missing(field.kind.label);
  return field.absentIsNull ? readNull(field, run) : undefined;
}

function readTransformed(field: Field, raw: unknown, data: Properties, run: Run): unknown {
  const copy = raw === undefined ? raw : field.kind.decode(raw, run);
  if (copy === FAILED) return FAILED;
  const transform = (): unknown => field.transform?.(copy, data, run);
  return field.slot.secret ? run.secretly(transform) : transform();
}

/** The value of a field, from what the data holds under its key. */
export function readField(field: Field, raw: unknown, data: Properties, run: Run): unknown {
  let value: unknown;
  if (field.transform && (raw !== undefined || field.transformsAbsent))
    value = readTransformed(field, raw, data, run);
  else if (raw === null && field.nullable) return readNull(field, run);
  else if (raw !== undefined && !(raw === null && field.nullIsAbsent)) value = field.kind.decode(raw, run);
  return value === undefined ? readAbsent(field, run) : value;
}
