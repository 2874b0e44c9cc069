// Fields that no decorator of ours declares. Their classes were written for libraries that check nothing on writing.

import { listKind } from '../../types/array.js';
import { deriveKind, type Kind, printWith } from '../../types/kind.js';
import { mapKind } from '../../types/map.js';
import type { ClassKind, Site } from '../../types/type.js';
import { formOf } from '../../types/type-node.js';
import type { FieldFacts } from '../declare/facts.js';
import { type Class, hasProperties, hasToJson, isPlain } from '../json/values.js';

/** A field that only plugins declare may be absent or `null`. Their rules say what it must be. */
export function lenientFacts(facts: FieldFacts): FieldFacts {
  return { ...facts, optional: true, nullable: true };
}

/** Writes by run-time type, but a plain object under a declared class still loses what that class hides. */
export function looseKind(declared: Kind, classes: readonly ClassKind[], site: Site): Kind {
  const runtime = site.runtimeKind;
  const [first] = classes;
  const isOneClass =
    first && classes.every(({ type }) => type === first.type) && formOf(declared) !== 'record';
  const item = declared.wire === 'array' ? (declared.item ?? declared) : declared;
  const forPlain = isOneClass ? site.classKind(first.type, { ...first.variant, open: true }) : item;
  const each: Kind = deriveKind(runtime, {
    encode(value, run) {
      if (Array.isArray(value)) return list.encode(value, run);
      if (value instanceof Set) return list.encode([...value], run);
      if (value instanceof Map) return map.encode(value, run);
      return (isPlain(value) ? forPlain : runtime).encode(value, run);
    },
  });
  const list = listKind(each);
  const map = mapKind(site.keys.runtimeKind, each);
  const { encode, print } = first ? each : runtime;
  return deriveKind(declared, { guard: declared.guard, encode, print });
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
