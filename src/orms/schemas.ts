// A Mongoose document is no instance of the class that its schema was made from. This finds that class.
import { type Class, GUARD, isPlain, type Properties } from '../json/values.js';

interface MongooseSchema {
  /** The definition that it was made with, which its clones share. */
  readonly obj?: unknown;
  readonly statics: Properties;
  readonly methods: Properties;
  readonly virtuals: Record<string, { getters: unknown[] }>;
  readonly nested: Properties;
  readonly paths: Record<string, { instance: string }>;
}

/** What `@nestjs/mongoose` records of a `@Schema` class. */
interface NestSchema {
  readonly target: Class;
  readonly properties: readonly { propertyKey: string; options: unknown }[];
}

function schemaOf(type: Class): MongooseSchema | undefined {
  return type.prototype?.$toObject && type.prototype.$__schema;
}

export const modelNameOf = (type: Class): string | undefined =>
  schemaOf(type) && (type as { modelName?: string }).modelName;

/** The keys of a class's definition, if a schema's holds them all. Each `@Prop` hands on its very options object. */
function sharedKeys(type: Class, known: readonly NestSchema[], definition: Properties): string[] {
  const props = new Map<string, unknown>();
  for (let owner = type; owner; owner = Object.getPrototypeOf(owner)) {
    for (const { propertyKey, options } of known.find(({ target }) => target === owner)?.properties ?? [])
      if (!props.has(propertyKey)) props.set(propertyKey, options);
  }
  let isCertain = props.size === Object.keys(definition).length;
  for (const [key, options] of props) {
    const [given, found] = [options, definition[key]].map((each) => [each].flat(Infinity)[0]);
    // A class in place of options becomes another definition each time.
    if (!(key in definition) || (given !== found && typeof given !== 'function')) return [];
    isCertain ||= typeof given === 'object';
  }
  return isCertain ? [...props.keys()] : [];
}

function nestClassesOf(definition: Properties, modelName: string | undefined): Class[] {
  const known =
    (globalThis as { MongoTypeMetadataStorage?: { schemas: NestSchema[] } }).MongoTypeMetadataStorage
      ?.schemas ?? [];
  const matches = known.map(({ target }) => ({ target, keys: sharedKeys(target, known, definition) }));
  const fullest = matches.filter(
    ({ keys }) =>
      keys.length &&
      !matches.some(
        (other) => other.keys.length > keys.length && keys.every((key) => other.keys.includes(key)),
      ),
  );
  // A subclass that adds no `@Prop` has its parent's definition. If no name tells them apart, all of them hold.
  const named = fullest.find(({ target }) => target.name === modelName);
  return fullest
    .filter((each) => each === named || `${each.keys.sort()}` !== `${named?.keys.sort()}`)
    .map(({ target }) => target);
}

/** The living classes that have a decorator. The registry lies in a layer above, so it is reached as a global. */
export function decoratedClasses(): Class[] {
  const owners: WeakRef<object>[] = Reflect.get(globalThis, Symbol.for('tagwire.registry')).owners;
  return owners.map((each) => each.deref()).filter((each): each is Class => typeof each === 'function');
}

/** The classes whose very methods, statics or getters `loadClass` has given to a schema. */
function loadedClassesOf(
  { methods, statics, virtuals }: MongooseSchema,
  modelName: string | undefined,
): Class[] {
  const getters = Object.values(virtuals).flatMap((virtual) => virtual.getters);
  const functions = new Set([...Object.values(methods), ...Object.values(statics), ...getters]);
  const gives = (holder: object): boolean =>
    Object.values(Object.getOwnPropertyDescriptors(holder)).some(
      ({ get, value = get }) => typeof value === 'function' && !(GUARD in value) && functions.has(value),
    );
  const isLoaded = (type: Class): boolean => gives(type) || gives(type.prototype);
  // Of the subclasses that add no function to a loaded class, only the name tells.
  const inheritsLoaded = (type: Class): boolean =>
    !!type.prototype && (isLoaded(type) || inheritsLoaded(Object.getPrototypeOf(type)));
  return decoratedClasses().filter(
    (type) =>
      !schemaOf(type) &&
      (type.name === modelName ? inheritsLoaded(type) : !!type.prototype && isLoaded(type)),
  );
}

/** A schema may be made from a list of definitions and other schemas. */
function definitionsIn(source: unknown): Properties[] {
  if (Array.isArray(source)) return source.flatMap(definitionsIn);
  return isPlain(source) ? [source] : source ? definitionsIn((source as MongooseSchema).obj) : [];
}

const found = new WeakMap<Class, readonly Class[]>();

/** For a model or the class of a subdocument: the classes that its schema, or its base's, was made from. */
export function schemaClassesOf(type: Class): readonly Class[] {
  const schema = schemaOf(type);
  if (!schema) return [];
  let classes = found.get(type);
  if (!classes) {
    const all = new Set([
      ...schemaClassesOf(Object.getPrototypeOf(type.prototype).constructor),
      ...definitionsIn(schema).flatMap((definition) => nestClassesOf(definition, modelNameOf(type))),
      ...loadedClassesOf(schema, modelNameOf(type)),
    ]);
    // A parent speaks through its subclass, and a model that extends a class has its decorators already.
    const isInherited = (each: Class): boolean =>
      each === type || [type, ...all].some(({ prototype }) => prototype instanceof each);
    classes = [...all].filter((each) => !isInherited(each));
    found.set(type, classes);
  }
  return classes;
}

/** The properties whose objects Mongoose keeps as they are, with no schema of their own. */
export function schemalessProperties(type: Class): string[] {
  const { obj, nested, paths } = schemaOf(type) as MongooseSchema;
  return definitionsIn(obj)
    .flatMap(Object.keys)
    .filter((key) => nested[key] || paths[key]?.instance === 'Mixed');
}
