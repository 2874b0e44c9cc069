// Questions about classes and types.
import type { ExposeMetadata, TypeMetadata } from 'class-transformer';
import { Observable } from 'rxjs';
import type { Class, ClassFacts } from '../index.js';
import { ancestry, decoratedProperties, designType, hasToJson, lineage, registry } from '../internal.js';
import { apiProperties, typeIn } from './api-properties.js';
import { adoptMappedType } from './mapped-types/plugins.js';
import { transformerEntry, validator } from './peers.cjs';

export type ClassTest = (type: Class) => boolean;

/** One of class-transformer's private tables of decorators, by class and property. A class's own has no property. */
type Table<Entry> = Map<Class, Map<string | undefined, Entry>>;

export const TRANSFORMER_TABLES: readonly string[] = [
  '_typeMetadatas',
  '_transformMetadatas',
  '_exposeMetadatas',
  '_excludeMetadatas',
];

/** What the compiler records for a type that it has erased. */
export const ERASED: readonly unknown[] = [undefined, Object, Array, Set, Map, Function];
const OPAQUE: readonly unknown[] = [...ERASED, Promise, Symbol, Buffer, Observable];
const SCALARS: readonly unknown[] = [String, Number, Boolean, BigInt, Date];

/** Whether the compiler's record of a type says what a value holds. */
export function isKnown(designType: unknown): designType is Class {
  return typeof designType === 'function' && !OPAQUE.includes(designType);
}

/** Whether a type is a class that travels as an object of fields. */
export function isModel(type: unknown): type is Class {
  if (!isKnown(type) || !type.prototype || SCALARS.includes(type)) return false;
  return !hasToJson(type.prototype) || decoratedProperties(type).length > 0;
}

/** Whether a pipe or an interceptor, which Nest takes as a class or as an instance, is of this class. */
export function isA(enhancer: unknown, type: Class): boolean {
  return (
    enhancer === type || (typeof enhancer === 'function' ? enhancer.prototype : enhancer) instanceof type
  );
}

/** Remembers an answer for each object, until a class that is in use gets another decorator. */
export function memoized<Key extends object, T>(find: (key: Key) => T): (key: Key) => T {
  let revision = registry.revision;
  let known = new WeakMap<Key, T>();
  return (key) => {
    if (revision !== registry.revision) [revision, known] = [registry.revision, new WeakMap()];
    return known.get(key) ?? (known.set(key, find(key)).get(key) as T);
  };
}

type Rule = { propertyName: string; type: string; name?: string; each?: boolean };

/** class-validator's rules for a class, or for one of its properties, of every group. */
export function rulesOf(type: Class, property?: string): Rule[] {
  const rules = validator?.getMetadataStorage().getTargetValidationMetadatas(type, '', false, false) ?? [];
  return rules.filter(({ propertyName }) => property === undefined || propertyName === property);
}

export function transformerTable<Entry>(name: string): Table<Entry> {
  return transformerEntry ? Reflect.get(transformerEntry.liveStorage(), name) : new Map();
}

/** What such a table has for a class and its ancestors. The storage's own look-up would keep the class alive. */
export function transformerEntries<Entry>(name: string, type: Class): [string | undefined, Entry][] {
  return ancestry(type).flatMap((owner) => [...(transformerTable<Entry>(name).get(owner) ?? [])]);
}

/** The properties that have a decorator of class-transformer's. `undefined` stands for the class itself. */
export const transformedProperties = (type: Class): (string | undefined)[] =>
  TRANSFORMER_TABLES.flatMap((name) => transformerEntries(name, type)).map(([property]) => property);

/** What `@Type` says that a property holds. */
function transformerTypes(type: Class, property: string): unknown[] {
  const metadata = new Map(transformerEntries<TypeMetadata>('_typeMetadatas', type)).get(property);
  const subtypes = metadata?.options?.discriminator?.subTypes.map(({ value }) => value) ?? [];
  try {
    return [metadata?.typeFunction?.({ newObject: {}, object: {}, property }), ...subtypes];
  } catch {
    // The function chooses by the data.
    return subtypes;
  }
}

/** By property, the classes that the compiler and `@Type` say a class holds. `@ApiProperty` may tell of more. */
export function heldClasses(type: Class, asksSwagger: boolean): Map<string, Class[]> {
  const notes = apiProperties(type);
  const ruled = rulesOf(type).map(({ propertyName }) => propertyName);
  const held = new Map<string, Class[]>();
  for (const property of [...transformedProperties(type), ...ruled, ...notes.keys()]) {
    if (!property) continue;
    const noted = asksSwagger && typeIn(notes.get(property) ?? {});
    held.set(
      property,
      [designType(type, property), transformerTypes(type, property), noted].flat(2).filter(isKnown),
    );
  }
  return held;
}

function reaches(asksSwagger: boolean, test: ClassTest): (type: unknown) => type is Class {
  const find = memoized((type: Class) => {
    const reached = new Set([type]);
    for (const each of reached)
      for (const held of [...heldClasses(each, asksSwagger).values()].flat()) reached.add(held);
    return [...reached].some(test);
  });
  return (type): type is Class => isKnown(type) && find(type);
}

function isDecorated(type: Class): boolean {
  if (!validator) adoptMappedType(type);
  return lineage(type).length > 0;
}

/** Whether a class, a parent, or a class that it is declared to hold has a decorator of tagwire's. */
export const reachesDecorated: (type: unknown) => type is Class = reaches(false, isDecorated);

/** The same, with class-transformer's decorators too. */
export const mayHide: ClassTest = reaches(
  true,
  (type) => isDecorated(type) || transformedProperties(type).length > 0,
);

/** Whether a class, or one that it holds, has an `@Expose({ name })`. */
export const reachesRenamed: ClassTest = reaches(false, (type) =>
  transformerEntries<ExposeMetadata>('_exposeMetadatas', type).some(([, { options }]) => options?.name),
);

/** Whether a class or an ancestor has one of these options of `@Serializable`. */
export function hasOption(type: Class, ...names: (keyof ClassFacts)[]): boolean {
  return lineage(type).some(({ own }) =>
    own.some(({ facts }) => names.some((name) => facts[name] !== undefined)),
  );
}

/** Whether tagwire's decorators say more of a class than a bare `@Serializable()` does. */
export const isDeclared: ClassTest = memoized(
  (type) => lineage(type).some(({ fields }) => fields.size) || hasOption(type, 'fields', 'naming'),
);
