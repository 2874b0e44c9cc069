// An entity that is written from what its `toJSON()` shows. That knows what the ORM hides, masks and has loaded, and
// where cycles end, but it makes plain objects of relations, which lose their decorators. So each of those is exchanged
// for a stand-in: a value that acts as the related entity, and is written from that object.
import { DefinitionError } from '../../core/issues/errors.js';
import { classOf, isPlain, type Properties, setOwn } from '../../core/json/values.js';
import {
  type FieldRole,
  type FieldRoles,
  type Hides,
  heldBy,
  isContainer,
  isDelegating,
  type Orm,
  ormOfValue,
  runToJson,
  unwrapRelation,
} from '../../core/orms/hook.js';

/** How one ORM keeps and shows the entities of one class. */
interface Mapping<Entity = Properties> {
  /** An object with a key for each column and relation. */
  columns(entity: Entity): Properties;
  /** A property's value, with its entities and containers as they are. */
  read(entity: Entity, property: string): unknown;
  /** What the ORM shows, even if the class has a `toJSON()` of its own. */
  toJSON(entity: Entity, ...parameters: unknown[]): Properties;
  /** A method that `toJSON` stands in for. */
  readonly skippedToJson?: unknown;
  primaryKey(): string;
  /** Whether a property is written only if it is shown, though it is the primary key or a function of the user's wants it. */
  isHidden?(property: string): boolean;
  /** Whether a key is a property, though the entity has none of that name. */
  isProperty?(key: string): boolean;
  isEntity?(entity: Entity): boolean;
  /** The property that is shown under a key. */
  propertyFor?(key: string): string;
  /** Whether a key that no decorator speaks of is written. It throws where that cannot be known. */
  shows?(entity: Entity, key: string, hides: Hides): boolean;
  /** What a declared field gets in place of what is shown, if that would not fit its type. */
  declared?(
    entity: Entity,
    property: string,
    shown: unknown,
    isNested: boolean,
    traced: () => unknown,
  ): unknown;
}

interface Original {
  readonly entity: Properties;
  /** What its parent's `toJSON()` made of it. */
  readonly shown: Properties;
  /** Set where the ORM gave only its key. */
  readonly isKeyOnly?: boolean;
}

const originals = new WeakMap<object, Original>();

const NO_ROLES: FieldRoles = new Map();

export const mappingOf = (value: unknown): Mapping | undefined =>
  (ormOfValue(value) as { mapping?: Mapping } | undefined)?.mapping;

export function defineGetter(view: Properties, property: string, get: () => unknown): void {
  Object.defineProperty(view, property, { get, enumerable: true, configurable: true });
}

export function standIn(original: Original): object {
  // Getters run on the entity itself, which has the private fields.
  const proxy = new Proxy(original.entity, { get: (entity, key) => Reflect.get(entity, key) });
  originals.set(proxy, original);
  return proxy;
}

/** What an entity's `toJSON()` gives, be it the ORM's or the user's. */
export function toJsonOf(entity: Properties): unknown {
  const mapping = mappingOf(entity) as Mapping;
  return entity.toJSON === mapping.skippedToJson ? mapping.toJSON(entity) : runToJson(entity);
}

/** The item that each of `shown` was made from. A `toJSON()` may have sorted or filtered the list. */
function sourcesOf(shown: unknown[], items: unknown[]): unknown[] {
  const key = mappingOf(items[0])?.primaryKey();
  const idOf = (item: unknown): string | undefined =>
    key && ((item as Properties | null)?.[key] ?? (item as Properties | null)?.id)?.toString();
  const byId = new Map(items.map((item) => [idOf(item), item]));
  byId.delete(undefined);
  return shown.map(
    (item, at) => byId.get(idOf(item)) ?? (shown.length === items.length ? items[at] : undefined),
  );
}

/** `shown`, with a stand-in wherever `source`, which it was made from, has an entity. `onLost` hears of an object with no source. */
function trace(shown: unknown, source: unknown, onLost: () => void): unknown {
  const held = unwrapRelation(source);
  if (shown === held) return shown;
  if (Array.isArray(shown)) {
    const sources = Array.isArray(held) ? sourcesOf(shown, held) : [];
    return shown.map((item, at) => trace(item, sources[at], onLost));
  }
  if (!isPlain(shown)) return shown;
  if (typeof held !== 'object' || held === null || Array.isArray(held)) {
    onLost();
    return shown;
  }
  const entity = held as Properties;
  const mapping = mappingOf(entity);
  if (mapping && mapping.isEntity?.(entity) !== false) return standIn({ entity, shown });
  return Object.fromEntries(
    Object.entries(shown).map(([key, item]) => [key, trace(item, entity[key], onLost)]),
  );
}

/** What a `toJSON()` has made by itself may hold a copy of a hidden field, if one of `sources` hides any, or `key`. */
function refuseCopies(entity: object, place: string, sources: object[], hides: Hides, key?: string): void {
  const source = sources.find((each) => {
    const mapping = mappingOf(each);
    if (!mapping || key === undefined) return mapping && hides(classOf(each));
    const property = mapping.propertyFor?.(key) ?? key;
    return property in mapping.columns(each as Properties) && hides(classOf(each), property);
  });
  if (!source) return;
  const [name, hider] = [entity, source]
    .map(classOf)
    .map((type) => Reflect.get(type, 'modelName') ?? type.name);
  throw new DefinitionError(
    `the toJSON() of ${name} makes ${place}, which may hold a copy of what ${hider} hides; give the class a @ReadOnly() getter for it, or @Omit() it`,
  );
}

/** `shown` is what the entity's `toJSON()` gave. What that drops stays out, and what it masks stays masked. */
function viewOf(value: Properties, shown: Properties, roles: FieldRoles, hides: Hides): Properties {
  const entity = originals.get(value)?.entity ?? value;
  const mapping = mappingOf(entity) as Mapping;
  const columns = mapping.columns(entity);
  const keys = new Map(Object.keys(shown).map((key) => [mapping.propertyFor?.(key) ?? key, key]));

  function traced(property: string, key: string): unknown {
    const item = shown[key];
    if (!isPlain(item) && !Array.isArray(item)) return item;
    return trace(item, mapping.read(entity, property), () =>
      refuseCopies(entity, `"${key}"`, heldBy(entity), hides),
    );
  }

  function undeclared(property: string, key: string): unknown {
    if (shown[key] === undefined || mapping.shows?.(entity, key, hides) === false) return undefined;
    if (!(property in columns || property in entity || mapping.isProperty?.(key))) {
      refuseCopies(entity, `"${key}"`, [entity], hides);
      // As in `{ ...rest, ...team }`.
      refuseCopies(entity, `"${key}"`, heldBy(entity), hides, key);
    }
    return traced(property, key);
  }

  function field(property: string, role: FieldRole): unknown {
    const key = keys.get(property);
    if (key === undefined && mapping.isHidden?.(property)) return undefined;
    if (key === undefined && (!Object.hasOwn(columns, property) || property === mapping.primaryKey()))
      return mapping.read(entity, property);
    if (role === 'converted') {
      // A function of the user's gets a related entity or a collection as it is.
      const source = mapping.read(entity, property);
      const isShownWhole =
        key !== undefined && typeof shown[key] === 'object' && mappingOf([source].flat()[0]);
      if (isShownWhole || isContainer(source)) return source;
    }
    if (key === undefined) return undefined;
    const asShown = (): unknown => traced(property, key);
    if (role === 'inferred' || shown[key] === null) return asShown();
    return mapping.declared?.(entity, property, shown[key], originals.has(value), asShown) ?? asShown();
  }

  const view: Properties = {};
  for (const [property, key] of keys) {
    if (roles.has(property)) continue;
    const isPlainColumn = !mapping.shows && property in columns && typeof shown[key] !== 'object';
    if (isPlainColumn) setOwn(view, key, shown[key]);
    else defineGetter(view, key, () => undeclared(property, key));
  }
  for (const [property, role] of roles)
    if (role !== 'hidden') defineGetter(view, property, () => field(property, role));
  return view;
}

function view(value: Properties, roles: FieldRoles, hides: Hides): Properties {
  const { entity = value, shown: given, isKeyOnly } = originals.get(value) ?? {};
  const shown = given ?? (isDelegating(entity) || toJsonOf(entity));
  const isUsable = isPlain(shown) && (isKeyOnly || !isDelegating(entity));
  return viewOf(value, isUsable ? shown : (mappingOf(entity) as Mapping).toJSON(entity), roles, hides);
}

function toData(value: Properties, hides: Hides): unknown {
  const { entity = value, shown = toJsonOf(entity) } = originals.get(value) ?? {};
  if (isDelegating(entity)) return shown;
  if (isPlain(shown)) return { ...viewOf(value, shown, NO_ROLES, hides) };
  return trace(shown, undefined, () => refuseCopies(entity, 'a list', heldBy(entity), hides));
}

export function entityOrm<Entity extends Properties>(
  mapping: Mapping<Entity>,
): Orm & { view: typeof view; mapping: Mapping<Entity> } {
  const values = (entity: Entity): Properties =>
    Object.fromEntries(Object.keys(mapping.columns(entity)).map((key) => [key, mapping.read(entity, key)]));
  const standsFor = (value: object): boolean => !!originals.get(value)?.isKeyOnly;
  return { mapping, view, toData, toJSON: mapping.toJSON, values, standsFor };
}
