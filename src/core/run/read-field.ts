// The rules for reading one field. Both engines call these, and so does patching.

import { baseOf, sortOfKind } from '../../types/type-node.js';
import { FAILED, Run } from '../issues/run.js';
import { type Properties } from '../json/values.js';
import { type FieldModel } from '../model/model.js';
import { extensions } from '../resolve/extensions.js';

/** Runs a step inside a field, where messages may have to keep a secret and checks to hold back. */
export function within<T>({ secret, unchecked }: FieldModel, run: Run, step: () => T): T {
  const outer = run.unchecked;
  run.unchecked ||= unchecked;
  const result = run.secretly(step, secret);
  run.unchecked = outer;
  return result;
}

export function decodeField(field: FieldModel, raw: unknown, run: Run, kind = field.kind): unknown {
  if (!field.steps.prepare && !field.steps.convert) return kind.decode(raw, run);
  return extensions.steps?.decode(field, raw, kind, run);
}

/** The value that `null` stands for in a nullable field. */
export function readNull(field: FieldModel, run: Run): unknown {
  if (field.emptyData === undefined) return null;
  // Rules never see `null`, nor what stands for it.
  const type = field.facts.rules ? baseOf(field.type) : field.type;
  return decodeField(field, field.emptyData, run, type.kind);
}

/** The value of a field whose key is absent. `undefined` leaves the property as it starts. */
export function readAbsent(field: FieldModel, run: Run): unknown {
  if (field.whenAbsent === 'zero') return extensions.omission?.readZero(field, run);
  if (field.whenAbsent !== 'refuse') return field.whenAbsent === 'null' ? readNull(field, run) : undefined;
  const { kind } = field.type;
  return run.missing(kind.label, sortOfKind(kind));
}

/** The value of a field, from what the data holds under its key. */
export function readValue(field: FieldModel, given: unknown, data: Properties, run: Run): unknown {
  const raw = field.absentData?.includes(given) ? undefined : given;
  let value: unknown;
  if (field.steps.transform && (raw !== undefined || field.steps.transformsAbsent))
    value = extensions.steps?.readTransformed(field, raw, data, run);
  else if (raw === null && field.whenNull === 'null') return readNull(field, run);
  else if (raw !== undefined && !(raw === null && field.whenNull === 'absent'))
    value = decodeField(field, raw, run);
  return value === undefined && !field.defersAbsent ? readAbsent(field, run) : value;
}

/** For each issue about a path that is cut short, the object that the path starts in. */
const blockedIn = new WeakMap<object, Properties>();

/**
 * What the data holds for a field with aliases or a path. Where the path is cut short by `null`, a field that can
 * take `null` gets that. Anything else in the place of an object is one issue, however many paths lead through it.
 */
export function lookUp(field: FieldModel, data: Properties, run: Run): unknown {
  const reach = field.key.reachIn(data);
  if (!reach || reach.whole) return reach?.value;
  if (reach.value === null && (field.whenNull !== 'type' || field.absentData?.includes(null))) return null;
  if (run.issues.some((issue) => blockedIn.get(issue) === data && `${issue.path}` === `${reach.path}`))
    return FAILED;
  run.secretly(() => run.expected('an object', reach.value), field.secret);
  blockedIn.set(run.issues.at(-1) as object, data);
  return FAILED;
}

/** `readValue`, for a field with a key. `first` is what its own key or path leads to, if that is known to be all. */
export function readField(field: FieldModel, first: unknown, data: Properties, run: Run): unknown {
  const isAbsent = first === undefined || field.absentData?.includes(first);
  const raw = isAbsent && field.key.only === undefined ? lookUp(field, data, run) : first;
  if (raw === FAILED) return FAILED;
  run.key = field.key;
  return field.secret || field.unchecked
    ? readGuarded(field, raw, data, run)
    : readValue(field, raw, data, run);
}

// A separate function, so that the caller allocates no closure.
function readGuarded(field: FieldModel, raw: unknown, data: Properties, run: Run): unknown {
  return within(field, run, () => readValue(field, raw, data, run));
}
