// What `@ApiProperty` adds to tagwire's schema of a class.
import type { Class, JsonSchema, Kind, Shape } from '../../../index.js';
import { type ApiOptions, apiProperties, isHiddenFromApi } from '../api-properties.js';
import { decoratedProperties } from '../classes.js';
import { initialValues } from '../mapped-types/mapped-types.js';
import { validator } from '../peers.cjs';
import { annotated, type NoteContext, narrowed, pick } from './property-notes.js';
import { extended, withoutNull } from './tree.js';

/** Whether input may leave a property out although its note says otherwise, as one does that says nothing. */
function mayBeLeftOut(type: Class, property: string): boolean {
  const rules = validator?.getMetadataStorage().getTargetValidationMetadatas(type, '', false, false) ?? [];
  return (
    rules.some((rule) => rule.propertyName === property && rule.type === 'conditionalValidation') ||
    initialValues(type, (each) => each === property).some(([, value]) => value !== undefined)
  );
}

const holdsEnum = ({ name, item }: Kind): boolean => name === 'enum' || (!!item && holdsEnum(item));

/** Adds the notes of a class, and of those embedded in it, to its schema. */
export function addNotes(schema: JsonSchema, plan: Shape, context: NoteContext, isEmbedded = false): void {
  const properties = schema.properties as Record<string, JsonSchema>;
  const required = new Set(schema.required as string[] | undefined);
  const notes = apiProperties(plan.type);
  // Of a property with no decorator of tagwire's, the application knows best whether it is always there.
  const isPromised = (property: string, note: ApiOptions): boolean =>
    !isEmbedded &&
    note.required !== false &&
    !(context.input && (context.partial || mayBeLeftOut(plan.type, property)));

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
      } else if (note && decorated.includes(property)) properties[key] = annotated(own, note, context);
      else if (note) {
        const promised = isPromised(property, note);
        const meant = narrowed(promised && !note.nullable ? withoutNull(own) : own, note, context);
        properties[key] = extended(annotated(meant, note, context), pick(note, ['readOnly', 'writeOnly']));
        if (promised && (!context.input || keys.length === 1)) required.add(key);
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
    if (isFile ? note.required !== false : isPromised(property, note)) required.add(key);
  }
  schema.required = [...required];
  if (!required.size) delete schema.required;
  for (const { embedded } of plan.fields) if (embedded) addNotes(schema, embedded, context, true);
}
