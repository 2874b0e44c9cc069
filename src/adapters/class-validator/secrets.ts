// Keeping write-only values out of what rules say, and out of the errors that are made of it.
import type { CheckedField, Class } from '../../index.js';
import { isCollection, isDate, isPlain, lineage, type Properties, setOwn } from '../../internal.js';

/** What stands for a secret in a message. */
export const MASK = '…';

/** Of each class that is read: the properties that are secret in some view, and those that every view reads openly. */
const classes = new WeakMap<Class, { readonly secret: Set<string>; readonly open: Set<string> }>();

export function noteSecrets(type: Class, fields: readonly CheckedField[]): void {
  const open = fields.filter(({ secret }) => !secret).map(({ property }) => property);
  const known = classes.get(type) ?? { secret: new Set(), open: new Set(open) };
  classes.set(type, known);
  for (const { property, secret } of fields) if (secret) known.secret.add(property);
  for (const property of known.open) if (!open.includes(property)) known.open.delete(property);
}

const isDeclared = (type: Class): boolean => lineage(type).length > 0;

/** An instance for an error to hold. Filters hand errors to `JSON.stringify`, which a class with a hidden field refuses. */
export function blankOf(prototype: object | null): Properties {
  return Object.create(
    prototype,
    isDeclared(prototype?.constructor as Class) ? { toJSON: { writable: true } } : {},
  );
}

/** What to put in the place of one property or item, or `undefined` if it stays. */
type Censor = (type: Class, property: string, value: unknown) => { value: unknown } | undefined;

/** The value with some properties of its instances replaced. Only what holds such a property is copied. */
function censored(
  value: unknown,
  censor: Censor,
  forError = false,
  seen = new Map<unknown, unknown>(),
): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (seen.has(value)) return seen.get(value);
  // A reference that leads back would lead to the original.
  seen.set(value, undefined);
  const copy = censoredParts(value, censor, forError, (part) => censored(part, censor, forError, seen));
  seen.set(value, copy);
  return copy;
}

function censoredParts(
  value: object,
  censor: Censor,
  forError: boolean,
  inner: (part: unknown) => unknown,
): object {
  const prototype = Object.getPrototypeOf(value);
  const before: [unknown, unknown][] = isCollection(value) ? [...value.entries()] : Object.entries(value);
  const after = before.map(([key, part]): [unknown, unknown] => {
    const replaced = censor(prototype?.constructor, isCollection(value) ? '' : (key as string), part);
    return [key, replaced ? replaced.value : inner(part)];
  });
  const isSame = after.every(([, part], index) => Object.is(part, before[index]?.[1]));
  if (isSame && !(forError && isDeclared(prototype?.constructor))) return value;
  if (value instanceof Map) return new Map(after);
  if (isCollection(value)) {
    const items = after.map(([, item]) => item);
    return value instanceof Set ? new Set(items) : items;
  }
  const copy: Properties = forError ? blankOf(prototype) : Object.create(prototype);
  for (const [key, part] of after) setOwn(copy, key as string, part);
  return copy;
}

/** The value with each secret of the instances in it swapped. It is the same object if they have none. */
export function swapSecrets(value: unknown, swap: (secret: unknown) => unknown): unknown {
  return censored(value, (type, property, held) =>
    // The value of an accessor lies in its backing field.
    [property, property.replace(/^_/, '')].some((each) => classes.get(type)?.secret.has(each))
      ? { value: swap(held) }
      : undefined,
  );
}

/** An instance that is secret as a whole, with each of its values swapped. */
export function swapAll(instance: object, swap: (secret: unknown) => unknown): object {
  return censored(instance, (_type, _property, held) => ({ value: swap(held) })) as object;
}

/**
 * The value as an error may hold it: the instances in it lose their secret and hidden fields. A long integer becomes
 * text, since filters hand errors to `JSON.stringify`.
 */
export function openPart(value: unknown): unknown {
  if (typeof value === 'bigint') return `${value}`;
  const censor: Censor = (type, property, held) => {
    // Of a class that was never read, it is not known what it hides.
    const isOpen = classes.get(type)?.open.has(property) ?? !isDeclared(type);
    if (!isOpen) return { value: undefined };
    return typeof held === 'bigint' ? { value: `${held}` } : undefined;
  };
  return censored(value, censor, true);
}

const ALPHABETS = ['abcdefghijklmnopqrstuvwxyza', 'ABCDEFGHIJKLMNOPQRSTUVWXYZA', '01234567891'];

function otherCharacter(character: string): string {
  const alphabet = ALPHABETS.find((each) => each.includes(character));
  if (alphabet) return alphabet.charAt(alphabet.indexOf(character) + 1);
  return (character === '!' ? '#' : '!').repeat(character.length);
}

/** A value of the same sort and size that shares nothing else with the given one. */
export function decoyOf(value: unknown): unknown {
  if (typeof value === 'string') return value.replace(/./gsu, otherCharacter);
  if (typeof value === 'number') return Number(`${value}`.replace(/\d/g, otherCharacter));
  if (typeof value === 'bigint') return BigInt(`${value}`.replace(/\d/g, otherCharacter));
  if (typeof value === 'boolean') return !value;
  if (value === undefined || value === null) return value;
  if (isDate(value)) return new Date(value.getTime() + Date.UTC(1971, 1, 2, 1, 1, 1, 1));
  if (Array.isArray(value)) return value.map(decoyOf);
  if (!isPlain(value)) return MASK;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [decoyOf(key), decoyOf(part)]));
}
