import 'reflect-metadata';
import type { Class } from '../json/values.js';
import type { ClassFacts, FieldFacts } from './facts.js';

/** What one decorator said, and in which profiles. */
export interface Entry<Facts> {
  readonly decorator: string;
  readonly profiles: readonly string[];
  readonly except: readonly string[];
  readonly facts: Facts;
  /** Reported with the class's other mistakes, when it is planned. */
  mistake?: string;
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
  /** The classes that some plan stands on. */
  readonly planned: WeakSet<object>;
  /** Goes up when such a class is decorated further, which makes every plan stale. */
  revision: number;
}

// Standard decorators get a metadata object only where this symbol exists.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

const KEY = Symbol.for('tagwire.registry');
const holder = globalThis as { [KEY]?: Registry };
holder[KEY] ??= {
  classes: new WeakMap(),
  profiles: new Set(['default']),
  planned: new WeakSet(),
  revision: 0,
};

/** It is global, so that a second copy of this package cannot overlook an `@Omit` that the first recorded. */
export const registry: Registry = holder[KEY];

/** An entry as a decorator with no `profile` would make it. */
export function inDefault(decorator: string, facts: FieldFacts): Entry<FieldFacts> {
  return { decorator, profiles: ['default'], except: [], facts };
}

/** Records a decorator of a field, or with no `property` of the class itself. */
export function record(
  owner: object,
  property: string | undefined,
  entry: Entry<FieldFacts | ClassFacts>,
): void {
  if (registry.planned.has(owner)) registry.revision++;
  const declarations: Declarations = registry.classes.get(owner) ?? { fields: new Map(), own: [] };
  registry.classes.set(owner, declarations);
  if (property === undefined) declarations.own.push(entry as Entry<ClassFacts>);
  else declarations.fields.set(property, declarations.fields.get(property)?.concat(entry) ?? [entry]);
  for (const name of entry.profiles.concat(entry.except)) registry.profiles.add(name);
}

/** The declarations of a class and its ancestors, base class first. */
export function lineage(type: Class): (Declarations & { owner: Class })[] {
  const found: (Declarations & { owner: Class })[] = [];
  for (
    let owner = type;
    typeof owner === 'function' && owner.prototype;
    owner = Object.getPrototypeOf(owner)
  ) {
    const metadata = Object.hasOwn(owner, Symbol.metadata) ? owner[Symbol.metadata] : undefined;
    for (const key of [owner, metadata]) {
      const declarations = key && registry.classes.get(key);
      if (declarations) found.unshift({ ...declarations, owner });
    }
    registry.planned.add(owner);
  }
  return found;
}

/** The getter and setter that instances inherit for a property, if any. */
export function accessorOf(type: Class, property: string): PropertyDescriptor | undefined {
  for (let prototype = type.prototype; prototype && prototype !== Object.prototype; ) {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, property);
    if (descriptor) return descriptor.get || descriptor.set ? descriptor : undefined;
    prototype = Object.getPrototypeOf(prototype);
  }
  return undefined;
}
