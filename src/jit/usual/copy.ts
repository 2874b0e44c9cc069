// Copying the usual objects: arrays, dates, and objects that hold nothing but ordinary properties.

import { hasDecorators } from '../../core/declare/registry.js';
import { type Class, isSmallIndex, type Properties } from '../../core/json/values.js';
import { type Copier, type Copying } from '../../core/resolve/extensions.js';
import { probe } from '../../core/resolve/probe.js';
import { type Resolving } from '../../core/resolve/records.js';
import { privateGetters } from '../../features/clone/private-state.js';
import { takesShortcuts } from './allowed.js';

/** How to make the instances of one class. */
interface Recipe {
  readonly type: Class;
  /** What its constructor takes. */
  readonly parameters: readonly string[];
  /** The keys of its first copy, or `null` if those are not all ordinary. */
  keys?: readonly string[] | null;
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

const holdsData = (value: object, key: string): boolean =>
  Object.getOwnPropertyDescriptor(value, key)?.writable !== undefined;

/** Whether an object has no property but the `count` that `for…in` has shown. */
const hasNoMore = (value: object, count: number): boolean =>
  Object.getOwnPropertyNames(value).length === count && Object.getOwnPropertySymbols(value).length === 0;

/** Whether all of an object's properties are enumerable and hold data. */
function isOrdinary(value: Properties): boolean {
  let count = 0;
  for (const key in value) {
    if (!holdsData(value, key) || (count === 0 && isSmallIndex(key))) return false;
    count++;
  }
  return hasNoMore(value, count);
}

function copyPlain(value: Properties, { copyOf, later }: Copying): object | undefined {
  if (!isOrdinary(value)) return undefined;
  const copy = { ...value };
  later(() => {
    for (const key in value) if (isObject(value[key])) copy[key] = copyOf(value[key]);
  });
  return copy;
}

function copyArray(value: unknown[], { copyOf, later }: Copying): object | undefined {
  // A hole or a named property shows in these.
  const items = Object.values(value);
  if (items.length !== value.length || items.at(-1) !== value.at(-1)) return undefined;
  if (Object.getOwnPropertySymbols(value).length) return undefined;
  if (!items.some(isObject)) return items;
  const copy: unknown[] = [];
  later(() => {
    for (let index = 0; index < items.length; index++) copy[index] = copyOf(items[index]);
  });
  return copy;
}

function ordinaryKeysOf(copy: Properties): string[] | null {
  const isWritable = Object.values(Object.getOwnPropertyDescriptors(copy)).every(({ writable }) => writable);
  return isOrdinary(copy) && (isWritable || Object.isFrozen(copy)) ? Object.keys(copy) : null;
}

/** Whether assignments have given a new instance, which has `keys`, all that `value` holds. */
function assignAll(
  copy: Properties,
  value: Properties,
  keys: readonly string[],
  { copyOf }: Copying,
): boolean {
  const isOpen = Object.isExtensible(copy);
  let count = 0;
  for (const key in value) {
    // A key that the constructor does not make might meet a setter of the class.
    const isUsual =
      count < keys.length ? key === keys[count] : isOpen && !(key in copy) && holdsData(value, key);
    if (!isUsual) return false;
    const item = value[key];
    if (typeof item === 'function') return false;
    if (isOpen) copy[key] = isObject(item) ? copyOf(item) : item;
    else if (copy[key] !== item || isObject(item)) return false;
    count++;
  }
  return count >= keys.length && hasNoMore(value, count);
}

function copyInstance(value: Properties, recipe: Recipe, copying: Copying): object | undefined {
  const type = recipe.type as new (...given: unknown[]) => Properties;
  const given = recipe.parameters.length ? recipe.parameters.map((name) => value[name]) : undefined;
  if (given?.some(isObject)) return undefined;
  const copy = given ? new type(...given) : new type();
  if (recipe.keys === undefined) recipe.keys = ordinaryKeysOf(copy);
  // Other arguments may have made other keys.
  const keys = given && Object.keys(copy).length !== recipe.keys?.length ? null : recipe.keys;
  copying.later(() => (keys && assignAll(copy, value, keys, copying)) || copying.fill(copy, value, true));
  return copy;
}

function recipeOf(value: Properties, resolver: Resolving): Recipe | null {
  const type = value.constructor as Class;
  if (type?.prototype !== Object.getPrototypeOf(value) || !hasDecorators(type)) return null;
  const { factory } = resolver.classOptions(type);
  const isUnusual = ({ isAccessor, secret }: { isAccessor: boolean; secret: boolean }): boolean =>
    isAccessor || (secret && !!factory);
  if (resolver.properties(type).list.some(isUnusual) || privateGetters(value).length) return null;
  if (factory) return factory.parameters ? { type, parameters: factory.parameters } : null;
  const { instance } = probe(type);
  return instance && Object.isExtensible(instance) ? { type, parameters: [] } : null;
}

function newCopier(resolver: Resolving): Copier {
  const recipes = new WeakMap<object, Recipe | null>();
  return (value, copying) => {
    const prototype = Object.getPrototypeOf(value);
    if (prototype === Object.prototype) return copyPlain(value, copying);
    if (prototype === Array.prototype) return copyArray(value as never, copying);
    if (prototype === Date.prototype) return new Date(value as never);
    if (prototype === null) return undefined;
    let recipe = recipes.get(prototype);
    if (recipe === undefined) {
      recipe = recipeOf(value, resolver);
      recipes.set(prototype, recipe);
    }
    return recipe ? copyInstance(value, recipe, copying) : undefined;
  };
}

const copiers = new WeakMap<Resolving, Copier>();

export function copierOf(resolver: Resolving): Copier | undefined {
  if (!takesShortcuts(resolver)) return undefined;
  return copiers.get(resolver) ?? copiers.set(resolver, newCopier(resolver)).get(resolver);
}
