// A whole JSON Schema document: the root's schema, and the definitions that it refers to.

import { setOwn } from '../../core/json/values.js';
import { type JsonSchema, type Kind, type SchemaTarget } from '../../types/kind.js';
import { type Context } from './class-schema.js';
import { dropDefaultsInChoices } from './default.js';

interface Definition {
  readonly name: string;
  /** The name that it asked for, which another class may have taken. */
  readonly wanted: string;
  readonly references: JsonSchema[];
  schema?: JsonSchema;
}

const DIALECTS: Partial<Record<SchemaTarget, string>> = {
  'draft-2020-12': 'https://json-schema.org/draft/2020-12/schema',
  'draft-07': 'http://json-schema.org/draft-07/schema#',
};

function orNull(schema: JsonSchema, openapi: boolean): JsonSchema {
  if (!Object.keys(schema).length) return schema;
  if (typeof schema.type !== 'string' || schema.not) {
    // In OpenAPI 3.0, `nullable` counts only beside a `type`.
    return { anyOf: [schema, openapi ? { type: 'object', nullable: true, enum: [null] } : { type: 'null' }] };
  }
  return {
    ...schema,
    ...(openapi ? { nullable: true } : { type: [schema.type, 'null'] }),
    ...(Array.isArray(schema.enum) && { enum: [...new Set([...schema.enum, null])] }),
  };
}

/** With `refPrefix`, every class is a definition, the root too, and references start with it. For `isStrict`, see `Context`. */
export function schemaDocument(
  kind: Kind,
  input: boolean,
  target: SchemaTarget,
  refPrefix?: string,
  isStrict = false,
): JsonSchema {
  const section = target === 'draft-2020-12' ? '$defs' : 'definitions';
  const definitions = new Map<object, Definition>();
  const context: Context = {
    isStrict,
    hidesDefaults: isStrict,
    input,
    target,
    orNull: (schema) => orNull(schema, target === 'openapi-3.0'),
    discriminator(propertyName, tags, references) {
      // Without a prefix, a class that is used once has no name to map a tag to.
      if (!refPrefix || target === 'draft-07' || tags.some((tag) => typeof tag !== 'string')) return {};
      const mapping = Object.fromEntries(tags.map((tag, index) => [tag, references[index]?.$ref]));
      return { discriminator: { propertyName, mapping } };
    },
    define(identity, given, describe) {
      let definition = definitions.get(identity);
      if (!definition) {
        const wanted = given.replace(/[^\w.-]+/g, '_') || 'Anonymous';
        const taken = [...definitions.values()].map(({ name }) => name);
        let name = wanted;
        for (let count = 2; taken.includes(name); count++) name = wanted + count;
        definition = { name, wanted, references: [] };
        definitions.set(identity, definition);
        definition.schema = describe();
      }
      const reference = { $ref: (refPrefix ?? `#/${section}/`) + definition.name };
      definition.references.push(reference);
      return reference;
    },
  };

  const root = kind.schema(context);
  const all = [...definitions.values()];
  const targets = all.flatMap(({ references, schema }) => references.map((each) => [each, schema] as const));
  if (input && !refPrefix) dropDefaultsInChoices(root, new Map(targets));
  const kept: JsonSchema = {};
  for (const { name, wanted, references, schema } of all) {
    const isRoot = references.includes(root);
    const single =
      references.length === 1 && (isRoot || all.filter((other) => other.wanted === wanted).length === 1);
    if (refPrefix || !single) setOwn(kept, name, schema);
    if (refPrefix || !(single || isRoot)) continue;
    const place = isRoot ? root : (references[0] as JsonSchema);
    delete place.$ref;
    Object.assign(place, { title: wanted }, schema);
  }
  const dialect = DIALECTS[target];
  return {
    ...(dialect && { $schema: dialect }),
    ...root,
    ...(Object.keys(kept).length && { [section]: kept }),
  };
}
