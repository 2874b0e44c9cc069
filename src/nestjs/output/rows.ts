// Plain objects that are said to be of a class, such as a database's rows and copies made by spreading.
import type { Class } from '../../index.js';
import { type ClassModel, formOf, isPlain, type Properties, registry } from '../../internal.js';
import { heldClasses, isModel, mayHide, memoized } from '../classes.js';
import { kindsIn, modelIn } from '../models.js';
import { mapValues } from './walk.js';
import type { Writer } from './writer.js';

export const writtenProperties: (model: ClassModel) => Set<string> = memoized(
  ({ fields }) => new Set(fields.map(({ property }) => property)),
);

type Copies = Map<object, object>;

const takenFrom = new WeakMap<object, { types: readonly unknown[]; hidden: Properties }>();

/** A row that is about to become an instance of the class which hid some of its keys. Its getters may need them. */
export function withHiddenKeys(row: object, type: unknown): object {
  const taken = takenFrom.get(row);
  return taken?.types.includes(type) ? { ...taken.hidden, ...row } : row;
}

/** Whether a class hides the property of this name, or the one with this wire key. */
export function hidesKey(model: ClassModel, key: string): boolean {
  if (writtenProperties(model).has(key)) return false;
  const isWritten = model.leaves.some((field) => field.key.path[0] === key) || key === model.tag?.key;
  return !isWritten && (model.properties.has(key) || model.keyTable.reserved.has(key));
}

/** Whether a class hides a property of an object. A getter with no decorator is no field, and may be asked for by name. */
export function hidesProperty(model: ClassModel, source: object, name: string): boolean {
  if (writtenProperties(model).has(name)) return false;
  if (model.properties.has(name)) return true;
  return Object.hasOwn(source, name) && (!model.othersKind || model.isUndeclared(name, source as Properties));
}

/** Whether an object of another class loses a property, as it is cut down to this one. */
export function cutsProperty(model: ClassModel, source: object, name: string): boolean {
  return !(source instanceof model.type) && !writtenProperties(model).has(name);
}

/** By property and by wire key: the classes that a class holds there, and whether they stand in a record. */
export const heldByKey: (model: ClassModel) => Map<string, { types: Class[]; isRecord: boolean }> = memoized(
  (model) => {
    const held = new Map(
      [...heldClasses(model.type, true)].map(([key, types]) => [key, { types, isRecord: false }]),
    );
    for (const { property, key, type } of model.fields) {
      const kinds = kindsIn(type.kind, false);
      const types = [
        ...kinds.flatMap((kind) => modelIn(kind)?.type ?? []),
        ...(held.get(property)?.types ?? []),
      ];
      const holding = { types, isRecord: kinds.some((kind) => ['record', 'map'].includes(formOf(kind))) };
      for (const name of [property, key.path[0] ?? property]) held.set(name, holding);
    }
    return held;
  },
);

/** The value of a property, less what the classes that it is declared to hold hide. */
export function inProperty(
  value: unknown,
  model: ClassModel,
  key: string,
  writer: Writer,
  seen?: Copies,
): unknown {
  const { types = [], isRecord } = heldByKey(model).get(key) ?? {};
  if (!isRecord || !isPlain(value)) return withoutHidden(value, types, writer, seen);
  return mapValues(value, (item) => withoutHidden(item, types, writer, seen));
}

/** A row, or a list of rows, less the keys that its classes hide, at any depth. Its other keys stay. */
export function withoutHidden(
  value: unknown,
  types: readonly Class[],
  writer: Writer,
  seen: Copies = new Map(),
): unknown {
  if (typeof value !== 'object' || !value || !types.some(mayHide)) return value;
  if (value instanceof Promise) return value.then((later) => withoutHidden(later, types, writer));
  if (Array.isArray(value)) return value.map((item) => withoutHidden(item, types, writer, seen));
  if (!isPlain(value)) return value;
  if (seen.has(value)) return seen.get(value);
  const all = types.flatMap((type) => [type, ...(registry.subtypes.get(type) ?? [])]);
  const models = all.filter(isModel).flatMap((type) => writer.modelOf(type) ?? []);
  const row = { ...value };
  const hidden: Properties = {};
  seen.set(value, row);
  takenFrom.set(row, { types, hidden });
  for (const key of Object.keys(row)) {
    if (models.some((model) => hidesKey(model, key))) {
      hidden[key] = row[key];
      delete row[key];
    } else if (typeof row[key] === 'object')
      for (const model of models) row[key] = inProperty(row[key], model, key, writer, seen);
  }
  // Only a cycle may share the copy: another place may be of another class.
  seen.delete(value);
  return row;
}
