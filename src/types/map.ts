import { tagOf } from '../core/issues/describe.js';
import { DefinitionError } from '../core/issues/errors.js';
import { FAILED, type Failed, Run } from '../core/issues/run.js';
import { type Properties, setOwn } from '../core/json/values.js';
import { crowdCounter } from './crowding.js';
import { type Kind, passes } from './kind.js';
import { mergeWith } from './merge.js';
import { printers } from './printers.js';
import { type EntryStep, entriesOf, mapValues, recordKind, valueWriter } from './record.js';
import { stringKind } from './scalars.js';
import { fromText } from './text.js';
import { type Site, type Type } from './type.js';
import { defineKind, formOf, nodeOf } from './type-node.js';

/** A `Map` that is only written, as one whose type nobody has declared is. */
export function writtenMapKind(keyKind: Kind, value: Kind): Kind {
  const keyText = fromText(keyKind, true);

  function asRecord(map: unknown, run: Run): Properties | Failed {
    if (tagOf(map) !== 'Map') return run.expected('a Map', map, 'type', 'object');
    const entries: Properties = {};
    for (const [key, item] of map as Map<unknown, unknown>) {
      // An object stores an integer key quicker than its text.
      const isPlainInteger =
        keyKind.wire === 'number' && Number.isSafeInteger(key) && passes(keyKind.guard, key);
      const text = (isPlainInteger ? key : keyText.encode(key, run)) as string | Failed;
      if (text === FAILED) return FAILED;
      if (Object.hasOwn(entries, text))
        return run.fail('duplicate_key', 'two keys are written alike', { path: [`${text}`] });
      setOwn(entries, text, item);
    }
    return entries;
  }

  const printValues = value.print && !value.guard ? printers.values : undefined;
  const { decode, schema } = recordKind(value);
  return defineKind({
    is: { form: 'map', inner: nodeOf(value) },
    label: `Map<${keyKind.label}, ${value.label}>`,
    wire: 'object',
    decode,
    encode(map, run) {
      const entries = asRecord(map, run);
      return entries === FAILED
        ? FAILED
        : mapValues(entries, {}, value, valueWriter(value, run), value.guard, run, map);
    },
    print:
      printValues &&
      ((map, run) => {
        const entries = asRecord(map, run);
        return entries === FAILED ? FAILED : printValues(entries, value, run, map);
      }),
    schema,
  });
}

/** A `Map`, as an object. */
export function mapKind(site: Site, keyType: Type, valueType: Type): Kind {
  const keyKind = site.keys.resolve(keyType);
  const value = site.resolve(valueType);
  if (keyKind.wire !== 'string' && keyKind.wire !== 'number' && formOf(keyKind) !== 'any') {
    throw new DefinitionError(`a map's keys are strings, numbers, bigints or enums, not ${keyKind.label}`);
  }
  const keyText = fromText(keyKind, true);

  function keyFrom(text: string, run: Run): unknown {
    if (keyKind === stringKind) return text;
    // Most keys that are not strings are integers, spelled as they would be written.
    const number = Number(text);
    const isPlainInteger = keyKind.wire === 'number' && Number.isSafeInteger(number) && `${number}` === text;
    return isPlainInteger && passes(keyKind.guard, number) ? number : keyText.decode(text, run);
  }

  /** `read` gives the value for an item, or `undefined` to take its key out. */
  function fill(
    map: Map<unknown, unknown>,
    data: unknown,
    run: Run,
    read: (item: unknown, run: Run, key: unknown) => unknown,
  ): unknown {
    // Distinct texts can mean one key, as `1` and `1.0` do. A map that starts empty shows that itself.
    const seen = map.size ? new Set<unknown>() : undefined;
    const hasRoom = crowdCounter(run);
    const step: EntryStep = (item, _, text) => {
      const key = keyFrom(text, run);
      if (!hasRoom(key)) return FAILED;
      if (keyKind !== stringKind && key !== FAILED && (seen ?? map).has(key))
        return run.fail('duplicate_key', 'an earlier key means the same');
      seen?.add(key);
      const result = run.stopped ? FAILED : read(item, run, key);
      if (result === undefined) map.delete(key);
      else map.set(key, result);
      return key === FAILED || result === FAILED ? FAILED : undefined;
    };
    return mapValues(entriesOf(data), {}, value, step, undefined, run) === FAILED ? FAILED : map;
  }

  const merge: Kind['merge'] = (current, data, run, undo) => {
    const merged = new Map(tagOf(current) === 'Map' ? (current as Map<unknown, unknown>) : []);
    return fill(merged, data, run, (item, _, key) =>
      item === null ? undefined : mergeWith(value, merged.get(key), item, run, undo),
    );
  };
  const decode: Kind['decode'] = (data, run) => fill(new Map(), data, run, value.decode);
  const schema: Kind['schema'] = (context) => {
    const namesKeys = formOf(keyKind) !== 'string' && context.target !== 'openapi-3.0';
    return {
      ...recordKind(value).schema(context),
      ...(namesKeys && { propertyNames: keyText.schema(context) }),
    };
  };
  return Object.assign(writtenMapKind(keyKind, value), { decode, merge, schema });
}
