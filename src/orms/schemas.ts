// A Mongoose document is no instance of the class that its schema was made from. This finds that class.
import { type Class, isPlain, type Properties } from '../json/values.js';

interface MongooseSchema {
  /** The definition that it was made with, which its clones share. */
  readonly obj?: unknown;
  readonly statics: Record<string, Class>;
  readonly nested: Properties;
  readonly paths: Record<string, { instance: string }>;
}

/** What `@nestjs/mongoose` records of a `@Schema` class. */
interface NestSchema {
  readonly target: Class;
  readonly properties: readonly { propertyKey: string; options: unknown }[];
}

const MARK = 'tagwire:';

/** Gives a decorated class a hidden static, since only statics and methods reach a schema through `loadClass`. */
export function markClass(type: Class, serial: number): void {
  Reflect.defineProperty(type, MARK + serial, { value: type, configurable: true });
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
    const loaded = Object.entries(schema.statics).flatMap(([key, each]) =>
      key.startsWith(MARK) ? each : [],
    );
    const all = new Set([
      ...schemaClassesOf(Object.getPrototypeOf(type.prototype).constructor),
      ...definitionsIn(schema).flatMap((definition) => nestClassesOf(definition, modelNameOf(type))),
      ...loaded,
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
