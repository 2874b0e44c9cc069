// The properties that an ORM fills, which therefore need no decorator of ours to be written.
import { type Class, classOf, type Properties } from '../json/values.js';
import { schemaClassesOf } from './schemas.js';
import { ormOf } from './shapes.js';
import { originals } from './stand-ins.js';

interface TypeormProperty {
  readonly target: unknown;
  readonly propertyName: string;
}

interface Globals {
  readonly MongoTypeMetadataStorage?: { properties: { target: Class; propertyKey: string }[] };
  readonly typeormMetadataArgsStorage?: Record<string, readonly TypeormProperty[] | undefined>;
  readonly 'mikro-orm-metadata'?: Record<string, { className?: string; properties?: Properties }>;
}

const TYPEORM_TABLES = ['columns', 'relations', 'embeddeds', 'relationIds', 'relationCounts'];

function classesOf(type: Class): Class[] {
  return type?.prototype ? [type, ...classesOf(Object.getPrototypeOf(type))] : [];
}

/** The properties that have an ORM's decorator, or that an ORM which has started maps. */
export function mappedProperties(type: Class): string[] {
  const { typeormMetadataArgsStorage: typeorm, 'mikro-orm-metadata': mikroOrm } = globalThis as Globals;
  const classes = classesOf(type);
  const names = classes.map(({ name }) => name);
  const sequelize = type as { rawAttributes?: Properties; associations?: Properties };
  const tables = [
    ...Object.values(mikroOrm ?? {}).map((meta) => names.includes(`${meta.className}`) && meta.properties),
    ...(ormOf(type.prototype)
      ? [type.prototype.__meta?.properties, sequelize.rawAttributes, sequelize.associations]
      : []),
  ];
  const props = (globalThis as Globals).MongoTypeMetadataStorage?.properties ?? [];
  const columns = TYPEORM_TABLES.flatMap((table) => typeorm?.[table] ?? []);
  return [
    ...columns
      .filter(({ target }) => classes.includes(target as Class))
      .map(({ propertyName }) => propertyName),
    ...props.filter(({ target }) => classes.includes(target)).map(({ propertyKey }) => propertyKey),
    ...tables.flatMap((table) => Object.keys(table || {})),
  ];
}

/** Whether a key of an entity's view comes from its ORM, and not from the program's own assignment. */
export function isShownByOrm(entity: Properties, key: string): boolean {
  const orm = ormOf(entity);
  if (!orm?.options) return !!orm;
  return key in orm.columns(entity) || !Object.hasOwn(entity, key);
}

/** Whether an entity may lack fields of a class as its instances may: it is that class's document, or only a key. */
export function standsFor(entity: Properties, type: Class): boolean {
  const isWithin = (each: Class): boolean => each === type || each.prototype instanceof type;
  return !!originals.get(entity)?.isKeyOnly || schemaClassesOf(classOf(entity)).some(isWithin);
}
