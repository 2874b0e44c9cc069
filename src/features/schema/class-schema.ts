// The JSON Schema of a class, from its model.

import { setOwn } from '../../core/json/values.js';
import { type KeyPath } from '../../core/json/wire-key.js';
import { type ClassModel, type FieldModel, type KeyTable, type SchemaParts } from '../../core/model/model.js';
import { extensions } from '../../core/resolve/extensions.js';
import { type JsonSchema, type SchemaContext } from '../../types/kind.js';
import { type Variant } from '../../types/type.js';
import { defaultOf } from './default.js';
import { addsNull, isAlwaysThere } from './presence.js';

/** A reference is filled in later, so it is wrapped and never copied. */
function withKeywords(schema: JsonSchema, more: JsonSchema): JsonSchema {
  if (!Object.keys(more).length) return schema;
  return '$ref' in schema ? { allOf: [schema], ...more } : { ...schema, ...more };
}

export interface Context extends SchemaContext {
  /** Set where initial values are secret, or are not what an absent key gives. */
  readonly hidesDefaults?: boolean;
  /** Set for a language model, which is shown one way to spell each field, and a union's tag first. */
  readonly isStrict?: boolean;
}

export const withoutDefaults = (context: Context): Context => ({ ...context, hidesDefaults: true });

const contextAt = ({ secret, writeOnly }: FieldModel, outer: Context): Context =>
  secret || writeOnly ? withoutDefaults(outer) : outer;

function fieldSchema(field: FieldModel, model: ClassModel, context: Context): JsonSchema {
  const { kind, facts } = field;
  const absentData = context.isStrict || field.required ? undefined : field.absentData;
  const { description, example, deprecated, keywords } = facts;
  const annotations = Object.entries({
    description,
    default: context.input && !context.hidesDefaults ? defaultOf(field, model) : undefined,
    deprecated: context.target === 'draft-07' ? undefined : deprecated,
    ...(context.target === 'openapi-3.0'
      ? { example }
      : { examples: example === undefined ? undefined : [example] }),
    readOnly: field.readOnly || undefined,
    writeOnly: field.writeOnly || undefined,
  }).filter(([, value]) => value !== undefined);
  const refused =
    field.required && !context.isStrict ? field.absentData?.filter((value) => value !== null) : [];
  const own = withKeywords(kind.schema(context), {
    ...(refused?.length && { not: { enum: refused } }),
    ...keywords?.(kind, facts),
  });
  const others = absentData?.filter((value) => value !== null) ?? [];
  const wide = others.length ? { anyOf: [own, { enum: others }] } : own;
  const takesNull = addsNull(field, model) || absentData?.includes(null);
  return withKeywords(takesNull ? context.orNull(wide) : wide, Object.fromEntries(annotations));
}

const below = (paths: readonly KeyPath[], key: string): KeyPath[] =>
  paths.filter((path) => path[0] === key && path.length > 1).map((path) => path.slice(1));

/** With `keys`, no other key is allowed. Those that are only written are ignored in input, not refused. */
export function assemble(parts: SchemaParts, context: SchemaContext, keys?: KeyTable): JsonSchema {
  const properties: JsonSchema = {};
  for (const [path, schema] of parts.properties) {
    const key = path[0] as string;
    if (path.length === 1) setOwn(properties, key, schema);
    if (path.length === 1 || Object.hasOwn(properties, key)) continue;
    const inner = parts.properties.flatMap(([path, schema]) =>
      below([path], key).map((rest) => [rest, schema] as [KeyPath, JsonSchema]),
    );
    const nullable = below(parts.nullable, key);
    const group = assemble(
      { properties: inner, required: below(parts.required, key), allOf: [], nullable },
      context,
      keys?.groups.get(key),
    );
    setOwn(properties, key, nullable.length === inner.length ? context.orNull(group) : group);
  }
  for (const key of keys?.known ?? [])
    if (!Object.hasOwn(properties, key)) setOwn(properties, key, { readOnly: true });
  const required = [...new Set(parts.required.map((path) => path[0]))];
  const { allOf } = parts;
  return {
    type: 'object',
    properties,
    ...(required.length && { required }),
    ...(allOf.length && { allOf }),
    ...(keys && { additionalProperties: false }),
  };
}

function demand([key, ...rest]: KeyPath): JsonSchema {
  // Strict validators want a required key listed beside it.
  return {
    required: [key],
    properties: { [key as string]: rest.length ? { type: 'object', ...demand(rest) } : {} },
  };
}

function addKeyed(parts: SchemaParts, field: FieldModel, model: ClassModel, context: Context): void {
  const paths = context.input && !context.isStrict ? field.key.paths : [field.key.path];
  for (const path of paths) parts.properties.push([path, fieldSchema(field, model, context)]);
  if (context.input && field.whenNull !== 'type') parts.nullable.push(...paths);
  if (!isAlwaysThere(field, model)) return;
  if (paths.length === 1) parts.required.push(...paths);
  else parts.allOf.push({ anyOf: paths.map(demand) });
}

export function partsOf(model: ClassModel, outer: Context): SchemaParts {
  const parts: SchemaParts = { properties: [], required: [], allOf: [], nullable: [] };
  for (const field of model.fields) {
    const context = model.partial ? withoutDefaults(outer) : contextAt(field, outer);
    if (field.place === 'key') addKeyed(parts, field, model, context);
    else extensions.keyless?.addToSchema(parts, field, model, context);
  }
  return parts;
}

function addTag(parts: SchemaParts, { key, schema, optional }: NonNullable<Variant['tag']>): void {
  const declared = parts.properties.findLast(([path]) => path[0] === key)?.[1];
  // Among tags that are strings, a field for the tag may hold them as numbers or booleans.
  const isSpelled =
    schema.type === 'string' && ['number', 'integer', 'boolean'].includes(declared?.type as string);
  const tags = schema.enum as string[] | undefined;
  const own = isSpelled
    ? { ...declared, ...(tags && { enum: tags.map((each) => JSON.parse(each)) }) }
    : JSON.parse(JSON.stringify(schema));
  parts.properties.push([[key], own]);
  const at = parts.required.findIndex((path) => path[0] === key);
  if (optional && at >= 0) parts.required.splice(at, 1);
  if (!optional && at < 0) parts.required.unshift([key]);
}

export function classSchema(model: ClassModel, context: Context): JsonSchema {
  const parts = partsOf(model, context);
  const { tag, outerTags = [] } = model.variant ?? {};
  for (const each of tag ? [tag, ...outerTags.toReversed()] : []) {
    addTag(parts, each);
    // A key keeps the place that it first has.
    if (context.isStrict) parts.properties.unshift([[each.key], {}]);
  }
  const schema = assemble(parts, context, model.rejectsUnknown ? model.keyTable : undefined);
  // Keys that the object around it has are not this class's to describe.
  if (model.restField && !model.variant?.embedded)
    schema.additionalProperties = model.restField?.kind.schema(context).additionalProperties;
  return model.description ? { description: model.description, ...schema } : schema;
}
