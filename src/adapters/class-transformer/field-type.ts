// The type of a field under `@Type`, which names the class of an item and leaves the collection to the data.
import type { TypeHelpOptions, TypeMetadata } from 'class-transformer';
import {
  type Class,
  DefinitionError,
  deriveKind,
  type JsonSchema,
  type Kind,
  recordedClass,
  type SchemaContext,
  type Site,
  type Type,
  type TypeOf,
  t,
  type View,
} from '../../index.js';
import { isPlain, unwrapRelation } from '../../internal.js';
import { CONVERSIONS } from './conversions.js';
import { discriminatedKind } from './discriminator.js';
import { isWalked, itemKind } from './item.js';
import { refusingRecords } from './records.js';

/** What a field with `@Type` is like. */
export interface Typed {
  readonly metadata: TypeMetadata;
  /** The value that the property starts with. */
  readonly initial: unknown;
  /** Whether a `@Transform` takes the value, or gave it, so that it may be of any shape. */
  readonly transformed: boolean;
  /** Whether a scalar may stand in the place of an instance. */
  readonly takesScalars: boolean;
}

const made = (kindAt: (site: Site) => Kind): TypeOf<unknown> => ({ kindAt });

/** The class that `@Type` names, or `'by data'` if its function looks at the data. */
function namedClass({ typeFunction, reflectedType }: TypeMetadata): Class | 'by data' | undefined {
  let looked = false;
  const help = new Proxy({} as TypeHelpOptions, {
    get() {
      looked = true;
      throw new DefinitionError('there is no data yet');
    },
  });
  try {
    const type = (typeFunction ? typeFunction(help) : recordedClass(reflectedType)) as Class | undefined;
    if (!looked) return ([Array, Set, Map] as unknown[]).includes(type) ? Object : type;
  } catch (error) {
    if (!looked) throw error;
  }
  return 'by data';
}

/** Whether `@Type` stands for instances, and not for a conversion or for anything at all. */
export function namesInstances(metadata: TypeMetadata): boolean {
  const type = namedClass(metadata);
  const isClass = typeof type === 'function' && (type as unknown) !== Object && !CONVERSIONS.has(type);
  return isClass || !!metadata.options?.discriminator;
}

function oneKind({ metadata }: Typed, view: View, site: Site): Kind {
  const type = namedClass(metadata);
  if (type === 'by data') {
    const remedy =
      'its @Type looks at the data; give it a discriminator, or use t.union or t.generic in @Field';
    site.unreadable(remedy);
    const { runtimeKind } = site;
    return deriveKind(runtimeKind, {
      encode: (value, run) => (isPlain(value) ? run.fail('type', remedy) : runtimeKind.encode(value, run)),
    });
  }
  const { discriminator } = metadata.options ?? {};
  if (discriminator?.property && discriminator.subTypes)
    return discriminatedKind(type ?? Object, metadata.options, view, site);
  if (typeof type !== 'function')
    throw new DefinitionError('its @Type names no class; name one, as in @Type(() => Item)');
  if (type.prototype instanceof Uint8Array)
    site.unreadable(`@Type(() => ${type.name}) does not say how the bytes travel; add @Field(t.bytes())`);
  return itemKind(type, view, site);
}

/** Whether the data goes on as it came, as in class-transformer: to a `@Transform`, or to the rules that judge it. */
function passes(one: Kind, { transformed, takesScalars }: Typed, data: unknown): boolean {
  if (data === null) return transformed;
  if (one.wire !== 'object') return false;
  return transformed ? !isWalked(data) : takesScalars && typeof data !== 'object';
}

/** The schema of one value, and of the scalars that may stand for it. */
function choicesOf(one: Kind, { takesScalars }: Typed, context: SchemaContext): JsonSchema[] {
  const scalars = takesScalars && one.wire === 'object' ? ['string', 'number', 'boolean'] : [];
  return [one.schema(context), ...scalars.map((type) => ({ type }))];
}

/** One value, `null`, or an array of those to any depth. `shown` is what it goes by. */
function nestingKind(
  one: Kind,
  typed: Typed,
  view: View,
  site: Site,
  shown: (list: Kind) => Partial<Kind>,
): Kind {
  const item = deriveKind(one, {
    decode(data, run) {
      if (Array.isArray(data)) return list.decode(data, run);
      return passes(one, typed, data) ? data : one.decode(data, run);
    },
    encode(given, run) {
      const value = unwrapRelation(given);
      if (Array.isArray(value)) return list.encode(value, run);
      if (value instanceof Set) return list.encode([...value], run);
      if (value instanceof Map) return map.encode(value, run);
      return value === null || value === undefined ? null : one.encode(value, run);
    },
    merge: (current, data, run, undo) =>
      one.merge && isWalked(data) && !Array.isArray(current)
        ? one.merge(current, data, run, undo)
        : item.decode(data, run),
    schema(context) {
      const anyOf = choicesOf(one, typed, context);
      return anyOf.length > 1 ? { anyOf } : (anyOf[0] as JsonSchema);
    },
  });
  // The field's decorators have had their say on `one`, and would not know what to make of this.
  const opaque = made(() => ({ ...item, name: 'one-or-many', wire: 'any' }));
  // A query has no nested arrays, and must see the items' kind to drop the empty ones.
  const list = site.resolve([view.medium === 'query' ? made(() => one) : opaque]);
  const map = site.resolve(
    t.map(
      made((keys) => keys.runtimeKind),
      opaque,
    ),
  );
  return { ...item, ...shown(list) };
}

function shapeOf({ metadata, initial, takesScalars }: Typed): unknown {
  const recorded = recordedClass(metadata.reflectedType);
  if (recorded && recorded !== Object && recorded !== Promise) return recorded;
  const isTelling = typeof initial === 'object' ? initial !== null : initial !== undefined && !takesScalars;
  return isTelling ? Object(initial).constructor : undefined;
}

const mayBeRecord = (typed: Typed): boolean =>
  (shapeOf(typed) ?? Object) === Object && namesInstances(typed.metadata);

function kindAt(typed: Typed, view: View, site: Site): Kind {
  const shape = shapeOf(typed);
  const isList = shape === Array || shape === Set;
  const inner = isList ? site.items : site;
  const one = oneKind(typed, view, inner);
  const item = nestingKind(one, typed, view, inner, () => ({ wire: 'any' }));
  const items = made(() => (view.medium === 'query' ? one : item));

  const { prototype = Object.prototype } = (shape ?? {}) as { prototype?: object };
  if ([Array, Set].some((collection) => prototype instanceof collection))
    site.unreadable('a subclass of Array or Set is not made; declare it with @Field(t.custom(...))');
  let declared = one;
  if (isList) declared = (shape === Set ? t.set(items) : t.array(items)).kindAt(site);
  else if (shape === Map) declared = t.map(String, items).kindAt(site);
  else if (!shape) {
    declared = nestingKind(one, typed, view, site, (list) => ({
      name: 'one-or-many',
      label: `${one.label} | ${list.label}`,
      wire: 'any',
      schema: (context) => ({ anyOf: [...choicesOf(one, typed, context), list.schema(context)] }),
    }));
  }
  if (!site.reading)
    return deriveKind(declared, { encode: item.encode, ...(typed.transformed && { schema: () => ({}) }) });
  const guarded = (kind: Kind): Kind => (mayBeRecord(typed) ? refusingRecords(kind, one) : kind);
  if (!typed.transformed) return guarded(declared);
  const fits = isList ? Array.isArray : shape === Map ? isPlain : () => false;
  return guarded(
    deriveKind(item, {
      label: declared.label,
      decode: (data, run) => (fits(data) ? declared : item).decode(data, run),
      schema: () => ({}),
    }),
  );
}

/** The type that reads and writes as `@Type` does. */
export function typeFor(typed: Typed, view: View): Type {
  return made((site) => kindAt(typed, view, site));
}

function emptied(value: unknown): unknown {
  if (Array.isArray(value) || value instanceof Set) return [...value].map(emptied);
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, emptied(item)]));
  return isPlain(value) ? {} : value;
}

/** Under `'excludeAll'`, an object that no class describes exposes nothing. */
export function withPlainEmptied(type: Type | undefined): Type {
  return made((site) => {
    const kind = type ? site.resolve(type) : site.runtimeKind;
    const described = type || !site.designType ? kind : site.resolve(site.designType);
    return deriveKind(described, {
      takesNull: true,
      encode: (value, run) => kind.encode(emptied(value), run),
    });
  });
}

function collectionOf(item: Type, shape: unknown): Type {
  if (shape === Array) return [item];
  return shape === Set ? t.set(item) : shape === Map ? t.map(String, item) : item;
}

/** The class in its collection, as `@Field` would declare it, if that says all that `@Type` does. */
export function plainTypeFor(typed: Typed): Type | undefined {
  const type = namedClass(typed.metadata);
  const shape = shapeOf(typed);
  const isClass = typeof type === 'function' && (type as unknown) !== Object && !CONVERSIONS.has(type);
  return isClass && !mayBeRecord(typed) && !typed.metadata.options?.discriminator
    ? collectionOf(type, shape)
    : undefined;
}

/** What a database holds: nothing is converted, and a column cannot be one or many. */
export function storedTypeFor(typed: Typed, isEmbedded: boolean): Type | undefined {
  const { discriminator } = typed.metadata.options ?? {};
  const members = discriminator?.subTypes.map(({ name, value }) => [name, value]);
  const type = members
    ? t.union(`${discriminator?.property}`, Object.fromEntries(members))
    : namedClass(typed.metadata);
  if (!type || type === 'by data' || (type as unknown) === Object) return undefined;
  if (isEmbedded || !mayBeRecord(typed)) return collectionOf(type, shapeOf(typed));
  return made((site) => {
    const kind = site.resolve(type);
    return refusingRecords(kind, kind, true);
  });
}
