// What `clone` can copy, what it shares, and what it must refuse.
import { accessorOf } from '../../core/declare/registry.js';
import { tagOf } from '../../core/issues/describe.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { RawJson } from '../../core/json/raw.js';
import { type Class, classOf, type Properties } from '../../core/json/values.js';
import { needsPrivateState, privateGetters, setsProperties, showsAlike } from './private-state.js';

/** What is known of a decorated class. */
export interface Recipe {
  /** Makes an instance from the properties that `takes` lists. Unset if nothing can make one. */
  readonly make: ((fields: Properties) => object) | undefined;
  takes(value: object): readonly string[];
  /** Its decorated accessors. */
  readonly accessors: readonly string[];
  /** The write-only fields that `make` cannot do without. */
  readonly secrets: readonly string[];
}

/** A copy of one of the platform's objects that holds no others, or `undefined` for any other. */
export function copyOfBuiltIn(value: object): object | undefined {
  const tag = tagOf(value);
  if (tag === 'Date' || tag === 'RegExp' || tag === 'URL' || tag === 'URLSearchParams')
    return Reflect.construct(classOf(value), [value]);
  if (tag === 'ArrayBuffer') return (value as ArrayBuffer).slice(0);
  // Node's Buffer has a `slice` of its own, which shares the bytes.
  return ArrayBuffer.isView(value) && tag !== 'DataView' ? Uint8Array.prototype.slice.call(value) : undefined;
}

/** Text that a setter's own rules for a password are likely to accept. If they do not, the class is refused. */
const SAMPLE = 'Sample-text-0123';
const copiedSetters = new WeakMap<Class, Set<string>>();

/** Whether what a setter with no getter was given lies in properties, which are copied. */
function isCopied(value: object, setter: string): boolean {
  const type = classOf(value);
  const known = copiedSetters.get(type) ?? new Set();
  try {
    if (!known.has(setter) && setsProperties(value, setter, SAMPLE))
      copiedSetters.set(type, known.add(setter));
  } catch {
    return false;
  }
  return known.has(setter);
}

export function refuseLoss(value: object, property: string, remedy: string): never {
  throw new DefinitionError(
    `${classOf(value).name}.${property}: a new instance would lose this value; ${remedy}`,
  );
}

export const LIST_IT =
  'list what holds it in @Serializable({ construct }), or give that a getter and a plain setter';

/** Refuses an instance that holds something which cannot be read, unless that is among the `replaced`. */
export function refuseUnreadable(value: Properties, recipe: Recipe, replaced: readonly string[]): void {
  const isLost = (name: string): boolean =>
    recipe.accessors.includes(name) && !accessorOf(classOf(value), name)?.get
      ? !isCopied(value, name)
      : recipe.secrets.includes(name) && value[name] === undefined;
  const lost = [...recipe.accessors, ...recipe.secrets].find(
    (name) => !replaced.includes(name) && isLost(name),
  );
  if (lost !== undefined) refuseLoss(value, lost, 'give it a getter, or have a setter keep it in a property');
}

/** Refuses a copy that lacks what no constructor or setter could give it. */
export function refuseLosses(copy: Properties, value: Properties, replaced: readonly string[]): void {
  const names = [...(Object.isFrozen(copy) ? Object.keys(value) : []), ...privateGetters(value)];
  const lost = names.find((name) => !replaced.includes(name) && !showsAlike(copy, value, name));
  if (lost !== undefined) refuseLoss(value, lost, LIST_IT);
}

/** Whether an object of an undecorated class is immutable, or keeps what it is out of sight. A copy then shares it. */
export function isShared(value: object): boolean {
  const type = classOf(value);
  const isImmutable = value instanceof RawJson || 'isDateTime' in type || 'isDuration' in type;
  return (
    isImmutable || tagOf(value) !== 'Object' || !Reflect.ownKeys(value).length || needsPrivateState(value)
  );
}
