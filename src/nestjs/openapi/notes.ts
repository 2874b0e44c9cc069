// What `@ApiProperty` adds to tagwire's schema of a class. Where the two disagree on what travels, tagwire's holds.
import type { Class, JsonSchema, Kind, Shape } from '../../index.js';
import { decoratedProperties, formOf, getData, isPlain } from '../../internal.js';
import { type ApiOptions, apiProperties, isHiddenFromApi, typeIn } from '../api-properties.js';
import { isKnown, rulesOf } from '../classes.js';
import { initialValues } from '../mapped-types/plugins.js';
import { extended, takesNull, withoutNull } from './tree.js';

export interface NoteContext {
  readonly input: boolean;
  /** Whether any key may be absent. */
  readonly partial: boolean;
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
  return note.isArray && own.type !== 'array' ? { type: 'array', items: own } : own;
}

function isVague(schema: JsonSchema): boolean {
  if (schema.type === 'array' && isPlain(schema.items)) return isVague(schema.items);
  if (schema.type === 'object')
    return !schema.properties && !Object.keys(Object(schema.additionalProperties)).length;
  return !['type', '$ref', 'anyOf', 'oneOf', 'allOf', 'enum'].some((key) => key in schema);
}

/** Whether the note declares an array. */
function isList(note: ApiOptions): boolean {
  const type = typeIn(note);
  return !!note.isArray || Array.isArray(type) || type === Array || type === 'array';
}

/** `@Type` and rules with `each` take one value or many. The note says which is meant, or lists the choices itself. */
function narrowed(schema: JsonSchema, note: ApiOptions, context: NoteContext): JsonSchema {
  const { anyOf, ...others } = withoutNull(schema);
  if (!Array.isArray(anyOf)) return schema;
  if (note.oneOf || note.anyOf || note.allOf) return pick(others, PROSE);
  const meant = anyOf.filter(({ type }) => (type === 'array') === isList(note));
  if (!meant.length) return schema;
  const one = extended(meant.length > 1 ? { anyOf: meant } : meant[0], others);
  return takesNull(schema) ? context.orNull(one) : one;
}

function withLimits(schema: JsonSchema, note: ApiOptions, context: NoteContext): JsonSchema {
  const type = [schema.type].flat()[0] as string;
  const fits = (value: unknown): boolean => typeof value === (type === 'integer' ? 'number' : type);
  const limited: JsonSchema = { ...pick(note, LIMITS[type] ?? []), ...schema };
  if (type === 'array' && isPlain(schema.items)) {
    const items = withLimits(schema.items, { enum: (note.items as JsonSchema)?.enum, ...note }, context);
    return { ...limited, items };
  }
  const noted = [typeIn(note), Object(note.items).type].flat();
  if (type === 'number' && noted.includes('integer'))
    limited.type = Array.isArray(schema.type) ? ['integer', 'null'] : 'integer';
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

/** The note's shape in the place of one that says little, with the limits that the rules have put on that. */
function withShape(given: JsonSchema, note: ApiOptions, context: NoteContext): JsonSchema {
  const bare = withoutNull(given);
  const shape = isVague(bare) ? shapeOf(note, context) : {};
  if (!Object.keys(shape).length) return given;
  const mayBeNull = note.nullable || (bare.type ? takesNull(given) : note.required === false);
  const limits = bare.type === shape.type ? (LIMITS[`${bare.type}`] ?? []) : [];
  return extended(mayBeNull ? context.orNull(shape) : shape, pick(given, [...PROSE, ...limits]));
}

/** Whether a value is spelled as it travels. One that is spelled as the property holds it would mislead. */
function travels(value: unknown, schema: JsonSchema): boolean {
  const type = `${[schema.type].flat()[0]}`.replace('integer', 'number');
  if (type === 'array')
    return Array.isArray(value) && value.every((item) => travels(item, Object(schema.items)));
  if (typeof value !== type || type === 'object' || value === undefined) return false;
  return !Array.isArray(schema.enum) || schema.enum.includes(value);
}

/** The schema of one property, with its note. */
function annotated(given: JsonSchema, note: ApiOptions, context: NoteContext): JsonSchema {
  const schema = withShape(given, note, context);
  const extensions = Object.keys(note).filter((key) => key.startsWith('x-'));
  const prose = { ...pick(note, [...PROSE, ...extensions]), ...pick(schema, PROSE) };
  if (note.description && schema.description)
    prose.description = `${note.description}\n\n${schema.description}`;
  if (travels(note.default, schema)) prose.default = note.default;
  if (schema.enum && !travels(prose.example, schema)) delete prose.example;
  return extended(withLimits(schema, note, context), prose);
}

/** Whether input may leave a property out although its note says otherwise, as one does that says nothing. */
function mayBeLeftOut(type: Class, property: string): boolean {
  return (
    rulesOf(type, property).some((rule) => rule.type === 'conditionalValidation') ||
    initialValues(type, (each) => each === property).some(([, value]) => value !== undefined)
  );
}

const holdsEnum = (kind: Kind): boolean => formOf(kind) === 'enum' || (!!kind.item && holdsEnum(kind.item));

/** One key in the schema of an object. */
interface Place {
  readonly object: JsonSchema;
  readonly properties: Record<string, JsonSchema>;
  readonly key: string;
}

/** Where a path of keys ends, if the schema has it. */
function placeOf(object: JsonSchema, [key = '', ...rest]: readonly string[]): Place[] {
  const properties = (object.properties ?? {}) as Place['properties'];
  const inner = getData(properties, key) as JsonSchema | undefined;
  if (!inner) return [];
  return rest.length ? placeOf(inner, rest) : [{ object, properties, key }];
}

function setRequired({ object, key }: Place, isRequired: boolean): void {
  const required = new Set(object.required as string[] | undefined);
  if (isRequired) required.add(key);
  else required.delete(key);
  if (required.size) object.required = [...required];
  else delete object.required;
}

/** Adds the notes of a class, and of those embedded in it, to its schema. */
export function addNotes(schema: JsonSchema, shape: Shape, context: NoteContext, isEmbedded = false): void {
  const { type } = shape;
  const notes = apiProperties(type);
  // Of a property with no decorator of tagwire's, the application knows best whether it is always there.
  const isPromised = (property: string, note: ApiOptions): boolean =>
    !isEmbedded &&
    note.required !== false &&
    !(context.input && (context.partial || mayBeLeftOut(type, property)));

  const decorated = decoratedProperties(type);
  for (const field of shape.fields) {
    const { property, wireKey } = field;
    const given = notes.get(property);
    // The Nest CLI's plugin lists an enum's members as they are declared, which is not how they travel.
    const note = given && holdsEnum(field.kind) ? { ...given, enum: undefined, items: undefined } : given;
    const places = (wireKey?.paths ?? []).flatMap((path) => placeOf(schema, path));
    for (const place of places) {
      const { properties, key } = place;
      const own = properties[key] as JsonSchema;
      if (isHiddenFromApi(type, property)) {
        delete properties[key];
        setRequired(place, false);
      } else if (note && decorated.includes(property)) properties[key] = annotated(own, note, context);
      else if (note) {
        const promised = isPromised(property, note);
        const meant = narrowed(promised && !note.nullable ? withoutNull(own) : own, note, context);
        properties[key] = extended(annotated(meant, note, context), pick(note, ['readOnly', 'writeOnly']));
        if (promised && places.length === 1) setRequired(place, true);
      }
    }
    notes.delete(property);
  }
  for (const [property, note] of notes) {
    // An uploaded file is no field, but belongs to the form. Below ES2022, an undecorated property leaves no trace.
    const isFile = context.input && [note, note.items].some((each) => Object(each).format === 'binary');
    const isWritten = !!shape.othersKind && !shape.properties.has(property);
    if (!(isFile || isWritten) || isHiddenFromApi(type, property)) continue;
    const properties = schema.properties as Place['properties'];
    const key = isFile ? property : shape.layout.keyFor(property);
    properties[key] ??= annotated({}, note, context);
    if (isFile ? note.required !== false : isPromised(property, note))
      setRequired({ object: schema, properties, key }, true);
  }
  for (const { embedded } of shape.fields) if (embedded) addNotes(schema, embedded, context, true);
}
