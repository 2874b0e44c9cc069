// Comparing values, and spoiling data.
import fc from 'fast-check';
import { DateTime, Duration } from 'luxon';
import { RawJson } from 'tagwire';
import { fieldsByPrototype } from './declared';
import type { FieldShape } from './fields';
import { jsonValues } from './shapes';
import { hostileName } from './text';

/** A deep copy that can be compared: it sees through accessors, and drops the fields that `ignored` names. */
export function snapshot(value, ignored: (field: FieldShape) => unknown = () => false) {
  const copy = (item) => snapshot(item, ignored);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof RawJson) return { raw: value.text };
  if (DateTime.isDateTime(value)) return { dateTime: value.toISO() };
  if (Duration.isDuration(value)) return { duration: value.toMillis() };
  if (value instanceof Date) return { date: +value };
  if (ArrayBuffer.isView(value)) return structuredClone(value);
  if (Array.isArray(value)) return value.map(copy);
  if (value instanceof Set) return { set: [...value].map(copy) };
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, copy(item)]));
  const prototype = Object.getPrototypeOf(value);
  const fields = fieldsByPrototype.get(prototype) ?? {};
  const held = (key) => (value[key] === Object.prototype[key] ? undefined : value[key]);
  const entries = [...new Set([...Object.keys(fields), ...Object.keys(value)])]
    .filter((key) => !(Object.hasOwn(fields, key) && ignored(fields[key])))
    .map((key) => [key, copy(held(key))] as const);
  return { prototype, entries: new Map(entries) };
}

const junk = fc.oneof(
  jsonValues,
  fc.constantFrom(
    undefined,
    Number.NaN,
    Infinity,
    -0,
    2 ** 53,
    1e308,
    2n ** 64n,
    '1e999',
    '2023-02-30',
    'P',
    '[',
    ' A ',
  ),
  fc.anything({
    maxDepth: 1,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withTypedArray: true,
    withSparseArray: true,
    withBoxedValues: true,
  }),
);

/** Changes to make to data: a way down, then a value to put there, a key to add, or a removal. */
export const changes = fc.array(
  fc.record({
    way: fc.array(fc.nat(20), { maxLength: 4 }),
    action: fc.constantFrom('replace', 'replace', 'add', 'remove'),
    key: hostileName,
    value: junk,
  }),
  { maxLength: 3 },
);

function changed(data, change, depth = 0) {
  const isContainer = Array.isArray(data) || (data && Object.getPrototypeOf(data) === Object.prototype);
  if (!isContainer) return change.value;
  let entries = Object.entries(data);
  const place = change.way[depth] % entries.length;
  if (Number.isNaN(place)) {
    if (change.action !== 'add') return change.value;
    entries.push([change.key, change.value]);
  } else if (change.action === 'remove' && depth === change.way.length - 1)
    entries = entries.toSpliced(place, 1);
  else entries[place][1] = changed(entries[place][1], change, depth + 1);
  return Array.isArray(data) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** A copy of the data with the changes made. */
export const spoiled = (data, list) => list.reduce((current, change) => changed(current, change), data);
