// Embedded objects and unions in their parent's schema.
import { type KeyPath } from '../../core/json/wire-key.js';
import { type ClassModel, type FieldModel, type SchemaParts, type TypeNode } from '../../core/model/model.js';
import { type JsonSchema, type SchemaContext } from '../../types/kind.js';
import { baseOf } from '../../types/type-node.js';
import { assemble, type Context, partsOf, withoutDefaults } from '../schema/class-schema.js';
import { isAlwaysThere } from '../schema/presence.js';

/** The schema of an object in which none of these keys holds a value. */
function lacking(paths: readonly KeyPath[], takesNulls: boolean, context: SchemaContext): JsonSchema {
  const properties = paths.map((path): SchemaParts['properties'][number] => [
    path,
    takesNulls ? { enum: [null] } : { not: {} },
  ]);
  return assemble({ properties, required: [], allOf: [], nullable: [] }, context);
}

function addEmbedded(
  parts: SchemaParts,
  field: FieldModel,
  model: ClassModel,
  isWhole: boolean,
  outer: Context,
): void {
  const context = isWhole ? outer : withoutDefaults(outer);
  const inner = partsOf(model, context);
  const takesNulls = context.input && field.whenNull !== 'type';
  for (const [path, schema] of inner.properties)
    parts.properties.push([path, takesNulls ? context.orNull(schema) : schema]);
  parts.nullable.push(...inner.nullable);
  if (isWhole) {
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
  if (field.place === 'embedded') return field.embedded.fields.flatMap(keysOfField);
  return field.place === 'union' ? writtenKeys(field.type) : field.key.path.slice(0, 1);
}

function addUnion(
  parts: SchemaParts,
  field: FieldModel,
  keys: readonly string[],
  isWhole: boolean,
  context: SchemaContext,
): void {
  const schema = field.kind.schema(context);
  const paths = keys.map((key) => [key]);
  // The union's own schema says which of them are present.
  for (const path of paths) parts.properties.push([path, {}]);
  const none = lacking(paths, context.input && field.whenNull !== 'type', context);
  parts.allOf.push(isWhole ? schema : { anyOf: [none, schema] });
}

export function addToSchema(
  parts: SchemaParts,
  field: FieldModel,
  parent: ClassModel,
  context: SchemaContext,
): void {
  const isWhole = isAlwaysThere(field, parent) && !field.facts.nullable;
  if (field.place === 'embedded') addEmbedded(parts, field, field.embedded, isWhole, context);
  if (field.place !== 'union') return;
  // The known keys include those that are never written.
  const keys = [...new Set(context.input ? field.union.known : writtenKeys(field.type))];
  const isFree = (key: string): boolean => !parent.leaves.some((leaf) => leaf.key.path[0] === key);
  addUnion(parts, field, keys.filter(isFree), isWhole, context);
}
