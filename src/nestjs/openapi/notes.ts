// What `@ApiProperty` adds to tagwire's schema of a class.
import type { Class, JsonSchema, Kind, Shape, ShapeField } from '../../index.js';
import { decoratedProperties, formOf, getData } from '../../internal.js';
import { type ApiOptions, apiProperties, isHiddenFromApi } from '../api-properties.js';
import { rulesOf } from '../classes.js';
import { initialValues } from '../mapped-types/plugins.js';
import { annotated, type NoteContext, narrowed, pick } from './property-notes.js';
import { extended, withoutNull } from './tree.js';

/** Whether input may leave a property out although its note says otherwise, as one does that says nothing. */
function mayBeLeftOut(type: Class, property: string): boolean {
  return (
    rulesOf(type).some((rule) => rule.propertyName === property && rule.type === 'conditionalValidation') ||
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

/** The Nest CLI's plugin lists an enum's members as they are declared, which is not how they travel. */
function noteFor({ kind }: ShapeField, note: ApiOptions | undefined): ApiOptions | undefined {
  return note && holdsEnum(kind) ? { ...note, enum: undefined, items: undefined } : note;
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
    const note = noteFor(field, notes.get(property));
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
