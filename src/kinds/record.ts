import { tagOf } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { FAILED, type Failed, type Run } from '../errors/run.js';
import { getData, isPlain, isThenable, type Properties, setOwn } from '../json/values.js';
import { type Kind, mergeWith } from './kind.js';
import { encodeOrDefer } from './pending.js';
import { fromText } from './text.js';

/** Calls `step` for each key of a plain object, and puts the key on the path of whatever fails. */
function eachKey(source: unknown, run: Run, step: (key: string, item: unknown) => unknown): boolean {
  if (!isPlain(source) || isThenable(source)) return !run.expected('an object', source);
  if (!run.enter(source)) return false;
  let mark = run.count;
  let ok = true;
  for (const key of Object.keys(source)) {
    const item = source[key];
    if (item === undefined || step(key, item) !== FAILED) continue;
    ok = false;
    mark = run.nest(mark, key);
    if (run.stopped) break;
  }
  run.depth--;
  return ok;
}

/** Fills `target` with what `step` makes of each value. `undefined` leaves the key out. */
function mapValues(
  source: unknown,
  target: Properties,
  run: Run,
  step: (item: unknown, key: string) => unknown,
): Properties | Failed {
  const ok = eachKey(source, run, (key, item) => {
    const result = step(item, key);
    if (result === undefined) delete target[key];
    else setOwn(target, key, result);
    return result;
  });
  return ok ? target : FAILED;
}

/** A plain object whose keys are data and whose values are all of one kind. */
export function recordKind(value: Kind): Kind {
  return {
    name: 'record',
    label: `Record<string, ${value.label}>`,
    wire: 'object',
    decode: (data, run) => mapValues(data, {}, run, (item) => value.decode(item, run)),
    encode: (record, run) => mapValues(record, {}, run, (item) => encodeOrDefer(value, item, run)),
    merge(current, data, run, undo) {
      const merged = isPlain(current) ? { ...current } : {};
      return mapValues(data, merged, run, (item, key) =>
        item === null ? undefined : mergeWith(value, getData(merged, key), item, run, undo),
      );
    },
    schema: (context) => ({ type: 'object', additionalProperties: value.schema(context) }),
  };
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
    step: (item: unknown, key: unknown) => unknown,
  ) {
    const seen = new Set<unknown>();
    const ok = eachKey(data, run, (text, item) => {
      const key = keyText.decode(text, run);
      if (key !== FAILED && seen.has(key)) return run.fail('duplicate_key', 'an earlier key means the same');
      seen.add(key);
      const result = run.stopped ? FAILED : step(item, key);
      if (result === undefined) map.delete(key);
      else map.set(key, result);
      return key === FAILED ? key : result;
    });
    return ok ? map : FAILED;
  }

  return {
    name: 'map',
    label: `Map<${keyKind.label}, ${value.label}>`,
    wire: 'object',
    decode: (data, run) => fill(new Map(), data, run, (item) => value.decode(item, run)),
    encode(map, run) {
      if (tagOf(map) !== 'Map') return run.expected('a Map', map);
      const entries: Properties = {};
      for (const [key, item] of map as Map<unknown, unknown>) {
        const text = keyText.encode(key, run) as string | Failed;
        if (text === FAILED) return FAILED;
        if (Object.hasOwn(entries, text))
          return run.fail('duplicate_key', 'two keys are written alike', { path: [text] });
        setOwn(entries, text, item);
      }
      return record.encode(entries, run);
    },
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
