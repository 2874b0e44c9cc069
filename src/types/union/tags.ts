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
  readonly isExact?: boolean;
  /** Where the tag is written. By default it comes first, and with `itself` the kind sees to that. */
  readonly writesTag?: 'itself' | 'last' | 'never';
  /** The property of the field that has the tag's key, if there is one. */
  tagProperty?(): string | undefined;
  /** Whether it keeps unknown keys. */
  hasRest?(): boolean;
  /** Whether an instance could be this member's, where other members have the same class. */
  fits?(value: Properties): boolean;
}

export interface Union {
  readonly key: WireKey;
  readonly label: string;
  readonly members: readonly UnionMember[];
  /** The key of the payload, if the tag does not stand among the member's own keys. */
  readonly content?: WireKey;
  /** The tag that is assumed when there is none. */
  readonly defaultTag?: Tag;
  /** Whether a tag that is no string may come in another form, as in a query or from a driver. */
  readonly tagsAsText?: boolean;
  /** Writes a tag that is a boolean, where a driver has a form of its own for that. */
  readonly booleanKind?: Kind;
  /** For a hierarchy, the class that has the tag. Its instances go by their class alone. */
  readonly root?: Class;
  /** Whether keys beside the tag and the payload are refused. */
  readonly rejectsUnknown?: boolean;
  /** Takes whatever no member does, so that the union itself refuses nothing. */
  readonly other?: Kind;
}

/** The tags that instances were read with, by key, where their class alone does not tell. */
export const readTags = new WeakMap<object, Map<string, Tag>>();

export class TagTable {
  readonly name: string;
  readonly tags: readonly Tag[];
  private readonly byTag = new Map<unknown, UnionMember>();
  private readonly byClass = new Map<unknown, UnionMember[]>();
  private readonly fallback: UnionMember | undefined;

  constructor(readonly union: Union) {
    this.name = union.key.path[0] as string;
    this.tags = union.members.flatMap(({ tags }) => tags);
    this.fallback = union.members.find(({ tags }) => !tags.length);
    for (const member of union.members) {
      for (const tag of member.tags) if (!this.byTag.has(tag)) this.byTag.set(tag, member);
      for (const type of new Set(member.types))
        this.byClass.set(type, [...(this.byClass.get(type) ?? []), member]);
    }
  }

  isOfTagType(value: unknown): boolean {
    return this.tags.some((tag) => typeof tag === typeof value);
  }

  /** The tag that was sent, as a value of the tags' type. */
  tagFrom(sent: unknown): unknown {
    if (!this.union.tagsAsText || this.byTag.has(sent) || isPlain(sent) || Array.isArray(sent)) return sent;
    const text = `${sent}`;
    return this.tags.find((tag) => typeof tag !== 'string' && [`${tag}`, `${+tag}`].includes(text)) ?? sent;
  }

  memberFor(tag: unknown): UnionMember | undefined {
    const listed = this.byTag.get(tag);
    if (listed) return listed;
    if (this.isOfTagType(tag)) return this.fallback;
    if (typeof tag !== 'number' && typeof tag !== 'boolean') return undefined;
    // Among strings, a number or a boolean is a tag only where a field keeps it, and so writes it back as it came.
    const member = this.isOfTagType('') ? (this.byTag.get(`${tag}`) ?? this.fallback) : undefined;
    return member?.tagProperty?.() ? member : undefined;
  }

  /** Whether an instance's class is all that is needed to tell its tag. */
  isToldByClass({ tags, types }: UnionMember): boolean {
    return tags.length === 1 && types.every((type) => this.byClass.get(type)?.length === 1);
  }

  /** The tag that a value holds in a field or under the tag's own key, or else the one that it was read with. */
  heldTag(value: Properties, members = this.union.members): unknown {
    const property = members.find((member) => member.tagProperty?.())?.tagProperty?.();
    return getData(value, property ?? this.name) ?? readTags.get(value)?.get(this.name);
  }

  /** The members of a value's class, or of its nearest ancestor that has any. */
  membersOf(value: object): readonly UnionMember[] | undefined {
    let type: Class | null = classOf(value);
    const own = this.byClass.get(type);
    if (own) return own;
    while (type && !this.byClass.has(type)) type = Object.getPrototypeOf(type);
    const inherited = this.byClass.get(type);
    return inherited?.some(({ isExact }) => isExact) ? undefined : inherited;
  }

  /** The member of a value whose class is none of the union's. */
  private memberByTag(value: Properties): UnionMember | undefined {
    const { root, other, defaultTag } = this.union;
    if (isPlain(value)) return this.memberFor(this.heldTag(value) ?? defaultTag);
    if (other || (root && (value as object) instanceof root)) return undefined;
    return this.memberFor(this.heldTag(value) ?? (root && defaultTag));
  }

  /** The member that a value is of: by its class, and then by what it holds or by its tag. */
  memberOf(value: Properties): UnionMember | undefined {
    const members = this.membersOf(value);
    if (!members) return this.memberByTag(value);
    if (members.length === 1) return members[0];
    const tagged = this.memberFor(this.heldTag(value, members));
    const fitting = members.filter((member) => member.fits?.(value) ?? true);
    if (tagged && (fitting.length ? fitting : members).includes(tagged)) return tagged;
    // Two members that fill in different types would each lose something of the other's.
    return fitting.length > 1 && fitting.every((member) => member.fits) ? undefined : fitting[0];
  }
}
