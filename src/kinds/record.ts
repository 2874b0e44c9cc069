import { tagOf } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { FAILED, type Failed, type Run } from '../errors/run.js';
import { escapeString } from '../json/print.js';
import { getData, hasProperties, isPlain, isThenable, type Properties, setOwn } from '../json/values.js';
import { type Guard, type Kind, mergeWith, passes, printWith } from './kind.js';
import { encodeOrDefer } from './pending.js';
import { stringKind } from './scalars.js';
import { fromText } from './text.js';
import type { Type, TypeOf } from './type.js';

type Step = (item: unknown, run: Run, key: string) => unknown;

const { hasOwnProperty: isOwn } = Object.prototype;

/**
 * Puts into `target` what `step` makes of each value of `source` whose key is not in `skipped`. Values that pass
 * `guard` stay as they are, and a result of `undefined` is left out.
 */
export function transfer(
  source: Properties,
  target: Properties,
  step: Step,
  guard: Guard | undefined,
  run: Run,
  skipped?: ReadonlySet<string>,
): boolean {
  let mark = run.count;
  let ok = true;
  // Engines run this form of the loop several times faster than one over Object.keys.
  for (const key in source) {
    if (!isOwn.call(source, key) || skipped?.has(key)) continue;
    let item: unknown;
    try {
      item = source[key];
    } catch (cause) {
      item = run.threw(cause);
    }
    const result = item === undefined || item === FAILED || passes(guard, item) ? item : step(item, run, key);
    if (result === FAILED) {
      ok = false;
      mark = run.nest(mark, key);
      if (run.stopped) break;
    } else if (result !== undefined) setOwn(target, key, result);
  }
  return ok;
}

function mapValues(
  source: unknown,
  target: Properties,
  step: Step,
  guard: Guard | undefined,
  run: Run,
): Properties | Failed {
  if (!isPlain(source) || isThenable(source))
    return run.expected(hasProperties(source) ? 'a plain object, not an instance' : 'an object', source);
  if (!run.enter(source)) return FAILED;
  const ok = transfer(source, target, step, guard, run);
  run.depth--;
  return ok ? target : FAILED;
}

function printValues(record: unknown, kind: Kind, run: Run): string | Failed {
  let output = '';
  const step: Step = (item, _, key) => {
    const text = printWith(kind, item, run);
    if (text === FAILED) return FAILED;
    output += (output ? ',"' : '"') + escapeString(key) + '":' + text;
    return undefined;
  };
  return mapValues(record, {}, step, undefined, run) === FAILED ? FAILED : '{' + output + '}';
}

/** A plain object whose keys are data and whose values are all of one kind. */
export function recordKind(value: Kind): Kind {
  const { guard } = value;
  const encodeValue: Step = (item, run) => encodeOrDefer(value, item, run);
  return {
    name: 'record',
    label: `Record<string, ${value.label}>`,
    wire: 'object',
    item: value,
    decode: (data, run) => mapValues(data, {}, value.decode, guard, run),
    encode: (record, run) => mapValues(record, {}, run.awaits ? encodeValue : value.encode, guard, run),
    print: value.print && !guard ? (record, run) => printValues(record, value, run) : undefined,
    merge(current, data, run, undo) {
      const merged = isPlain(current) ? { ...current } : {};
      const mergeValue: Step = (item, _, key) =>
        item === null ? void delete merged[key] : mergeWith(value, getData(merged, key), item, run, undo);
      return mapValues(data, merged, mergeValue, guard, run);
    },
    schema: (context) => ({ type: 'object', additionalProperties: value.schema(context) }),
  };
}

/** The type of a record whose values are of this type. */
export function recordType(type: Type): TypeOf<never> {
  return { kindAt: (site) => recordKind(site.resolve(type)) };
}

/** A `Map`, as an object. */
export function mapKind(keyKind: Kind, value: Kind): Kind {
  if (keyKind.wire !== 'string' && keyKind.wire !== 'number' && keyKind.name !== 'unknown') {
    throw new DefinitionError(`a map's keys are strings, numbers, bigints or enums, not ${keyKind.label}`);
  }
  const record = recordKind(value);
  const keyText = fromText(keyKind, true);

  function fill(
    map: Map<unknown, unknown>,
    data: unknown,
    run: Run,
    read: (item: unknown, key: unknown) => unknown,
  ): unknown {
    // Distinct texts can mean one key, as `1` and `1.0` do.
    const seen = keyKind === stringKind ? undefined : new Set<unknown>();
    const step: Step = (item, _, text) => {
      const key = keyText.decode(text, run);
      if (key !== FAILED && seen?.has(key)) return run.fail('duplicate_key', 'an earlier key means the same');
      seen?.add(key);
      const result = run.stopped ? FAILED : read(item, key);
      if (result === undefined) map.delete(key);
      else map.set(key, result);
      return key === FAILED || result === FAILED ? FAILED : undefined;
    };
    return mapValues(data, {}, step, undefined, run) === FAILED ? FAILED : map;
  }

  function asRecord<T>(map: unknown, write: (entries: Properties, run: Run) => T, run: Run): T | Failed {
    if (tagOf(map) !== 'Map') return run.expected('a Map', map);
    const entries: Properties = {};
    for (const [key, item] of map as Map<unknown, unknown>) {
      const text = keyText.encode(key, run) as string | Failed;
      if (text === FAILED) return FAILED;
      if (Object.hasOwn(entries, text))
        return run.fail('duplicate_key', 'two keys are written alike', { path: [text] });
      setOwn(entries, text, item);
    }
    return write(entries, run);
  }

  return {
    name: 'map',
    label: `Map<${keyKind.label}, ${value.label}>`,
    wire: 'object',
    decode: (data, run) => fill(new Map(), data, run, (item) => value.decode(item, run)),
    encode: (map, run) => asRecord(map, record.encode, run),
    print: record.print && ((map, run) => asRecord(map, record.print as NonNullable<Kind['print']>, run)),
    merge(current, data, run, undo) {
      const merged = new Map(tagOf(current) === 'Map' ? (current as Map<unknown, unknown>) : []);
      return fill(merged, data, run, (item, key) =>
        item === null ? undefined : mergeWith(value, merged.get(key), item, run, undo),
      );
    },
    schema(context) {
      const schema = record.schema(context);
      if (keyKind.name !== 'string' && context.target !== 'openapi-3.0')
        schema.propertyNames = keyText.schema(context);
      return schema;
    },
  };
}
