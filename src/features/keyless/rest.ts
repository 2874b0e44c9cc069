// The keys that `@Rest` carries.

import { FAILED, type Failed, Run } from '../../core/issues/run.js';
import { writePicked } from '../../core/json/picked.js';
import { compacted, getData, isPlain, type Properties, setOwn } from '../../core/json/values.js';
import { type ClassModel, type FieldModel, type KeyTable } from '../../core/model/model.js';
import { isBlank } from '../../core/model/omission.js';
import { isObjectFor } from '../../core/run/write.js';
import { hiddenIn } from '../../core/run/write-field.js';
import { type Guard, type Kind } from '../../types/kind.js';
import { type EntryStep, transfer, valueWriter } from '../../types/record.js';

/** The keys of the data that belong to `@Rest`, also those inside the objects that paths lead through. */
export function restOf(keys: KeyTable, data: Properties): Properties {
  const rest: Properties = {};
  for (const key of Object.keys(data)) {
    const group = keys.groupFor(key);
    const value = group && isPlain(data[key]) ? restOf(group, data[key]) : data[key];
    if (group ? value !== data[key] && !isBlank(value) : !keys.reserved.has(key)) setOwn(rest, key, value);
  }
  return compacted(rest);
}

/** `transfer`, for the keys that `keys` does not reserve and that `target` does not hold, at each level of paths. */
function transferRest(
  keys: KeyTable,
  source: Properties,
  target: Properties,
  step: EntryStep,
  guard: Guard | undefined,
  run: Run,
  sparesTarget = false,
): Properties | Failed {
  let ok = true;
  for (const key of keys.groups.size ? Object.keys(source) : []) {
    const group = keys.groupFor(key);
    const inner = source[key];
    if (!group || !isPlain(inner)) continue;
    const mark = run.count;
    const held = (getData(target, key) ?? {}) as Properties;
    if (!run.open(inner, group)) return FAILED;
    const merged = writePicked([key], false, run, () => transferRest(group, inner, held, step, guard, run));
    run.depth--;
    run.nest(mark, key);
    if (merged === FAILED) ok = false;
    else if (merged && !isBlank(merged)) setOwn(target, key, merged);
  }
  const taken = sparesTarget ? new Set(Object.keys(target)) : undefined;
  const skipped = taken ? { has: (key: string) => taken.has(key) || keys.reserved.has(key) } : keys.reserved;
  const result = transfer(source, target, step, guard, run, skipped);
  return ok ? result : FAILED;
}

export function readRest(field: FieldModel, model: ClassModel, data: Properties, run: Run): unknown {
  const { decode, guard } = field.kind.item as Kind;
  const rest = run.secretly(() => transferRest(model.keyTable, data, {}, decode, guard, run), field.secret);
  return model.partial && isBlank(rest) ? undefined : rest;
}

/** What the `@Rest` field holds, through any embedded objects, unless a value's own class hides it. */
export function restIn(model: ClassModel, value: unknown): unknown {
  const field =
    model.restField && model.fields.find((each) => each.place === 'rest' || each.embedded?.restField);
  if (!field || !isObjectFor(model, value) || hiddenIn(model, value)?.has(field.property)) return undefined;
  return field.place === 'embedded' ? restIn(field.embedded, value[field.property]) : value[field.property];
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
  const kind = model.restField?.kind.item as Kind;
  return transferRest(model.keyTable, rest, output, valueWriter(kind, run), kind.guard, run, afterOthers);
}
