// Which member of a tagged union a tag or a value stands for.
import { type Class, classOf, getData, isPlain, type Properties } from '../../core/json/values.js';
import type { WireKey } from '../../core/json/wire-key.js';
import type { Kind } from '../kind.js';

/** The value of a union's tag. */
export type Tag = string | number | boolean;

export interface UnionMember {
  readonly kind: Kind;
  /** The classes whose instances it carries. */
  readonly types: readonly Class[];
  /** The tags that stand for it. A fallback has none. */
  readonly tags: readonly Tag[];
  /** Whether a subclass needs a member of its own, and is never written as its ancestor. */
  readonly isExact: boolean;
  /** The property of the field that has the tag's key, if there is one. */
  tagProperty(): string | undefined;
  /** Whether an instance could be this member's, where other members have the same class. */
  fits?(value: Properties): boolean;
}

export interface Union {
  readonly key: WireKey;
  /** That key's name. */
  readonly name: string;
  readonly members: readonly UnionMember[];
  readonly byTag: ReadonlyMap<unknown, UnionMember>;
  readonly byClass: ReadonlyMap<unknown, readonly UnionMember[]>;
  /** The key of the payload, if the tag does not stand among the member's own keys. */
  readonly content: WireKey | undefined;
  /** The tag that is assumed when there is none. */
  readonly defaultTag: Tag | undefined;
  /** Whether a tag that is no string may come in another form, as in a query or from a driver. */
  readonly tagsAsText: boolean;
  /** For a hierarchy, the class that has the tag. Its instances go by their class alone. */
  readonly root: Class | undefined;
}

/** The tags that instances were read with, by key, where their class alone does not tell. */
export const readTags = new WeakMap<object, Map<string, Tag>>();

export const isOfTagType = ({ byTag }: Union, value: unknown): boolean =>
  [...byTag.keys()].some((tag) => typeof tag === typeof value);

/** The tag that was sent, as a value of the tags' type. */
export function tagFrom(
  { byTag, tagsAsText }: { byTag: ReadonlyMap<unknown, unknown>; tagsAsText: boolean },
  sent: unknown,
): unknown {
  if (!tagsAsText || byTag.has(sent) || isPlain(sent) || Array.isArray(sent)) return sent;
  const isSpelled = (tag: unknown): boolean =>
    typeof tag !== 'string' && [`${tag}`, `${Number(tag)}`].includes(`${sent}`);
  return [...byTag.keys()].find(isSpelled) ?? sent;
}

export function memberFor(union: Union, tag: unknown): UnionMember | undefined {
  const listed = union.byTag.get(tag);
  if (listed || tag === undefined) return listed;
  const fallback = union.members.find(({ tags }) => !tags.length);
  if (isOfTagType(union, tag)) return fallback;
  // Among strings, a number or a boolean is a tag only where a field keeps it, and so writes it back as it came.
  const isScalar = typeof tag === 'number' || typeof tag === 'boolean';
  const member = isScalar && isOfTagType(union, '') ? (union.byTag.get(`${tag}`) ?? fallback) : undefined;
  return member?.tagProperty() ? member : undefined;
}

/** Whether an instance's class is all that is needed to tell its tag. */
export const isToldByClass = ({ byClass }: Union, { tags, types }: UnionMember): boolean =>
  tags.length === 1 && types.every((type) => byClass.get(type)?.length === 1);

/** The tag that a value holds in a field or under the tag's own key, or else the one that it was read with. */
export function heldTag(value: Properties, name: string, members: readonly UnionMember[]): unknown {
  const property = members.find((member) => member.tagProperty())?.tagProperty();
  return getData(value, property ?? name) ?? readTags.get(value)?.get(name);
}

/** The members of a value's class, or of its nearest ancestor that has any. */
export function membersOf({ byClass }: Union, value: object): readonly UnionMember[] | undefined {
  const own = classOf(value);
  let type: Class | null = own;
  while (type && !byClass.has(type)) type = Object.getPrototypeOf(type);
  const members = byClass.get(type);
  return type !== own && members?.some(({ isExact }) => isExact) ? undefined : members;
}

/** The member that a value is of: by its class, and then by what it holds or by its tag. */
export function memberOf(union: Union, value: Properties): UnionMember | undefined {
  const { name, root, defaultTag } = union;
  const members = membersOf(union, value);
  if (members?.length === 1) return members[0];
  const tag = heldTag(value, name, members ?? union.members);
  if (!members) {
    if (root && (value as object) instanceof root) return undefined;
    return memberFor(union, tag ?? (root || isPlain(value) ? defaultTag : undefined));
  }
  const tagged = memberFor(union, tag);
  const fitting = members.filter((member) => member.fits?.(value) ?? true);
  if (tagged && (fitting.length ? fitting : members).includes(tagged)) return tagged;
  // Two members that fill in different types would each lose something of the other's.
  return fitting.length > 1 && fitting.every((member) => member.fits) ? undefined : fitting[0];
}
