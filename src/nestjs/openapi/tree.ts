// A document as a tree of plain data.
import { isDeepStrictEqual } from 'node:util';
import type { JsonSchema } from '../../index.js';
import { isPlain } from '../../internal.js';
import { mapValues } from '../output/walk.js';

export const COMPONENTS = '#/components/schemas/';

/** A copy of a tree, with each string replaced. References are strings, in `$ref` and in discriminators alike. */
export function mapStrings<T>(tree: T, replace: (text: string) => string): T {
  if (typeof tree === 'string') return replace(tree) as T;
  if (Array.isArray(tree)) return tree.map((item) => mapStrings(item, replace)) as T;
  return isPlain(tree) ? (mapValues(tree, (item) => mapStrings(item, replace)) as T) : tree;
}

/** The names that some roots refer to with `prefix`, directly or through what `lookUp` finds under a name. */
export function reachable(roots: unknown, prefix: string, lookUp: (name: string) => unknown): Set<string> {
  const names = new Set<string>();
  const note = (text: string): string => {
    if (text.startsWith(prefix)) names.add(text.slice(prefix.length));
    return text;
  };
  mapStrings(roots, note);
  for (const name of names) mapStrings(lookUp(name), note);
  return names;
}

/** A schema with more keywords. In OpenAPI 3.0, those beside a `$ref` would be ignored. */
export function extended(schema: JsonSchema, more: JsonSchema): JsonSchema {
  if (!Object.keys(more).length) return schema;
  return schema.$ref ? { allOf: [schema], ...more } : { ...schema, ...more };
}

/** A schema that no longer allows `null`. */
export function withoutNull(schema: JsonSchema): JsonSchema {
  const { nullable, ...rest } = schema;
  const { type, anyOf, enum: values } = rest;
  if (Array.isArray(values)) rest.enum = values.filter((value) => value !== null);
  if (Array.isArray(type) && type[1] === 'null') rest.type = type[0];
  const last = Array.isArray(anyOf) && anyOf.length === 2 ? anyOf[1] : {};
  if (last.type !== 'null' && !(last.nullable && last.enum?.length === 1)) return rest;
  delete rest.anyOf;
  return extended((anyOf as [JsonSchema])[0], rest);
}

export function takesNull(schema: JsonSchema): boolean {
  return !isDeepStrictEqual(schema, withoutNull(schema));
}

export function either(choices: JsonSchema[]): JsonSchema {
  return choices.length === 1 ? (choices[0] as JsonSchema) : { anyOf: choices };
}
