// Fields that only a plugin declares. Their classes were written for libraries that check nothing on writing.

import { isPlain } from '../../core/json/values.js';
import { listKind } from '../../types/array.js';
import { type Kind } from '../../types/kind.js';
import { writtenMapKind } from '../../types/map.js';
import { type ClassKind, type Site } from '../../types/type.js';
import { deriveKind, formOf } from '../../types/type-node.js';
import { type RuntimeSite } from '../../types/untyped.js';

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
      const isCollection = value instanceof Set || value instanceof Map;
      // The serializer's `types` may list it.
      if (isCollection && (site as RuntimeSite).declaredClassOf(value)) return runtime.encode(value, run);
      if (value instanceof Set) return list.encode([...value], run);
      if (value instanceof Map) return map.encode(value, run);
      return (isPlain(value) ? forPlain : runtime).encode(value, run);
    },
  });
  const list = listKind(each);
  const map = writtenMapKind(site.keys.runtimeKind, each);
  const { encode, print } = first ? each : runtime;
  return deriveKind(declared, { guard: declared.guard, encode, print });
}
