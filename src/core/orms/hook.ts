// All that the core knows of ORMs. Their adapters are in adapters/orms.
import { type Class, classOf, hasToJson, isCollection, isPlain, type Properties } from '../json/values.js';

/**
 * What the class that is being written says of a property:
 * - `hidden`: it is not written;
 * - `inferred`: only an instance or a validation rule shows that it exists;
 * - `declared`: a decorator asks for it;
 * - `converted`: so too, and a function of the user's gets its value.
 */
export type FieldRole = 'hidden' | 'inferred' | 'declared' | 'converted';

export type FieldRoles = ReadonlyMap<string, FieldRole>;

/** Whether a class hides a property in this call. With no property: whether it hides any. */
export type Hides = (type: Class, property?: string) => boolean;

/** What an ORM says of one class. */
export interface Orm {
  /** Whether the ORM fills a property, which then needs no decorator to be written. */
  fills?(property: string, entity?: Properties): boolean;
  /** The properties to write in place of an entity's own. They may be getters. */
  view?(entity: Properties, roles: FieldRoles, hides: Hides): Properties;
  /** What the ORM's own `toJSON()` gives. */
  toJSON?(entity: Properties, ...parameters: unknown[]): unknown;
  /** What the entity's `toJSON()` gives, in which related entities keep their classes. */
  toData?(entity: Properties, hides: Hides): unknown;
  /** The entity's columns and relations. */
  values?(entity: Properties): Properties;
  /** Whether an entity may lack the fields of a class, as that class's instances may. */
  standsFor?(entity: Properties, type: Class): boolean;
  /** Why an entity cannot be patched under its own class, if that is so. */
  readonly whyUnpatched?: string;
  /** Set where entities are no instances of the classes that their model was made from. */
  readonly schema?: OrmSchema;
}

export interface OrmSchema {
  /** Their decorators hold for the entities. */
  readonly classes: readonly Class[];
  /** The properties that hold plain objects, for which only the compiler's type names a class. */
  readonly plainProperties: readonly string[];
  /** Whether a field's value is ids, or entities that none of its declared classes would cut down. */
  isRelation(value: unknown, declared: readonly Class[]): boolean;
}

export interface OrmAdapters {
  ormOf(type: Class): Orm | undefined;
  /** Whether an own property is an ORM's bookkeeping, which is neither written nor read. */
  isInternal(property: string, instance: object): boolean;
  /** Whether a prototype's setter is an ORM's, and stands for an ordinary property. */
  isSetter(prototype: object, property: string): boolean;
  /** Whether a value, or each instance of a prototype, is a collection or a reference. It is asked of most objects. */
  isContainer(value: object): boolean;
  /** What such a container holds, or `undefined` if it is not loaded. */
  unwrap(container: object): unknown;

  /** What an ORM puts on a prototype when it starts, which may be after the class's first use. */
  readonly startMark: string;
}

let adapters: OrmAdapters | undefined;
const answers = new WeakMap<Class, { orm: Orm | undefined; hasStarted: boolean }>();

export function installOrms(installed: OrmAdapters): void {
  adapters = installed;
}

export const ormStartMark = (): string | undefined => adapters?.startMark;

/** The adapters are asked once for each class, and once more if its ORM starts later. */
export function ormOf(type: Class | undefined): Orm | undefined {
  if (!adapters || type === Object || type === Array || !type?.prototype) return undefined;
  const hasStarted = type.prototype[adapters.startMark] !== undefined;
  let answer = answers.get(type);
  if (answer?.hasStarted !== hasStarted) {
    answer = { orm: adapters.ormOf(type), hasStarted };
    answers.set(type, answer);
  }
  return answer.orm;
}

export const ormOfValue = (value: unknown): Orm | undefined =>
  typeof value === 'object' && value ? ormOf(classOf(value)) : undefined;

export const schemaClassesOf = (type: Class): readonly Class[] => ormOf(type)?.schema?.classes ?? [];

export const isOrmInternal = (property: string, instance: object): boolean =>
  !!adapters?.isInternal(property, instance);

export const isOrmSetter = (prototype: object, property: string): boolean =>
  !!adapters?.isSetter(prototype, property);

export const isContainer = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !!adapters?.isContainer(value);

/** What an ORM's container holds, and any other value as it is. */
export const unwrapRelation = (value: unknown): unknown =>
  isContainer(value) ? adapters?.unwrap(value as object) : value;

export const isUnloaded = (value: unknown): boolean =>
  isContainer(value) && unwrapRelation(value) === undefined;

const running = new Set<object>();
const delegating = new WeakSet<Class>();

export function runToJson(value: object): unknown {
  running.add(value);
  try {
    return (value as { toJSON(): unknown }).toJSON();
  } finally {
    running.delete(value);
  }
}

/** Whether the `toJSON()` of a value that is being written calls a serializer on it, and so gives what is written already. */
export function isDelegating(value: object): boolean {
  if (running.has(value)) delegating.add(classOf(value));
  return delegating.has(classOf(value));
}

/** The models of any ORM, known or not, get a `toJSON()` from its base class. */
export const inheritsToJson = ({ prototype }: Class): boolean =>
  !!prototype && hasToJson(Object.getPrototypeOf(prototype));

function itemsOf(value: object): unknown[] {
  if (isContainer(value)) return [unwrapRelation(value)];
  const orm = ormOfValue(value);
  if (orm?.values) return Object.values(orm.values(value as Properties));
  if (ArrayBuffer.isView(value)) return [];
  if (isCollection(value) && !Array.isArray(value)) return [...value.values()];
  return isPlain(value) || Array.isArray(value) || inheritsToJson(classOf(value)) ? Object.values(value) : [];
}

/** The objects that a value holds at any depth, through collections, plain objects and models. */
export function heldBy(root: object): object[] {
  const held = new Set([root]);
  for (const value of held)
    for (const item of itemsOf(value)) if (typeof item === 'object' && item) held.add(item);
  return [...held].slice(1);
}
