// What `clone` can copy, what it shares, and what it must refuse.
import { accessorOf } from '../../core/declare/registry.js';
import { tagOf } from '../../core/issues/describe.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { RawJson } from '../../core/json/raw.js';
import { classOf, type Properties } from '../../core/json/values.js';
import { type Resolving } from '../../core/resolve/records.js';
import { needsPrivateState, privateGetters, setsProperties, showsAlike } from './private-state.js';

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

export const LIST_IT =
  'list what holds it in @Serializable({ construct }), or give that a getter and a plain setter';
export const SHOW_IT = 'give it a getter, or have a setter keep it in a property';

export function refuseLoss(value: object, property: string, remedy: string): never {
  throw new DefinitionError(
    `${classOf(value).name}.${property}: a new instance would lose this value; ${remedy}`,
  );
}

/** Refuses an instance with a setter whose work cannot be read back, unless that is among the `replaced`. */
export function refuseUnreadable(value: object, resolver: Resolving, replaced: readonly string[] = []): void {
  const type = classOf(value);
  for (const { property, isAccessor } of resolver.properties(type).list) {
    const isSetterAlone = isAccessor && !accessorOf(type, property)?.get && !replaced.includes(property);
    if (isSetterAlone && !setsProperties(value, property, SAMPLE)) refuseLoss(value, property, SHOW_IT);
  }
}

/** Refuses a copy that lacks what no constructor or setter could give it. */
export function refuseLosses(copy: Properties, value: Properties): void {
  for (const name of [...(Object.isFrozen(copy) ? Object.keys(value) : []), ...privateGetters(value)])
    if (!showsAlike(copy, value, name)) refuseLoss(value, name, LIST_IT);
}

/** Whether an object of an undecorated class is immutable, or keeps what it is out of sight. A copy then shares it. */
export function isShared(value: object): boolean {
  const type = classOf(value);
  const isImmutable = value instanceof RawJson || 'isDateTime' in type || 'isDuration' in type;
  return (
    isImmutable || tagOf(value) !== 'Object' || !Reflect.ownKeys(value).length || needsPrivateState(value)
  );
}
