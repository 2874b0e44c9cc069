// The JSON Schema of a class, from its plan.

import type { FieldFacts } from '../declare/facts.js';
import { setOwn } from '../json/values.js';
import type { JsonSchema, SchemaContext } from '../kinds/kind.js';
import type { Field } from '../resolve/field.js';
import type { Plan } from '../resolve/plan.js';

/** Rules see the value after a transform, which may fill in for an absent key or `null`. */
function isDemanded({ demanded, transform, nullIsEmpty }: FieldFacts): boolean {
  return !!demanded && !transform && !nullIsEmpty;
}

function fieldSchema(
  { kind, nullable, slot, omitEmpty, omitZero }: Field,
  context: SchemaContext,
): JsonSchema {
  const { description, example, deprecated, keywords } = slot.member.facts;
  const openapi = context.target === 'openapi-3.0';
  const notes = Object.entries({
    description,
    deprecated: context.target === 'draft-07' ? undefined : deprecated,
    ...(openapi ? { example } : { examples: example === undefined ? undefined : [example] }),
    readOnly: slot.unread && true,
    writeOnly: slot.unwritten && true,
  }).filter(([, value]) => value !== undefined);

  // A reference is filled in later, so it is wrapped and never copied.
  const extend = (schema: JsonSchema, more: JsonSchema): JsonSchema => {
    if (!Object.keys(more).length) return schema;
    return '$ref' in schema ? { allOf: [schema], ...more } : { ...schema, ...more };
  };
  const own = extend(kind.schema(context), keywords?.(kind, slot.member.facts) ?? {});
  const mayBeNull =
    nullable &&
    !kind.nullable &&
    !isDemanded(slot.member.facts) &&
    (context.input || !(omitEmpty || omitZero));
  return extend(mayBeNull ? context.orNull(own) : own, Object.fromEntries(notes));
}

function isAlwaysThere(field: Field, plan: Plan, input: boolean): boolean {
  const { facts, origin, initial } = field.slot.member;
  if (plan.scope.key.partial) return false;
  if (input) return field.required || (isDemanded(facts) && initial === undefined);
  if (field.omitEmpty || field.omitZero || field.transform) return false;
  if (origin === 'instance') return initial !== undefined;
  return !field.optional || isDemanded(facts);
}

interface Parts {
  readonly properties: JsonSchema;
  readonly required: string[];
  readonly allOf: JsonSchema[];
}

function assemble({ properties, required, allOf }: Parts): JsonSchema {
  return { type: 'object', properties, ...(required.length && { required }), ...(allOf.length && { allOf }) };
}

function partsOf(plan: Plan, context: SchemaContext): Parts {
  const parts: Parts = { properties: {}, required: [], allOf: [] };
  for (const field of plan.fields) {
    const always = isAlwaysThere(field, plan, context.input);
    if (field.embedded) addEmbedded(parts, field, partsOf(field.embedded, context), always, context);
    const keys = context.input ? field.keys : field.keys.slice(0, 1);
    for (const key of keys) setOwn(parts.properties, key, fieldSchema(field, context));
    if (always && keys.length === 1) parts.required.push(...keys);
    if (always && keys.length > 1) parts.allOf.push({ anyOf: keys.map((key) => ({ required: [key] })) });
  }
  return parts;
}

function addEmbedded(
  parts: Parts,
  field: Field,
  inner: Parts,
  always: boolean,
  context: SchemaContext,
): void {
  if (!Object.keys(inner.properties).length) return;
  const whole = always && !field.nullable;
  const takesNulls = context.input && (field.nullable || field.optional);
  const missing: JsonSchema = {};
  for (const [key, schema] of Object.entries(inner.properties)) {
    setOwn(parts.properties, key, takesNulls ? context.orNull(schema as JsonSchema) : schema);
    setOwn(missing, key, takesNulls ? { enum: [null] } : { not: {} });
  }
  if (whole) {
    parts.required.push(...inner.required);
    parts.allOf.push(...inner.allOf);
  } else if (context.input && field.embedded && (takesNulls || inner.required.length || inner.allOf.length)) {
    // Either none of its keys holds a value, or it is read as a whole.
    parts.allOf.push({
      anyOf: [{ type: 'object', properties: missing }, assemble(partsOf(field.embedded, context))],
    });
  }
}

export function classSchema(plan: Plan, context: SchemaContext): JsonSchema {
  const parts = partsOf(plan, context);
  const tag = plan.variant?.tag;
  if (tag) {
    const declared = parts.properties[tag.key] as JsonSchema | undefined;
    const scalar =
      declared?.type === 'number' || declared?.type === 'integer' || declared?.type === 'boolean';
    const tags = tag.schema.enum as string[] | undefined;
    const schema = scalar
      ? { ...declared, ...(tags && { enum: tags.map((each) => JSON.parse(each)) }) }
      : JSON.parse(JSON.stringify(tag.schema));
    setOwn(parts.properties, tag.key, schema);
    if (!parts.required.includes(tag.key)) parts.required.unshift(tag.key);
  }
  const schema = assemble(parts);
  if (plan.rejectsUnknown) {
    // Keys that are only written are ignored in input, not refused.
    for (const key of plan.keys)
      if (!Object.hasOwn(parts.properties, key)) setOwn(parts.properties, key, { readOnly: true });
    schema.additionalProperties = false;
  } else if (plan.restField)
    schema.additionalProperties = plan.restField.kind.schema(context).additionalProperties;
  return schema;
}
