// Kinds for a field whose values may be of another class than its type names.

import { listKind } from '../../types/array.js';
import { type Kind, printWith } from '../../types/kind.js';
import { mergeWith } from '../../types/merge.js';
import { type Site } from '../../types/type.js';
import { deriveKind, formOf } from '../../types/type-node.js';
import { type FieldFacts } from '../declare/facts.js';
import { FAILED, Run } from '../issues/run.js';
import { type Class, type Collection, classOf, hasProperties, hasToJson, isPlain } from '../json/values.js';
import { type PlacedProperty } from './records.js';

const COLLECTIONS: Record<string, Class | undefined> = { list: Array, delimited: Array, set: Set, map: Map };

function refilled(empty: Collection, items: Collection): Collection {
  if (Array.isArray(empty)) empty.length = 0;
  else empty.clear();
  items.forEach((item, key) => {
    if (Array.isArray(empty)) empty.push(item);
    else if (empty instanceof Map) empty.set(key, item);
    else empty.add(item);
  });
  return empty;
}

/** A property whose class extends `Array`, `Set` or `Map` is read as that class. */
export function inOwnCollection(kind: Kind, { designType, initial, facts }: PlacedProperty): Kind {
  const base = COLLECTIONS[formOf(kind)];
  const type = base && (designType ?? classOf(Object(initial)));
  if (!type || !(type.prototype instanceof base) || facts.convert?.decode) return kind;
  const converted = (items: unknown, run: Run): unknown =>
    items === FAILED || !items || items instanceof type
      ? items
      : run.attempt(() => refilled(Reflect.construct(type, []), items as Collection));
  return deriveKind(kind, {
    decode: (data, run) => converted(kind.decode(data, run), run),
    merge: (current, data, run, undo) => converted(mergeWith(kind, current, data, run, undo), run),
  });
}

/** Where only a decorator implies the type, `@AsString` may also meet a boolean, `@DateFormat` a `DateTime`, and each a list. */
export function byValueKind(implied: Kind, site: Site, facts: FieldFacts): Kind {
  const item = (formOf(implied) === 'list' && implied.item) || implied;
  const kinds = new WeakMap<Class, Kind>();
  const each = deriveKind(item, {
    encode(value, run) {
      const type = classOf(Object(value));
      const isOther = (facts.asString && [Boolean, BigInt].includes(type as never)) || 'isDateTime' in type;
      if (isOther && !kinds.has(type)) kinds.set(type, site.resolve(type));
      return (kinds.get(type) ?? item).encode(value, run);
    },
  });
  const list = site.isStored ? implied : listKind(each);
  return deriveKind(implied, {
    encode: (value, run) => (Array.isArray(value) ? list : each).encode(value, run),
  });
}

/**
 * For a property with no decorator, whose type is only the compiler's guess: an ORM may well put `'9.5'` in a
 * `number`. A value of another type is written by its run-time type.
 */
export function tolerantKind(declared: Kind, type: Class, site: Site): Kind {
  const takesObjects = formOf(declared) === 'class' || formOf(declared) === 'union';
  const isOwn = (value: unknown): boolean =>
    Object(value) instanceof type ||
    (takesObjects && hasProperties(value) && (isPlain(value) || !hasToJson(value)));
  const list = listKind(deriveKind(declared, { encode: (value, run) => kindOf(value).encode(value, run) }));
  const kindOf = (value: unknown): Kind =>
    isOwn(value) ? declared : takesObjects && Array.isArray(value) ? list : site.runtimeKind;
  return deriveKind(declared, {
    guard: declared.guard,
    takesNull: true,
    encode: (value, run) => kindOf(value).encode(value, run),
    print: (value, run) => printWith(kindOf(value), value, run),
  });
}
