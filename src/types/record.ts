import { tagOf } from '../core/issues/describe.js';
import { FAILED, type Failed, Run } from '../core/issues/run.js';
import { pickedAt } from '../core/json/picked.js';
import {
  compacted,
  getData,
  hasProperties,
  isPlain,
  isSmallIndex,
  isThenable,
  type Properties,
  setOwn,
} from '../core/json/values.js';
import { unwrapRelation } from '../core/orms/hook.js';
import { type Guard, type Kind, passes, type Undo } from './kind.js';
import { mergeWith } from './merge.js';
import { encodeOrDefer } from './pending.js';
import { printers } from './printers.js';
import { type Type, type TypeOf } from './type.js';
import { defineKind, nodeOf } from './type-node.js';

export type EntryStep = (item: unknown, run: Run, key: string) => unknown;

/**
 * `target`, with what `step` makes of each value of `source` whose key is not in `skipped`. Values that pass `guard`
 * stay as they are, and a result of `undefined` is left out.
 */
export function transfer(
  source: Properties,
  target: Properties,
  step: EntryStep,
  guard: Guard | undefined,
  run: Run,
  skipped?: { has(key: string): boolean },
): Properties | Failed {
  const { pick } = run;
  let mark = run.count;
  let ok = true;
  let isSparse: boolean | undefined;
  // A `for in` is quicker at best, but stays several times slower once it has met one unusual object.
  for (const key of Object.keys(source)) {
    if (skipped?.has(key)) continue;
    if (pick) {
      const inner = pickedAt(pick, [key], false);
      if (!inner) continue;
      run.pick = inner.size ? inner : undefined;
    }
    let item: unknown;
    try {
      item = source[key];
    } catch (cause) {
      item = run.threw(cause);
    }
    if (item !== undefined && item !== FAILED && !passes(guard, item)) {
      run.key = key;
      item = step(item, run, key);
    }
    if (item === FAILED) {
      ok = false;
      mark = run.nest(mark, key);
      if (run.stopped) break;
    } else if (item !== undefined) {
      // Integer keys come first.
      isSparse ??= isSmallIndex(key);
      setOwn(target, key, item);
    }
  }
  run.pick = pick;
  return ok ? (isSparse ? compacted(target) : target) : FAILED;
}

/** `transfer`, one level down. `container` is what `source` stands for. */
export function mapValues(
  source: unknown,
  target: Properties,
  kind: Kind,
  step: EntryStep,
  guard: Guard | undefined,
  run: Run,
  container: unknown = source,
): Properties | Failed {
  if (!isPlain(source) || isThenable(source)) {
    const held = unwrapRelation(source);
    if (held !== source && isPlain(held)) return mapValues(held, target, kind, step, guard, run, container);
    const expected = hasProperties(source) ? 'a plain object, not an instance' : 'an object';
    return run.expected(expected, source, 'type', 'object');
  }
  if (!run.open(container, kind)) return FAILED;
  const result = transfer(source, target, step, guard, run);
  run.depth--;
  return result;
}

/** The step that writes each value of an object. */
export function valueWriter(kind: Kind, run: Run): EntryStep {
  return run.needsPrecheck
    ? (item) => (run.omits(item) ? undefined : encodeOrDefer(kind, item, run))
    : kind.encode;
}

/** A live `Map` in data that is already parsed, such as a driver's, as the object that JSON would have. */
export function entriesOf(data: unknown): unknown {
  if ((data as object | undefined)?.constructor === Object || tagOf(data) !== 'Map') return data;
  const entries = [...(data as Map<unknown, unknown>)];
  const object = entries.every(([key]) => Object(key) !== key) && Object.fromEntries(entries);
  return object && Object.keys(object).length === entries.length ? object : data;
}

/** A copy of a record, and the step that merges one entry of a patch into it. */
export function entryMerger(kind: Kind, current: unknown, undo: Undo): [Properties, EntryStep] {
  const merged = isPlain(current) ? { ...current } : {};
  const step: EntryStep = (item, run, key) =>
    item === null ? void delete merged[key] : mergeWith(kind, getData(merged, key), item, run, undo);
  return [merged, step];
}

/** A plain object whose keys are data and whose values are all of one kind. */
export function recordKind(value: Kind): Kind {
  const { guard } = value;
  const printValues = value.print && !guard ? printers.values : undefined;
  return defineKind({
    is: { form: 'record', inner: nodeOf(value) },
    label: `Record<string, ${value.label}>`,
    wire: 'object',
    item: value,
    decode: (data, run) => mapValues(entriesOf(data), {}, value, value.decode, guard, run),
    encode: (record, run) => mapValues(record, {}, value, valueWriter(value, run), guard, run),
    print: printValues && ((record, run) => printValues(record, value, run)),
    merge(current, data, run, undo) {
      const [merged, step] = entryMerger(value, current, undo);
      return mapValues(entriesOf(data), merged, value, step, guard, run);
    },
    schema: (context) => ({ type: 'object', additionalProperties: value.schema(context) }),
  });
}

/** The type of a record whose values are of this type. */
export function recordType(type: Type): TypeOf<never> {
  return { kindAt: (site) => recordKind(site.resolve(type)) };
}
