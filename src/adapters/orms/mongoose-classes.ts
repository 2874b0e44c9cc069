// A Mongoose document is no instance of the class that its schema was made from. This finds that class.
import { ancestry, decoratedProperties, markedClasses, registry } from '../../core/declare/registry.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { type Class, GUARD, isPlain, type Properties } from '../../core/json/values.js';
import { schemaClassesOf } from '../../core/orms/hook.js';

export interface Schema {
  /** The definition that it was made with, which its clones share. */
  readonly obj?: unknown;
  readonly methods: Properties;
  readonly virtuals: Record<string, { getters: unknown[] }>;
  readonly aliases: Record<string, string | undefined>;
  readonly nested: Properties;
  /** A path that `pick` took keeps the schema that it came from. */
  readonly paths: Record<string, { instance: string; parentSchema?: Schema }>;
  readonly options: { versionKey?: unknown; discriminatorKey?: unknown };
  readonly $timestamps?: Properties;
}

interface Link {
  readonly classes: readonly Class[];
  readonly plainProperties: readonly string[];
  /** The classes that a path may have come from, though nothing proves it. What they hide is refused. */
  unlinkedFor(path: string): readonly Class[];
}

/** What `@nestjs/mongoose` records of each `@Schema` class. */
const nestSchemas = (): { target: Class; properties: { propertyKey: string; options: unknown }[] }[] =>
  Reflect.get(globalThis, 'MongoTypeMetadataStorage')?.schemas ?? [];

const itemOf = (options: unknown): unknown => [options].flat(Infinity)[0];

/** The options of each `@Prop` of a class. A schema's definition holds the very same objects. */
export function propsOf(type: Class): Map<string, unknown> {
  const all = ancestry(type).flatMap(
    (owner) =>
      nestSchemas()
        .find(({ target }) => target === owner)
        ?.properties.toReversed() ?? [],
  );
  return new Map(all.map(({ propertyKey, options }) => [propertyKey, itemOf(options)]));
}

/** Whether a definition holds every `@Prop` of a class. A class in place of options becomes a new definition each time. */
function holdsProps(definition: Properties, props: Map<string, unknown>): boolean {
  const all = [...props];
  const isHeld = ([key, options]: [string, unknown]): boolean =>
    key in definition && (typeof options === 'function' || options === itemOf(definition[key]));
  const isWhole = all.length > 0 && all.length === Object.keys(definition).length;
  return all.every(isHeld) && (isWhole || all.some(([, options]) => typeof options === 'object'));
}

/** A schema may be made from a list of definitions and other schemas. */
function definitionsIn(source: unknown): Properties[] {
  if (Array.isArray(source)) return source.flatMap(definitionsIn);
  return isPlain(source) ? [source] : source ? definitionsIn((source as Schema).obj) : [];
}

/** A subclass that adds no `@Prop` makes the same schema as its parent, so its own decorators may or may not be meant. */
function refuseTwin(type: Class, defining: readonly Class[]): void {
  const parent = defining.find(
    (each) => type.prototype instanceof each && propsOf(each).size === propsOf(type).size,
  );
  if (!parent || !registry.classes.get(type)?.fields.size) return;
  throw new DefinitionError(
    `a Mongoose schema was made from ${parent.name} or from ${type.name}, which adds decorators but no @Prop; repeat a @Prop() on ${type.name}, to tell the two apart`,
  );
}

/** The decorated classes that have a model's name, or whose very methods or getters its schema has. */
function classesBehind({ methods, virtuals }: Schema, modelName: string | undefined): Class[] {
  const functions = new Set(
    [methods, ...Object.values(virtuals).map(({ getters }) => getters)].flatMap(Object.values),
  );
  const gives = ({ prototype }: Class): boolean =>
    Object.values(Object.getOwnPropertyDescriptors(prototype)).some(
      ({ get, value = get }) => functions.has(value) && !(GUARD in Object(value)),
    );
  return registry.owners
    .map((each) => each.deref())
    .filter((each): each is Class => typeof each === 'function')
    .filter((each) => each.name === modelName || ancestry(each).some(gives));
}

/** `loadClass` copies a class's mark before its guard, so a guard that stands earlier has taken another method's place. */
export function isToJsonReplaced({ methods }: Schema): boolean {
  if (!(GUARD in Object(methods.toJSON)) || !markedClasses(methods).length) return false;
  const entries = Object.entries(methods);
  const earlier = entries.slice(
    0,
    entries.findIndex(([name]) => name === 'toJSON'),
  );
  return !markedClasses(Object.fromEntries(earlier)).length;
}

export function linkOf(model: Class & { modelName?: string }, schema: Schema): Link {
  const sources = [
    ...new Set([schema, ...Object.values(schema.paths).flatMap((path) => path.parentSchema ?? [])]),
  ];
  const definitions = definitionsIn(sources);
  const nestClasses = nestSchemas().map(({ target }) => ({ target, props: propsOf(target) }));
  const defining = nestClasses
    .filter(({ props }) => definitions.some((definition) => holdsProps(definition, props)))
    .map(({ target }) => target);
  // `loadClass`, which Typegoose calls too, copies a decorated class's mark with its methods.
  const loaded = sources.flatMap(({ methods }) => markedClasses(methods));
  for (const type of defining) refuseTwin(type, defining);

  const base = Object.getPrototypeOf(model.prototype).constructor;
  const all = [...new Set([...schemaClassesOf(base), ...defining, ...loaded])];
  // Drop base classes: subclasses inherit their decorators.
  const classes = all.filter((each) => ![model, ...all].some(({ prototype }) => prototype instanceof each));

  const { versionKey, discriminatorKey } = schema.options;
  const builtIn = ['_id', versionKey, discriminatorKey, ...Object.values(schema.$timestamps ?? {})];
  const behind = classes.length ? [] : classesBehind(schema, model.modelName);
  function unlinked(path: string): Class[] {
    const definition = definitions.find((each) => path in each);
    // `add` copies a path, and keeps nothing of where it came from.
    const mayBeCopied = (options: unknown): boolean =>
      definition
        ? typeof options === 'object' && options === itemOf(definition[path])
        : !builtIn.includes(path);
    const isLinked = classes.some((each) => propsOf(each).has(path));
    const copied = nestClasses.filter(
      ({ props }) => !isLinked && props.has(path) && mayBeCopied(props.get(path)),
    );
    return [
      ...behind.filter((each) => decoratedProperties(each).includes(path)),
      ...copied.map(({ target }) => target),
    ];
  }
  const known = new Map(
    Object.keys({ ...schema.paths, ...schema.nested }).map((path) => [path, unlinked(path)]),
  );
  return {
    classes,
    plainProperties: definitions
      .flatMap(Object.keys)
      .filter((key) => schema.nested[key] || schema.paths[key]?.instance === 'Mixed'),
    unlinkedFor: (path) => known.get(path) ?? [],
  };
}
