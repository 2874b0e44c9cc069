// MikroORM's entities are the user's own objects, to whose prototypes it adds its helpers when it starts.
import { ancestry } from '../../core/declare/registry.js';
import { type Class, isPlain, type Properties, setOwn } from '../../core/json/values.js';
import { type Orm, unwrapRelation } from '../../core/orms/hook.js';
import { entityOrm, mappingOf, standIn, toJsonOf } from './entity.js';

export const START_MARK = '__factory';

interface Property {
  readonly name: string;
  readonly hidden?: boolean;
  readonly serializedName?: string;
  readonly serializer?: unknown;
  readonly customType?: { toJSON(value: unknown, platform: unknown): unknown };
}

interface Metadata {
  readonly className?: string;
  readonly path?: string;
  readonly properties: Record<string, Property>;
  readonly primaryKeys: string[];
}

interface Entity extends Properties {
  readonly __helper: { toObject(...parameters: unknown[]): Properties; getPrimaryKey(): unknown };
}

/** A `Collection`, or a `Reference`, which holds an entity with only its key until it is loaded. */
interface Container extends Properties {
  isInitialized(): boolean;
  getItems?(): unknown[];
  unwrap(): unknown;
}

export const isMikroContainer = (value: object): boolean =>
  typeof (value as Container).isInitialized === 'function' && '$' in value;

/** Below ES2022 no class field shadows the setter that the ORM puts on the prototype for each column. */
export const isMikroSetter = (prototype: { __meta?: Metadata }, property: string): boolean =>
  !!prototype.__meta?.properties?.[property];

export function unwrapMikro(container: Container): unknown {
  if (!container.getItems) return container.unwrap();
  return container.isInitialized() ? container.getItems() : undefined;
}

/** Until the ORM starts, it knows a class by its name and its file's path, which the decorators leave on the class. */
function beforeStart(type: Class): Orm | undefined {
  const all = Object.values<Metadata>(Reflect.get(globalThis, 'mikro-orm-metadata') ?? {});
  const isOf = (owner: Class, { className, path }: Metadata): boolean =>
    className === owner.name &&
    Reflect.ownKeys(owner).some((key) => Object.getOwnPropertyDescriptor(owner, key)?.value === path);
  const own = ancestry(type).flatMap((owner) => all.filter((meta) => isOf(owner, meta)));
  return own.length ? { fills: (property) => own.some((meta) => property in meta.properties) } : undefined;
}

/**
 * A declared relation must be an object even where the ORM shows a key. Both sides of a relation are always linked, so
 * below the first level such a key stands alone.
 */
function inPlaceOfKey(shown: unknown, related: Entity[], isNested: boolean, position = 0): unknown {
  const hasKey = (each?: Entity): boolean => `${each?.__helper.getPrimaryKey()}` === `${shown}`;
  const entity = hasKey(related[position]) ? related[position] : related.find(hasKey);
  if (!entity) return shown;
  if (!isNested) return standIn({ entity, shown: toJsonOf(entity) as Properties });
  const key = mappingOf(entity)?.primaryKey() as string;
  return standIn({ entity, shown: { [key]: entity[key] }, isKeyOnly: true });
}

function afterStart({ properties, primaryKeys }: Metadata): Orm {
  const renamed = new Map(
    Object.values(properties).map(({ serializedName, name }) => [serializedName, name]),
  );
  const orm = entityOrm<Entity>({
    columns: () => properties,
    read: (entity, property) => entity[property],
    toJSON: (entity, ...parameters) => entity.__helper.toObject(...parameters),
    primaryKey: () => primaryKeys[0] ?? 'id',
    isHidden: (property) => !!properties[property]?.hidden,
    propertyFor(key) {
      const own = properties[key];
      return own && !own.hidden && !own.serializedName ? key : (renamed.get(key) ?? key);
    },
    declared(entity, property, shown, isNested) {
      const { serializer, customType } = properties[property] ?? {};
      if (serializer) return undefined;
      const value = unwrapRelation(entity[property]);
      const related = [value].flat() as Entity[];
      if (!mappingOf(related[0])) {
        // A custom type, such as a bigint's, has a JSON form of its own, where the field's type needs the value.
        const data = customType?.toJSON(value, entity.__platform);
        return data === shown || (isPlain(data) && isPlain(shown)) ? value : undefined;
      }
      if ([shown].flat().some(isPlain)) return undefined;
      return Array.isArray(shown)
        ? shown.map((key, position) => inPlaceOfKey(key, related, isNested, position))
        : inPlaceOfKey(shown, related, isNested);
    },
  });
  return {
    ...orm,
    fills: (property, entity) => property in properties || (!!entity && !Object.hasOwn(entity, property)),
    view(entity, roles, hides) {
      const view = orm.view(entity, roles, hides);
      // An entity may hold more than is mapped.
      for (const key of Object.keys(entity))
        if (!(key in properties || key in view)) setOwn(view, key, entity[key]);
      return view;
    },
  };
}

export function mikroOrm(type: Class): Orm | undefined {
  const { prototype } = type;
  return START_MARK in prototype && '__helper' in prototype
    ? afterStart(prototype.__meta)
    : beforeStart(type);
}
