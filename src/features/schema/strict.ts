// The part of JSON Schema that the providers of language models take for structured output.

import { DefinitionError } from '../../core/issues/errors.js';
import { type JsonSchema } from '../../types/kind.js';

const KEPT = ['$schema', 'title', 'type', 'enum', '$ref'];
const FORMATS = /^(date-time|time|date|duration|email|hostname|ipv4|ipv6|uuid)$/;
/** Looking around, word boundaries, references back and Unicode's classes. */
const RICH_PATTERN = /\(\?[=!<]|\\[1-9bBkpP]/;

interface Schema extends JsonSchema {
  $ref?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema | Schema[];
  prefixItems?: Schema[];
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
}

const takesNull = ({ type, anyOf }: Schema): boolean =>
  `${type}`.includes('null') || !!anyOf?.some(takesNull);

/** The bounds of a whole type of integers would only distract a model. */
const isRangeOfType = (bound: unknown): boolean => Math.abs(bound as number) >= Number.MAX_SAFE_INTEGER;

function isKept([keyword, value]: [string, unknown]): boolean {
  if (keyword === 'format') return FORMATS.test(`${value}`);
  return keyword === 'pattern' ? !RICH_PATTERN.test(`${value}`) : KEPT.includes(keyword);
}

/** Requires every key, lets `null` stand for an absent one, and says in words what some provider would refuse. */
export function strictSchema(document: JsonSchema, label: string): JsonSchema {
  const section = document.$defs ? '$defs' : 'definitions';
  const { [section]: given, ...root } = document;
  const definitions = new Map<string, JsonSchema>();
  const nameIn = ($ref: string): string => $ref.slice($ref.lastIndexOf('/') + 1);
  const behind = (schema: Schema): Schema =>
    schema.$ref ? ((given as JsonSchema)[nameIn(schema.$ref)] as Schema) : schema;
  /** A union's fallback is for tags that nobody has listed, which a model should not make up. */
  const isListed = (member: Schema): boolean =>
    !Object.values(behind(member).properties ?? {}).some(({ not }) => (not as Schema | undefined)?.enum);

  /** With `isTagged`, it is a union's member, whose first key is the tag. */
  function visit(schema: Schema, place: string, isTagged?: boolean): JsonSchema {
    // A class with notes beside it stands in a list of its own.
    if (schema.allOf && !schema.type) {
      const { allOf, ...notes } = schema;
      return visit({ ...notes, anyOf: allOf }, place);
    }
    const { properties, required, additionalProperties, items, prefixItems, anyOf, oneOf, ...rest } = schema;
    const { description, allOf, writeOnly, ...keywords } = rest;
    // An enum of strings and numbers has a choice of types, beside which no provider takes its values.
    if (schema.enum && anyOf) return visit({ ...rest, type: anyOf.map(({ type }) => type) }, place);
    const members = oneOf?.filter(isListed) ?? anyOf;
    if (additionalProperties || !(schema.type || schema.$ref || members)) {
      throw new DefinitionError(
        `${place}: structured output needs every key and its type, which a record, a map, @Rest, an embedded union and a value of any type leave open; use a class or a list of them, or @JsonString`,
      );
    }
    const strict: JsonSchema = Object.fromEntries(Object.entries(keywords).filter(isKept));
    const notes = [keywords, ...((!properties && allOf) || [])]
      .flatMap(Object.entries)
      .filter(([keyword, value]) => strict[keyword] !== value && !isRangeOfType(value))
      .map(([keyword, value]) => `${keyword}: ${JSON.stringify(value)}`);
    if (description || notes.length) strict.description = [description ?? [], ...notes].flat().join('\n');

    if (schema.$ref && !definitions.has(nameIn(schema.$ref))) {
      const name = nameIn(schema.$ref);
      // The definition may refer to itself.
      definitions.set(name, {}).set(name, visit(behind(schema), name, isTagged));
    }
    if (members) strict.anyOf = members.map((member) => visit(member, place, !!oneOf));
    const item = prefixItems ?? items;
    if (item) strict.items = visit(Array.isArray(item) ? { anyOf: item } : item, place);
    if (!properties) return strict;
    const entries = Object.entries(properties).map(([key, each], index) => {
      const value = visit(each, `${place}.${key}`);
      const isWhole = required?.includes(key) || (isTagged && !index) || takesNull(value);
      return [key, isWhole ? value : { anyOf: [value, { type: 'null' }] }];
    });
    const closed = { required: Object.keys(properties), additionalProperties: false };
    return { ...strict, properties: Object.fromEntries(entries), ...closed };
  }

  const strict = visit(root, label);
  return definitions.size ? { ...strict, [section]: Object.fromEntries(definitions) } : strict;
}
