// `JSON.stringify` and `console.log` know nothing of decorators, so a class with a hidden field tells them itself.

import { DefinitionError } from '../issues/errors.js';
import { type Class, classOf, GUARD, type Properties } from '../json/values.js';
import { ormOfValue } from '../orms/hook.js';
import { type FieldFacts } from './facts.js';
import { ancestry, type Entry, entriesByProperty, lineage, ownLineage, registry } from './registry.js';

export function hidesByDefault({ facts, profiles, except }: Entry<FieldFacts>): boolean {
  return !!(facts.omit || facts.writeOnly) && profiles.includes('default') && !except.includes('default');
}

export function hiddenProperties(type: Class): string[] {
  const all = [...entriesByProperty(lineage(type))];
  return all.filter(([, entries]) => entries.some(hidesByDefault)).map(([property]) => property);
}

/** A `toJSON` that left the field out would lose it from JSON columns, stored logins and caches, so this one refuses. */
function toJSON(this: Properties, ...parameters: unknown[]): unknown {
  // An ORM may copy this method over its own, or install its own only where it finds none.
  const byOrm = ormOfValue(this)?.toJSON;
  if (byOrm) return byOrm(this, ...parameters);

  const type = classOf(this);
  const hidden = hiddenProperties(type).map((property) => `${type.name}.${property}`);
  if (!hidden.length) return this;
  throw new DefinitionError(
    `JSON.stringify would reveal the hidden ${hidden.join(', ')}. Send it with serializer.toJSON(x); store it whole with structuredClone(x) or columnTransformer; or give the class a toJSON of its own`,
  );
}
// MobX would wrap a method that is no action yet, and the mark would be lost.
Object.assign(toJSON, { [GUARD]: true, isMobxAction: true });

/** Gives a class the two methods, where it has none of its own or inherited. */
let guardLogs: ((prototype: Properties) => void) | undefined;

export function installLogGuard(install: typeof guardLogs): void {
  guardLogs = install;
}

/** Keeps a class's hidden fields out of `JSON.stringify` and of logs, unless it sees to those itself. */
export function guard({ prototype }: Class): void {
  if (!('toJSON' in prototype))
    Reflect.defineProperty(prototype, 'toJSON', { value: toJSON, configurable: true, writable: true });
  guardLogs?.(prototype);
}

const TRACE = 'tagwire.trace';

/** A standard decorator gets no class, so the guard waits for the first instance. */
export function guardOnFirstInstance(context: ClassMemberDecoratorContext): void {
  let owner: Class | undefined;
  context.addInitializer(function (this: unknown) {
    if (!owner) {
      const type = classOf(this as object);
      owner = ancestry(type).find((each) => each[Symbol.metadata] === context.metadata) ?? type;
      guard(owner);
    }
    // A mixin copies the properties of an instance, and this one with them.
    if (registry.probing) Reflect.defineProperty(this as object, Symbol(TRACE), { value: owner });
  });
}

/** The classes with hidden fields whose properties were copied to a probed instance, and whose decorators were not. */
export function unseenMixins(type: Class, instance: object): Class[] {
  const traces = Object.getOwnPropertySymbols(instance).filter(({ description }) => description === TRACE);
  const isSeen = (mixin: Class): boolean => {
    const seen = ownLineage(type).map(({ fields }) => fields);
    return ownLineage(mixin).every(({ fields }) => seen.includes(fields));
  };
  return [...new Set(traces.map((trace) => Reflect.get(instance, trace)))].filter((mixin) => !isSeen(mixin));
}
