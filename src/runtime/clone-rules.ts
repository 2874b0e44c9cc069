// What `clone` can copy, what it shares, and what it must refuse.
import { ancestry } from '../declare/registry.js';
import { tagOf } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { RawJson } from '../json/raw.js';
import { type Class, classOf, type Properties } from '../json/values.js';
import type { Creation } from '../model/model.js';

/** How instances of a decorated class are made, and its decorated accessors. */
export interface Recipe {
  readonly creation: Creation | undefined;
  readonly accessors: readonly string[];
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

const privateClasses = new WeakMap<Class, boolean>();

/** Whether a class uses #private members, natively or as compilers lower them. Only its source shows that. */
export function hasPrivateState(type: Class): boolean {
  const uses = (each: Class): boolean => /this\.#|classPrivateField|__private[AGS]/.test(`${each}`);
  if (!privateClasses.has(type)) privateClasses.set(type, ancestry(type).some(uses));
  return privateClasses.get(type) as boolean;
}

/** As much of a property as a copy must show at a glance. A getter that cannot answer shows nothing. */
function sketchOf(owner: Properties, property: string): unknown {
  try {
    const value = owner[property] as Properties;
    if (Object(value) !== value) return value;
    return value instanceof Date ? +value : (value.length ?? value.size ?? true);
  } catch {
    return undefined;
  }
}

/** What no constructor or setter could reach would be lost in silence. */
export function refuseLosses(copy: Properties, value: Properties, { accessors }: Recipe): void {
  const type = classOf(value);
  const names = [
    ...(Object.isFrozen(copy) ? Object.keys(value) : []),
    ...(hasPrivateState(type) ? accessors : []),
  ];
  const lost = names.find((name) => !Object.is(sketchOf(copy, name), sketchOf(value, name)));
  if (lost === undefined) return;
  throw new DefinitionError(
    `${type.name}.${lost}: clone cannot give the copy this value; list what holds it in @Serializable({ construct }), or give that a plain setter`,
  );
}

/** Whether the constructor has frozen what it was given, which a second copy would undo. */
export function isFrozenArgument(copy: Properties, key: string, creation: Creation | undefined): boolean {
  const isArgument = creation?.by === 'constructor' && creation.parameters.includes(key);
  return isArgument && Object(copy[key]) === copy[key] && Object.isFrozen(copy[key]);
}

/** Whether an object of an undecorated class is immutable, or keeps what it is out of sight. A copy then shares it. */
export function isShared(value: object): boolean {
  const type = classOf(value);
  const isImmutable = value instanceof RawJson || 'isDateTime' in type || 'isDuration' in type;
  return isImmutable || tagOf(value) !== 'Object' || !Reflect.ownKeys(value).length || hasPrivateState(type);
}
