// The JSON Schema of a class, from its model.
import { getData, setOwn } from '../../core/json/values.js';
import type { KeyPath } from '../../core/json/wire-key.js';
import type { ClassModel, FieldModel, KeyTable, TypeNode } from '../../core/model/model.js';
import type { JsonSchema, SchemaContext } from '../../types/kind.js';
import type { Variant } from '../../types/type.js';
import { baseOf } from '../../types/type-node.js';
import { defaultOf } from './default.js';

/** A reference is filled in later, so it is wrapped and never copied. */
function extend(schema: JsonSchema, more: JsonSchema): JsonSchema {
  if (!Object.keys(more).length) return schema;
  return '$ref' in schema ? { allOf: [schema], ...more } : { ...schema, ...more };
}

interface Context extends SchemaContext {
  /** Set where initial values are secret, or are not what an absent key gives. */
  readonly hidesDefaults?: boolean;
}

const withoutDefaults = (context: Context): Context => ({ ...context, hidesDefaults: true });

const contextAt = ({ secret, notes }: FieldModel, outer: Context): Context =>
  secret || notes.writeOnly ? withoutDefaults(outer) : outer;

function fieldSchema(field: FieldModel, context: Context): JsonSchema {
  const { type, notes, absentData } = field;
  const { kind } = type;
  const { description, example, deprecated, keywords } = notes.facts;
  const annotations = Object.entries({
    description,
    default: context.input && !context.hidesDefaults ? defaultOf(field) : undefined,
    deprecated: context.target === 'draft-07' ? undefined : deprecated,
    ...(context.target === 'openapi-3.0'
      ? { example }
      : { examples: example === undefined ? undefined : [example] }),
    readOnly: notes.readOnly || undefined,
    writeOnly: notes.writeOnly || undefined,
  }).filter(([, value]) => value !== undefined);
  const own = extend(kind.schema(context), keywords?.(kind, notes.facts) ?? {});
  const others = absentData?.filter((value) => value !== null) ?? [];
  const wide = others.length ? { anyOf: [own, { enum: others }] } : own;
  const takesNull = notes.addsNull || absentData?.includes(null);
  return extend(takesNull ? context.orNull(wide) : wide, Object.fromEntries(annotations));
}

/** What is said of an object, before its paths are nested. */
interface Parts {
  readonly properties: [path: KeyPath, schema: JsonSchema][];
  readonly required: KeyPath[];
  readonly allOf: JsonSchema[];
  /** The objects on the way that may be `null`, as a field below them may. */
  readonly nullable: KeyPath[];
}

const below = (paths: readonly KeyPath[], key: string): KeyPath[] =>
  paths.filter((path) => path[0] === key && path.length > 1).map((path) => path.slice(1));

/** With `keys`, no other key is allowed. Those that are only written are ignored in input, not refused. */
function assemble(parts: Parts, context: SchemaContext, keys?: KeyTable): JsonSchema {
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

function addKeyed(parts: Parts, field: FieldModel, context: SchemaContext): void {
  const paths = context.input ? field.key.paths : [field.key.path];
  for (const path of paths) parts.properties.push([path, fieldSchema(field, context)]);
  if (context.input && field.whenNull !== 'type') parts.nullable.push(...paths);
  if (!field.notes.isAlwaysThere) return;
  if (paths.length === 1) parts.required.push(...paths);
  else parts.allOf.push({ anyOf: paths.map(demand) });
}

/** The schema of an object in which none of these keys holds a value. */
function lacking(paths: readonly KeyPath[], takesNulls: boolean, context: SchemaContext): JsonSchema {
  const properties = paths.map((path): Parts['properties'][number] => [
    path,
    takesNulls ? { enum: [null] } : { not: {} },
  ]);
  return assemble({ properties, required: [], allOf: [], nullable: [] }, context);
}

const isWhole = ({ notes }: FieldModel): boolean => notes.isAlwaysThere && !notes.facts.nullable;

function addEmbedded(parts: Parts, field: FieldModel, model: ClassModel, outer: Context): void {
  const context = isWhole(field) ? outer : withoutDefaults(outer);
  const inner = partsOf(model, context);
  const takesNulls = context.input && field.whenNull !== 'type';
  for (const [path, schema] of inner.properties)
    parts.properties.push([path, takesNulls ? context.orNull(schema) : schema]);
  parts.nullable.push(...inner.nullable);
  if (isWhole(field)) {
    parts.required.push(...inner.required);
    parts.allOf.push(...inner.allOf);
  } else if (
    context.input &&
    inner.properties.length &&
    (takesNulls || inner.required.length || inner.allOf.length)
  ) {
    // Either none of its keys holds a value, or it is read as a whole.
    const none = lacking(
      inner.properties.map(([path]) => path),
      takesNulls,
      context,
    );
    parts.allOf.push({ anyOf: [none, assemble(partsOf(model, context), context)] });
  }
}

function writtenKeys(type: TypeNode): string[] {
  const node = baseOf(type);
  if (node.form === 'union')
    return [
      node.tagKey,
      ...(node.content === undefined ? node.members.flatMap(writtenKeys) : [node.content]),
    ];
  const fields = node.form === 'class' ? node.model().fields : [];
  return fields.flatMap(keysOfField);
}

function keysOfField(field: FieldModel): string[] {
  if (field.place === 'embedded') return field.model.fields.flatMap(keysOfField);
  return field.place === 'union' ? writtenKeys(field.type) : field.key.path.slice(0, 1);
}

function addUnion(parts: Parts, field: FieldModel, keys: readonly string[], context: SchemaContext): void {
  const schema = field.type.kind.schema(context);
  const paths = keys.map((key) => [key]);
  // Which of them there are is the union's to say.
  for (const path of paths) parts.properties.push([path, {}]);
  const none = lacking(paths, context.input && field.whenNull !== 'type', context);
  parts.allOf.push(isWhole(field) ? schema : { anyOf: [none, schema] });
}

function partsOf(model: ClassModel, outer: Context): Parts {
  const parts: Parts = { properties: [], required: [], allOf: [], nullable: [] };
  const isOwn = (key: string): boolean => model.leaves.some((leaf) => leaf.key.path[0] === key);
  for (const field of model.fields) {
    const context = model.partial ? withoutDefaults(outer) : contextAt(field, outer);
    if (field.place === 'key') addKeyed(parts, field, context);
    if (field.place === 'embedded') addEmbedded(parts, field, field.model, context);
    if (field.place !== 'union') continue;
    // The known keys include those that are never written.
    const keys = [...new Set(context.input ? field.keys.known : writtenKeys(field.type))];
    addUnion(
      parts,
      field,
      keys.filter((key) => !isOwn(key)),
      context,
    );
  }
  return parts;
}

function addTag(parts: Parts, { key, schema, optional }: NonNullable<Variant['tag']>): void {
  const declared = getData(Object.fromEntries(parts.properties.map(([path, own]) => [path[0], own])), key) as
    | JsonSchema
    | undefined;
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

export function classSchema(model: ClassModel, context: SchemaContext): JsonSchema {
  const parts = partsOf(model, context);
  const { tag, outerTags = [] } = model.variant ?? {};
  for (const each of tag ? [tag, ...outerTags.toReversed()] : []) addTag(parts, each);
  const schema = assemble(parts, context, model.rejectsUnknown ? model.keys : undefined);
  // Keys that the object around it has are not this class's to describe.
  if (model.rest && !model.variant?.embedded)
    schema.additionalProperties = model.rest.field.type.kind.schema(context).additionalProperties;
  return schema;
}
