// An entity's properties, for a class that writes it by its fields.
import { type Class, classOf, isPlain, type Properties, setOwn } from '../json/values.js';
import { holdsHidden } from './documents.js';
import { schemaClassesOf } from './schemas.js';
import { isOrmInternal, lazyRelationsOf, type Orm, ormOf, unwrapRelation } from './shapes.js';
import {
  delegating,
  originals,
  propertyFor,
  restore,
  restoreProperty,
  running,
  shownBy,
  standIn,
} from './stand-ins.js';

/**
 * What the class that is being written says of a property:
 * - `hidden`: it is not written;
 * - `inferred`: only an instance or a validation rule shows that it exists;
 * - `declared`: a decorator asks for it;
 * - `converted`: so too, and a function of the user's gets its value.
 */
export type FieldRole = 'hidden' | 'inferred' | 'declared' | 'converted';

export type FieldRoles = ReadonlyMap<string, FieldRole>;

/** The properties to write in place of an entity's own. Those of `fields` may be getters. */
export type EntityView = (entity: object, fields: FieldRoles) => Properties;

function defineGetter(view: Properties, property: string, get: () => unknown): void {
  Object.defineProperty(view, property, { get, enumerable: true, configurable: true });
}

function lazyView(relations: readonly string[]): EntityView {
  return (value, fields) => {
    const entity = value as Properties;
    const view: Properties = {};
    for (const key of Object.keys(entity)) if (!isOrmInternal(key, entity)) setOwn(view, key, entity[key]);
    for (const relation of relations) view[relation] ??= entity[`__${relation}__`];
    for (const [property, role] of fields) {
      // Only a relation that a decorator asks for is loaded.
      const loads = role === 'converted' || (role === 'declared' && view[property] === undefined);
      if (relations.includes(property) ? loads : role !== 'hidden')
        defineGetter(view, property, () => entity[property]);
    }
    return view;
  };
}

/**
 * A declared relation of MikroORM, which must be an object even where the ORM shows a key. Both sides of a relation
 * are always linked, so below the first level such a key stands alone.
 */
function declaredRelation(shown: unknown, source: unknown, isNested: boolean): unknown {
  const held = unwrapRelation(source);
  if (Array.isArray(held) && ormOf(held[0])) {
    if (Array.isArray(shown) && shown.some(isPlain)) return restore(shown, held);
    return held.map((item) => declaredRelation(undefined, item, isNested));
  }
  const orm = ormOf(held);
  if (!orm) return held;
  if (isPlain(shown)) return restore(shown, held);
  const entity = held as Properties;
  if (!isNested) return standIn({ entity, shown: shownBy(entity, orm) as Properties });
  const key = orm.primaryKey(entity);
  return standIn({ entity, shown: { [key]: entity[key] }, isKeyOnly: true });
}

function shownFor(value: object, orm: Orm): Properties {
  const original = originals.get(value);
  if (original?.isKeyOnly) return original.shown;
  const entity = original?.entity ?? (value as Properties);
  const type = classOf(entity);
  if (running.has(entity)) delegating.add(type);
  const shown = delegating.has(type) ? undefined : (original?.shown ?? shownBy(entity, orm));
  return isPlain(shown) && !delegating.has(type) ? shown : orm.show(entity);
}

function ormView(orm: Orm): EntityView {
  return (value, fields) => {
    const isNested = originals.has(value);
    const entity = originals.get(value)?.entity ?? (value as Properties);
    const columns = orm.columns(entity);
    const options = orm.options?.(entity);
    const shown: Properties = {};
    const view: Properties = {};
    for (const [key, item] of Object.entries(shownFor(value, orm))) {
      const property = propertyFor(key, entity, orm);
      // Under a key of its own making, a `toJSON()` may have put what a decorator hides.
      if (!(property in columns || property in entity)) continue;
      setOwn(shown, property, item);
      if (!fields.has(property)) setOwn(view, key, restoreProperty(item, key, entity, orm));
    }
    // MikroORM's entities are the user's own objects, which may hold more than is mapped.
    for (const key of options ? Object.keys(entity) : [])
      if (!(key in columns)) setOwn(view, key, entity[key]);

    function read(property: string, role: FieldRole): unknown {
      const isShown = Object.hasOwn(shown, property);
      if (role === 'inferred' && isShown) return restoreProperty(shown[property], property, entity, orm);
      const isDropped = !isShown && Object.hasOwn(columns, property) && property !== orm.primaryKey(entity);
      if (options?.[property]?.hidden || (isDropped && role !== 'converted')) return undefined;
      const source = orm.read(entity, property);
      return options && role !== 'converted' ? declaredRelation(shown[property], source, isNested) : source;
    }
    for (const [property, role] of fields) {
      if (role !== 'hidden') defineGetter(view, property, () => read(property, role));
    }
    return view;
  };
}

/** A Mongoose document with the decorators of its schema's classes, which never show what its `toJSON()` drops or masks. */
function documentView(orm: Orm, classes: readonly Class[]): EntityView {
  return (value, fields) => {
    const entity = originals.get(value)?.entity ?? (value as Properties);
    const columns = orm.columns(entity);
    const shown = shownFor(value, orm);
    const hidden = [...fields.keys()].filter((property) => fields.get(property) === 'hidden');
    const view: Properties = {};
    for (const [key, item] of Object.entries(shown)) {
      const isCopy = !(key in columns || key === 'id') && holdsHidden(item, hidden, columns, shown);
      if (isCopy || hidden.includes(key)) continue;
      const held = fields.has(key) && item && entity[key];
      setOwn(view, key, held instanceof Map ? held : restoreProperty(item, key, entity, orm));
    }
    for (const [property, role] of fields) {
      if (role === 'hidden' || property in shown || property in columns) continue;
      // A document has no getter of a class that was not loaded.
      const owner = classes.findLast(({ prototype }) => property in prototype)?.prototype;
      defineGetter(view, property, () =>
        Reflect.get(property in entity ? entity : (owner ?? entity), property, entity),
      );
    }
    return view;
  };
}

/** How the instances of a class are seen, if an ORM has a hand in them. */
export function entityView(type: Class): EntityView | undefined {
  const orm = ormOf(type.prototype);
  const classes = schemaClassesOf(type);
  if (orm) return classes.length ? documentView(orm, classes) : ormView(orm);
  const relations = lazyRelationsOf(type);
  return relations.length ? lazyView(relations) : undefined;
}

const views = new WeakMap<Class, EntityView | undefined>();

/** `entityView` of a value's class. MikroORM marks a class only when it starts, which may be after its first use. */
export function viewOf(value: Properties): EntityView | undefined {
  const type = classOf(value);
  if (type === Object) return undefined;
  const known = views.get(type);
  if (known || (views.has(type) && value.__factory === undefined)) return known;
  return views.set(type, entityView(type)).get(type);
}
