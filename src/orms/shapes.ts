// How each ORM's entities and containers are recognised, and where they keep their data. No ORM is imported.
import { type Class, classOf, type Properties } from '../json/values.js';

/** An ORM whose entities have a `toJSON()` of the ORM's making. */
export interface Orm<Entity = Properties> {
  /** An object with a key for each column and relation. */
  columns(entity: Entity): Properties;
  /** A property's value, with its entities and containers as they are. */
  read(entity: Entity, property: string): unknown;
  /** What the ORM's `toJSON()` gives, even if the class has another. */
  show(entity: Entity, ...parameters: unknown[]): Properties;
  primaryKey(entity: Entity): string;
  /** What MikroORM is told of each property. */
  options?(entity: Entity): Record<string, MikroProperty | undefined>;
}

interface MikroProperty {
  readonly name: string;
  readonly hidden?: boolean;
  readonly serializedName?: string;
}

interface SequelizeModel extends Properties {
  readonly dataValues: Properties;
  get(property?: string): Properties;
}

interface MikroEntity extends Properties {
  readonly __meta: { properties: Record<string, MikroProperty>; primaryKeys: string[] };
  readonly __helper: { toObject(...parameters: unknown[]): Properties };
}

interface MongooseDocument extends Properties {
  readonly _doc: Properties;
  $toObject(options: undefined, json: true): Properties;
}

const sequelize: Orm<SequelizeModel> = {
  columns: (model) => model.dataValues,
  // A class field may shadow the column's getter.
  read: (model, property) =>
    Object.hasOwn(model.dataValues, property) ? model.get(property) : model[property],
  show: (model) => model.get(),
  primaryKey: (model) => (classOf(model) as { primaryKeyAttribute?: string }).primaryKeyAttribute ?? 'id',
};

const mikroOrm: Orm<MikroEntity> = {
  columns: (entity) => entity.__meta.properties,
  read: (entity, property) => entity[property],
  show: (entity, ...parameters) => entity.__helper.toObject(...parameters),
  primaryKey: (entity) => entity.__meta.primaryKeys[0] ?? 'id',
  options: (entity) => entity.__meta.properties,
};

const mongoose: Orm<MongooseDocument> = {
  columns: (document) => document._doc,
  read: (document, property) => document[property],
  show: (document) => document.$toObject(undefined, true),
  primaryKey: () => '_id',
};

/** The ORM of an entity, or of the instances of a prototype. TypeORM's entities are ordinary objects. */
export function ormOf(value: unknown): Orm | undefined {
  const prototype = typeof value === 'object' && value && classOf(value).prototype;
  if (!prototype) return undefined;
  if ('getDataValue' in prototype && 'sequelize' in prototype) return sequelize;
  if ('__factory' in prototype && '__helper' in prototype) return mikroOrm;
  return '$toObject' in prototype ? mongoose : undefined;
}

/** TypeORM's lazy relations. Their getters start a query, and keep its result under `__name__`. */
export function lazyRelationsOf(type: Class): string[] {
  const relations: { target: Class; propertyName: string; isLazy: boolean }[] =
    Reflect.get(globalThis, 'typeormMetadataArgsStorage')?.relations ?? [];
  const isOwn = (target: Class): boolean =>
    typeof target === 'function' && (target === type || type.prototype instanceof target);
  const names = relations
    .filter((each) => each.isLazy && isOwn(each.target))
    .map((each) => each.propertyName);
  for (
    let prototype = type.prototype;
    prototype && prototype !== Object.prototype;
    prototype = Object.getPrototypeOf(prototype)
  ) {
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      // A getter in a class's body is named "get team".
      if (get?.name === 'get' && /Promise\.resolve\(this\[/.test(`${get}`)) names.push(name);
    }
  }
  return names;
}

/** Whether an own property of an instance is its ORM's bookkeeping, which is neither written nor read. */
export function isOrmInternal(property: string, instance: object): boolean {
  if (!/^([_$]|(dataValues|isNewRecord|uniqno)$)/.test(property) || !Object.hasOwn(instance, property))
    return false;
  const orm = ormOf(instance);
  if (orm && orm !== mikroOrm) return true;
  const relation = /^__(?:has_|promise_)?(.+)__$/.exec(property)?.[1];
  return relation !== undefined && relation in instance;
}

/** MikroORM's `Collection` or `Reference`. */
interface Container {
  isInitialized(): boolean;
  getItems?(): unknown[];
  unwrap?(): unknown;
}

/** It takes a prototype too. */
export function isContainer(value: unknown): value is Container {
  return (
    typeof value === 'object' &&
    typeof (value as Container | null)?.isInitialized === 'function' &&
    '$' in (value as object)
  );
}

/**
 * What an ORM's container holds, and any other value as it is. A collection that is not loaded gives `undefined`,
 * and such a reference an entity with only its key.
 */
export function unwrapRelation(value: unknown): unknown {
  if (value instanceof Map) return '$isMongooseMap' in value ? Object.fromEntries(value) : value;
  if (!isContainer(value)) return value;
  if (value.getItems) return value.isInitialized() ? value.getItems() : undefined;
  return value.unwrap ? value.unwrap() : value;
}

export const isUnloaded = (value: unknown): boolean =>
  isContainer(value) && unwrapRelation(value) === undefined;
