// The types that have no name: scalars, pointers, slices, arrays and maps.
import { type Leaf, nullable, type Type } from '../description.js';
import { InputError } from '../input.js';
import { BOOLEAN, BYTES, INTEGER, JSON_VALUE, leaf, NUMBER, STRING, sizedInteger } from '../leaves.js';
import type { Site, Translator } from './translator.js';
import { type GoType, placeOf } from './types.js';

/** What a type with its own methods writes. Its zero value is as unknown as its methods. */
export const ANY_JSON = leaf('t.json', 'JsonValue');
export const ANY_TEXT = leaf('String', 'string');

const LONGEST_TUPLE = 4;

function basicOf(translator: Translator, name: string): Leaf {
  if (name === 'string' || name === 'bool') return name === 'bool' ? BOOLEAN : STRING;
  if (name === 'int' || name.startsWith('float')) return name === 'int' ? INTEGER : NUMBER;
  return sizedInteger(name === 'uintptr' ? 'uint64' : name, translator.tastes);
}

export function keyTypeOf(translator: Translator, key: GoType): Leaf | undefined {
  const underlying = translator.types.underlying(key);
  const method = translator.methods.find(key.kind === 'pointer' ? key.inner : key, 'MarshalText');
  const isText = method && (!method.needsAddress || key.kind === 'pointer');
  if (isText || underlying.kind === 'parameter' || underlying.kind === 'missing') return STRING;
  return underlying.kind === 'basic' && /string|int/.test(underlying.name)
    ? basicOf(translator, underlying.name)
    : undefined;
}

function mapOf(translator: Translator, key: GoType, value: GoType, site: Site): Type {
  const keyType = keyTypeOf(translator, key);
  if (!keyType) return JSON_VALUE;
  // A map's value has no address, so Go misses a method that needs one, and writes what lies beneath.
  const missesMethod =
    !translator.mappingOf(value) &&
    translator.marshalerOf(value) &&
    translator.methods.find(value, translator.marshalerOf(value) as string)?.needsAddress;
  const inner = missesMethod ? JSON_VALUE : translator.typeOf(value, site);
  if (missesMethod)
    translator.note(
      placeOf(site.field),
      "Go misses a pointer's marshaling method on a map's value, so it is read as any JSON",
      'Make it a map of pointers',
    );
  return keyType === STRING ? { kind: 'record', inner } : { kind: 'map', key: keyType, inner };
}

function arrayOf(translator: Translator, length: number | undefined, inner: Type, { field }: Site): Type {
  if (length === undefined) {
    translator.note(
      placeOf(field),
      'the length of this array cannot be worked out, so any is read',
      'Write it as a number',
    );
    return { kind: 'list', inner };
  }
  if (!Number.isSafeInteger(length) || length < 0)
    throw new InputError(placeOf(field), `an array cannot have the length ${length}`);
  if (length > 0 && length <= LONGEST_TUPLE)
    return { kind: 'tuple', members: Array.from({ length }, () => inner) };
  return { kind: 'checked', inner: { kind: 'list', inner }, rules: { minItems: length, maxItems: length } };
}

/** Apart from a slice's or a map's `nil`. */
export function shapeOf(translator: Translator, type: GoType, site: Site): Type {
  switch (type.kind) {
    case 'basic':
      return basicOf(translator, type.name);
    case 'parameter':
      return { kind: 'parameter', name: type.name };
    case 'pointer':
      return nullable(translator.typeOf(type.inner, site));
    case 'slice': {
      const item = translator.types.underlying(type.inner);
      const isBytes = item.kind === 'basic' && item.name === 'uint8' && !translator.marshalerOf(type.inner);
      return isBytes ? BYTES : { kind: 'list', inner: translator.typeOf(type.inner, site) };
    }
    case 'array':
      return arrayOf(translator, type.length, translator.typeOf(type.inner, site), site);
    case 'map':
      return mapOf(translator, type.key, type.inner, site);
    case 'missing':
      translator.noteMissing(type);
      return ANY_JSON;
    default:
      return JSON_VALUE;
  }
}
