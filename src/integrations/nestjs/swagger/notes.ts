// What `@ApiProperty` adds to tagwire's schema of a class. Where the two disagree on what travels, tagwire's holds.
import type { Class, JsonSchema, Kind, Shape } from '../../../index.js';
import { type ApiOptions, apiProperties, isHiddenFromApi } from '../api-properties.js';
import { decoratedProperties, isKnown } from '../classes.js';
import { extended, isNode, withoutNull } from './tree.js';

export interface NoteContext {
  readonly input: boolean;
  /** The schema of a class that only swagger's decorators mention. */
  schemaOf(type: Class): JsonSchema;
  /** Hand-written schemas, with their references to classes redirected. */
  translate<T>(tree: T): T;
  named(name: string, schema: JsonSchema): JsonSchema;
  orNull(schema: JsonSchema): JsonSchema;
}

const PROSE = ['title', 'description', 'example', 'deprecated', 'externalDocs', 'xml'];
const NUMERIC = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf', 'format'];
const LIMITS: Record<string, readonly string[] | undefined> = {
  string: ['minLength', 'maxLength', 'pattern', 'format'],
  number: NUMERIC,
  integer: NUMERIC,
  array: ['minItems', 'maxItems', 'uniqueItems'],
  object: ['minProperties', 'maxProperties'],
};
const SHAPES = ['oneOf', 'anyOf', 'allOf', 'discriminator', 'items', 'properties', 'additionalProperties'];

function pick(note: ApiOptions, keys: readonly string[]): JsonSchema {
  return Object.fromEntries(keys.filter((key) => note[key] !== undefined).map((key) => [key, note[key]]));
}

/** The type in an option of Nest's, which is lazy if it is a function that is named after the option. */
export function typeIn({ type }: { type?: unknown }): unknown {
  return typeof type === 'function' && (!type.prototype || type.name === 'type') ? type() : type;
}

function schemaOfNoted(type: unknown, context: NoteContext): JsonSchema {
  if (Array.isArray(type)) return { type: 'array', items: schemaOfNoted(type[0], context) };
  if (type === Array || type === 'array') return { type: 'array', items: {} };
  if (typeof type === 'string') return { type };
  return isKnown(type) ? context.schemaOf(type) : {};
}

/** The schema that a note alone gives, for a property whose type tagwire does not know. */
function shapeOf(note: ApiOptions, context: NoteContext): JsonSchema {
  const type = typeIn(note);
  const shape = context.translate(pick(note, SHAPES));
  const own = extended(note.oneOf || note.anyOf || note.allOf ? {} : schemaOfNoted(type, context), shape);
  const whole = note.isArray && own.type !== 'array' ? { type: 'array', items: own } : own;
  return note.nullable || note.required === false ? context.orNull(whole) : whole;
}

function isVague(schema: JsonSchema): boolean {
  if (schema.type === 'array' && isNode(schema.items)) return isVague(schema.items);
  return !['type', '$ref', 'anyOf', 'oneOf', 'allOf', 'enum'].some((key) => key in schema);
}

function withLimits(schema: JsonSchema, note: ApiOptions, context: NoteContext): JsonSchema {
  const type = [schema.type].flat()[0] as string;
  const fits = (value: unknown): boolean => typeof value === (type === 'integer' ? 'number' : type);
  const limited = { ...pick(note, LIMITS[type] ?? []), ...schema };
  if (type === 'array' && isNode(schema.items)) {
    const items = withLimits(schema.items, { enum: (note.items as JsonSchema)?.enum, ...note }, context);
    return { ...limited, items };
  }
  const mayBeNull = !!schema.nullable || Array.isArray(schema.type);
  const values = Object.values((typeof note.enum === 'function' ? note.enum() : note.enum) ?? {}).filter(
    fits,
  );
  if (!limited.enum && values.length) limited.enum = mayBeNull ? [...values, null] : values;
  if (typeof note.enumName !== 'string' || !limited.enum) return limited;
  const { type: plainType, enum: members, ...others } = withoutNull(limited);
  const reference = context.named(note.enumName, { type: plainType, enum: members });
  return extended(mayBeNull ? context.orNull(reference) : reference, others);
}

function annotated(given: JsonSchema, note: ApiOptions, context: NoteContext): JsonSchema {
  const shape = isVague(given) ? shapeOf(note, context) : {};
  const schema = Object.keys(shape).length ? extended(shape, pick(given, PROSE)) : given;
  const extensions = Object.keys(note).filter((key) => key.startsWith('x-'));
  const prose = { ...pick(note, [...PROSE, ...extensions]), ...pick(schema, PROSE) };
  if (note.description && schema.description)
    prose.description = `${note.description}\n\n${schema.description}`;
  // A default or an example that is spelled as the property holds it, and not as it travels, would mislead.
  const fits = (value: unknown): boolean =>
    typeof value === `${[schema.type].flat()[0]}`.replace('integer', 'number') &&
    typeof value !== 'object' &&
    (!Array.isArray(schema.enum) || schema.enum.includes(value));
  if (note.default !== undefined && fits(note.default)) prose.default = note.default;
  if (schema.enum && !fits(prose.example)) delete prose.example;
  return extended(withLimits(schema, note, context), prose);
}

const holdsEnum = ({ name, item }: Kind): boolean => name === 'enum' || (!!item && holdsEnum(item));

/** Adds the notes of a class, and of those embedded in it, to its schema. */
export function addNotes(schema: JsonSchema, plan: Shape, context: NoteContext, isEmbedded = false): void {
  const properties = schema.properties as Record<string, JsonSchema>;
  const required = new Set(schema.required as string[] | undefined);
  const notes = apiProperties(plan.type);
  // Of a property with no decorator of tagwire's, the application knows best whether it is always written.
  const isPromised = (note: ApiOptions): boolean => !context.input && !isEmbedded && note.required !== false;

  const decorated = decoratedProperties(plan.type);
  for (const { property, keys, kind } of plan.fields) {
    const given = notes.get(property);
    // The Nest CLI's plugin lists an enum's members as they are declared, which is not how they travel.
    const note = given && holdsEnum(kind) ? { ...given, enum: undefined, items: undefined } : given;
    for (const key of keys.filter((each) => Object.hasOwn(properties, each))) {
      const own = properties[key] as JsonSchema;
      if (isHiddenFromApi(plan.type, property)) {
        delete properties[key];
        required.delete(key);
      } else if (note) {
        const promised = !decorated.includes(property) && isPromised(note);
        properties[key] = annotated(promised && !note.nullable ? withoutNull(own) : own, note, context);
        if (promised) required.add(key);
      }
    }
    notes.delete(property);
  }
  for (const [property, note] of notes) {
    // An uploaded file is no field, but belongs to the form. Below ES2022, an undecorated property leaves no trace.
    const isFile = context.input && [note, note.items].some((each) => Object(each).format === 'binary');
    const isWritten = !!plan.othersKind && !plan.properties.has(property);
    if (!(isFile || isWritten) || isHiddenFromApi(plan.type, property)) continue;
    const key = isFile ? property : plan.layout.keyFor(property);
    properties[key] ??= annotated({}, note, context);
    if (isFile ? note.required !== false : isPromised(note)) required.add(key);
  }
  schema.required = [...required];
  if (!required.size) delete schema.required;
  for (const { embedded } of plan.fields) if (embedded) addNotes(schema, embedded, context, true);
}
