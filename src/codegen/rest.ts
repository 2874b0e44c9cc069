// `@Rest` for generated code. Keys are listed with `Object.keys`, since a `for in` stays several times slower once it
// has met one unusual object.
import { FAILED, type Failed, type Run } from '../errors/run.js';
import { isPlainData, type Properties } from '../json/values.js';
import type { Kind } from '../kinds/kind.js';
import { type EntryStep, transfer, valueWriter } from '../kinds/record.js';
import type { ClassModel, FieldModel } from '../model/model.js';
import type { FieldsReader } from '../runtime/read.js';
import { readRest } from '../runtime/unknown-keys.js';
import { restIn, writeRest } from '../runtime/write.js';
import { type Joiner, joinerFinder, NO_KEYS } from './key-sets.js';

const itemOf = (model: ClassModel): Kind => model.rest?.field.type.kind.item as Kind;

/** `undefined` if there is no joiner or a getter throws, which the loop then reports. */
function tryJoin(
  join: Joiner | undefined,
  start: Properties,
  rest: Properties,
  others: Properties,
): Properties | undefined {
  try {
    return join?.(start, rest, others);
  } catch {
    return undefined;
  }
}

/** `joined`, with what `step` makes of each of `others` in its place. */
function finish(joined: Properties, others: Properties, step: EntryStep, run: Run): Properties | Failed {
  const keys = Object.keys(others);
  if (keys.length === 0) return joined;
  for (const key of keys) joined[key] = undefined;
  if (transfer(others, joined, step, undefined, run) === FAILED) return FAILED;
  for (const key of keys) if (joined[key] === undefined) delete joined[key];
  return joined;
}

export function restReader(field: FieldModel, model: ClassModel): FieldsReader {
  const { decode, guard } = field.type.kind.item as Kind;
  const find = joinerFinder(model.keys.reserved, guard);
  return (data, run) => {
    const others = {};
    const rest = tryJoin(find(NO_KEYS, Object.keys(data)), data, data, others);
    if (!rest) return readRest(field, model, data, run);
    // The caller's own arrays and objects must be copied.
    const isKept = guard === 'scalar' && isPlainData(others, run.medium === 'data' ? 1 : run.lookAhead + 1);
    return isKept ? rest : finish(rest, others, decode, run);
  };
}

/** Stands for `writeRest`. */
export function restWriter(model: ClassModel): typeof writeRest {
  if (!model.rest || model.keys.groups.size || model.rest.field.isAccessor) return writeRest;
  const item = itemOf(model);
  const find = joinerFinder(model.keys.reserved, item.guard);
  return (_, value, output, run, afterOthers) => {
    const rest = restIn(model, value) as Properties | undefined;
    const join =
      rest?.constructor === Object && !run.pick ? find(Object.keys(output), Object.keys(rest)) : undefined;
    const others = {};
    const whole = tryJoin(join, output, rest as Properties, others);
    return whole
      ? finish(whole, others, valueWriter(item, run), run)
      : writeRest(model, value, output, run, afterOthers);
  };
}

/** Gives the text of the keys that `@Rest` holds, if the platform can print them as they are. */
export function restPrinter(model: ClassModel): (value: unknown, run: Run) => string | undefined {
  const { reserved } = model.keys;
  const find = joinerFinder(reserved, 'scalar');
  // Integer keys would come before the declared ones.
  const isFree = (key: string): boolean => !reserved.has(key) && key.charCodeAt(0) >= 58;
  return (value, run) => {
    const rest = (restIn(model, value) ?? {}) as Properties;
    if (run.pick || itemOf(model).guard !== 'scalar' || rest.constructor !== Object) return undefined;
    const keys = Object.keys(rest);
    const others = {};
    const copy = tryJoin(find(NO_KEYS, keys), rest, rest, others);
    const isPrintable = copy
      ? isPlainData(others, run.lookAhead)
      : keys.every(isFree) && isPlainData(rest, run.lookAhead);
    return isPrintable ? JSON.stringify(copy ?? rest).slice(1, -1) : undefined;
  };
}
