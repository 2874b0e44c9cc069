import 'reflect-metadata/lite';
import { type Class } from '../json/values.js';
import { isOrmSetter, ormOf } from '../orms/hook.js';
import { designType } from './design-type.js';
import { type ClassFacts, type FieldFacts } from './facts.js';

/** What one decorator said, and in which profiles. */
export interface Entry<Facts> {
  readonly decorator: string;
  readonly profiles: readonly string[];
  readonly except: readonly string[];
  readonly facts: Facts;
  /** The decorators that ran before it on the same declaration, which it must not contradict. */
  beside?: readonly Entry<FieldFacts>[];
}

/** What the decorators of one class said, apart from those of its ancestors. */
export interface Declarations {
  readonly fields: Map<string, Entry<FieldFacts>[]>;
  readonly own: Entry<ClassFacts>[];
}

interface Registry {
  /** By class, or by the metadata object that standard decorators get in its place. */
  readonly classes: WeakMap<object, Declarations>;
  /** Every profile that a decorator names. */
  readonly profiles: Set<string>;
  /** Every name that some serializer has given to a storage profile. */
  readonly storageProfiles: Set<string>;
  /** The classes with `@Subtype`, by each of their ancestors. */
  subtypes: WeakMap<Class, Set<Class>>;
  /** The classes whose fields were copied, by the class that got them. */
  sources: WeakMap<Class, Set<Class>>;
  /** The keys of `classes`, among which an ORM's adapter looks for its own. */
  owners: { deref(): object | undefined }[];
  /** How many decorators have been recorded. */
  decorated: number;
  /** The classes that some model stands on. */
  readonly planned: WeakSet<object>;
  /** Goes up when such a class is decorated further, which makes every model stale. */
  revision: number;
  /** Above zero while an instance is being made only to be looked at. */
  probing: number;
  /** The optional parts of the core that some copy of the package has installed. */
  readonly extensions: object;
}

// Standard decorators get a metadata object only where this symbol exists.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

const KEY = Symbol.for('tagwire.registry');
const holder = globalThis as { [KEY]?: Registry };
holder[KEY] ??= {
  classes: new WeakMap(),
  profiles: new Set(['default']),
  storageProfiles: new Set(),
  subtypes: new WeakMap(),
  sources: new WeakMap(),
  owners: [],
  decorated: 0,
  planned: new WeakSet(),
  revision: 0,
  probing: 0,
  extensions: {},
};

/** It is global, so that a second copy of this package cannot overlook an `@Omit` that the first recorded. */
export const registry: Registry = holder[KEY];

/** Mixins copy a prototype's methods and keep no link to its class. A method whose name starts so is that link. */
const MARK = 'tagwire:';

/** The decorated classes whose methods were copied to an object. */
export function markedClasses(methods: object): Class[] {
  const marks = Object.getOwnPropertyNames(methods).filter((name) => name.startsWith(MARK));
  // An ORM may wrap each method, to give nothing when it is called on the prototype.
  return marks.map((name) => Reflect.get(methods, name).call(undefined));
}

const mixinsOf = (type: Class): Class[] => markedClasses(type.prototype).filter((mixin) => mixin !== type);

/** Records a decorator of a field, or with no `property` of the class itself. */
export function record(
  owner: object,
  property: string | undefined,
  entry: Entry<FieldFacts | ClassFacts>,
): void {
  if (registry.planned.has(owner)) registry.revision++;
  registry.decorated++;
  if (!registry.classes.has(owner)) {
    // Cloudflare's runtime has no WeakRef under a compatibility date before May 2025.
    registry.owners.push(globalThis.WeakRef ? new WeakRef(owner) : { deref: () => owner });
    const mark = { value: () => owner, configurable: true, writable: true };
    if (typeof owner === 'function') Reflect.defineProperty(owner.prototype, MARK + registry.decorated, mark);
  }
  // Classes that are made at run time must not pile up.
  if (!(registry.decorated % 4096)) registry.owners = registry.owners.filter((each) => each.deref());
  const declarations: Declarations = registry.classes.get(owner) ?? { fields: new Map(), own: [] };
  registry.classes.set(owner, declarations);
  if (property === undefined) declarations.own.push(entry as Entry<ClassFacts>);
  else declarations.fields.set(property, declarations.fields.get(property)?.concat(entry) ?? [entry]);
  for (const name of entry.profiles) registry.profiles.add(name);
  for (const name of entry.except) registry.profiles.add(name);
}

/** Notes that `other` belongs to a class, as one of its subtypes or sources. */
export function relate(relation: 'subtypes' | 'sources', type: Class, other: Class): void {
  if (registry.planned.has(type)) registry.revision++;
  registry[relation].set(type, (registry[relation].get(type) ?? new Set<Class>()).add(other));
}

/** A class and its ancestors, base class first. It goes by prototypes, which are all that some libraries link. */
export function ancestry(type: Class): Class[] {
  if (typeof type !== 'function' || !type.prototype) return [];
  const inherited = Object.getPrototypeOf(type.prototype);
  const parent = inherited && Object.getPrototypeOf(inherited) && inherited.constructor;
  return [...ancestry(parent && parent !== type ? parent : Object.getPrototypeOf(type)), type];
}

export type Owned = Declarations & { readonly owner: Class };

function declarationsAt(key: object | null | undefined, owner: Class): Owned[] {
  const declarations = key && registry.classes.get(key);
  return declarations ? [{ fields: declarations.fields, own: declarations.own, owner }] : [];
}

function declarationsOf(owner: Class): Owned[] {
  const metadata = Object.hasOwn(owner, Symbol.metadata) ? owner[Symbol.metadata] : undefined;
  return [...declarationsAt(metadata, owner), ...declarationsAt(owner, owner)];
}

/** What a class takes from one that is not its ancestor: not its place in a hierarchy, nor its constructor. */
function borrowed({ fields, own, owner }: Owned): Owned {
  const kept = own.map(({ facts: { tag, subtype, construct, ...facts }, ...entry }) => ({ ...entry, facts }));
  return { fields, own: kept, owner };
}

/** Each class's declarations once, where they first stand. */
function distinct(all: readonly Owned[]): Owned[] {
  return all.filter(({ fields }, index) => all.findIndex((other) => other.fields === fields) === index);
}

/** What an ORM's model gets from the classes that its schema was made from. */
function borrowedBy(type: Class): Owned[] {
  const schema = ormOf(type)?.schema;
  if (!schema) return [];
  const typed = schema.plainProperties.filter((key) => hasDecorators(designType(type, key) as Class));
  const all = schema.classes.flatMap(ownLineage).map(borrowed);
  if (typed.length) all.unshift({ fields: new Map(typed.map((key) => [key, []])), own: [], owner: type });
  return all;
}

/** The declarations of a class, its ancestors and its mixins, base class first. A later decorator makes models stale. */
export function ownLineage(type: Class): Owned[] {
  const all: Owned[] = [];
  for (const owner of ancestry(type)) {
    registry.planned.add(owner);
    for (const mixin of mixinsOf(owner)) all.push(...ownLineage(mixin).map(borrowed));
    all.push(...declarationsOf(owner));
  }
  // Standard decorators cannot mark a prototype, but a mixin's metadata is copied with its static members.
  for (let metadata = type?.[Symbol.metadata]; metadata; metadata = Object.getPrototypeOf(metadata)) {
    const [own] = declarationsAt(metadata, type);
    if (own && !all.some(({ fields }) => fields === own.fields)) all.unshift(borrowed(own));
  }
  return all.length > 1 ? distinct(all) : all;
}

/** `ownLineage`, after what an ORM's model borrows. */
export function lineage(type: Class): Owned[] {
  const lent = borrowedBy(type);
  return lent.length ? distinct([...lent, ...ownLineage(type)]) : ownLineage(type);
}

/** The class that the compiler recorded for a property, in the class itself or in a mixin. */
export function mixedDesignType(type: Class, property: string): unknown {
  return (
    designType(type, property) ??
    ancestry(type)
      .flatMap(mixinsOf)
      .map((mixin) => mixedDesignType(mixin, property))
      .findLast(Boolean)
  );
}

/** A subclass's decorator with exceptions takes the place of its parent's like it. */
const replaces = ({ except, decorator, profiles }: Entry<unknown>, old: Entry<unknown>): boolean =>
  except.length > 0 && decorator === old.decorator && `${profiles}` === `${old.profiles}`;

/** The decorators of each property, inherited ones first. */
export function entriesByProperty(classes: readonly Declarations[]): Declarations['fields'] {
  if (classes.length === 1) return (classes[0] as Declarations).fields;
  const decorated = new Map<string, Entry<FieldFacts>[]>();
  for (const { fields } of classes) {
    for (const [property, own] of fields) {
      const inherited = decorated.get(property)?.filter((old) => !own.some((entry) => replaces(entry, old)));
      decorated.set(property, inherited ? [...inherited, ...own] : own);
    }
  }
  return decorated;
}

/** Whether a class or an ancestor has a decorator of ours, on itself or on a field. */
export function hasDecorators(type: Class): boolean {
  return ancestry(type).some((owner) => declarationsOf(owner).length > 0);
}

/** A class may hand its arguments on to an ancestor or a mixin. Those of the platform, such as `Error`, need none. */
export function takesParameters(type: Class): boolean {
  const takes = (each: Class): boolean => each.length > 0 && Reflect.get(globalThis, each.name) !== each;
  return ancestry(type).some((each) => takes(each) || mixinsOf(each).some(takes));
}

/** The properties that have a decorator of ours, inherited ones first. */
export function decoratedProperties(type: Class): string[] {
  return [...new Set(ownLineage(type).flatMap(({ fields }) => [...fields.keys()]))];
}

/** The getter and setter that instances inherit for a property, if any. */
export function accessorOf(type: Class, property: string): PropertyDescriptor | undefined {
  for (let prototype = type.prototype; prototype && prototype !== Object.prototype; ) {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, property);
    // A setter alone may be an ORM's, which only waits for the property's first value.
    if (descriptor)
      return descriptor.get || (descriptor.set && !isOrmSetter(prototype, property)) ? descriptor : undefined;
    prototype = Object.getPrototypeOf(prototype);
  }
  return undefined;
}
