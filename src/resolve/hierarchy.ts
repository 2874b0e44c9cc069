// A class with a `tag` is the union of its subtypes.
import { ancestry, registry } from '../declare/registry.js';
import { describe } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import type { Class } from '../json/values.js';
import { type Type, type TypeOf, unwrap, type Variant } from '../kinds/type.js';
import type { DeclaredUnion } from '../kinds/union/declared.js';
import { classBehind } from './property-type.js';
import type { Resolving } from './records.js';

/** A type that says of itself what it is made of. */
interface Composed extends TypeOf<unknown> {
  /** `t.union`, or the subtypes of a subtype that has a tag of its own. */
  declared?(): DeclaredUnion;
  /** One class of a hierarchy, apart from its subtypes. */
  readonly exact?: Class;
}

const composed = (parts: Omit<Composed, 'kindAt'>): Composed => {
  const type: Composed = { ...parts, kindAt: (site) => site.memberKind(type, {}) };
  return type;
};

const isWithin = (type: Class, ancestor: Class): boolean => ancestry(type).includes(ancestor);

/** The subtypes under the tag of `base` that an instance of `within` can be. */
function subtypesOf(
  [base, key]: readonly [Class, string],
  within: Class,
  resolver: Resolving,
): DeclaredUnion {
  const members: [string | number | boolean, Type][] = [];
  const owners = new Map<unknown, Class>();
  let defaultTag: DeclaredUnion['defaultTag'];
  for (const type of registry.subtypes.get(base) ?? []) {
    const { subtype, tags } = resolver.classOptions(type);
    const answersTo = tags.findLast(([owner]) => owner !== type) ?? tags[0];
    if (subtype === undefined || answersTo?.[0] !== base) continue;
    const rival = owners.get(subtype);
    if (rival)
      throw new DefinitionError(
        `${rival.name} and ${type.name} both have @Subtype(${describe(subtype)}); change one`,
      );
    owners.set(subtype, type);

    const ownTag = type === base ? undefined : tags.find(([owner]) => owner === type);
    const leadsThere = type === within || (ownTag && isWithin(within, type));
    if (leadsThere) defaultTag = subtype;
    if (!leadsThere && !isWithin(type, within)) continue;
    const parts = ownTag
      ? { declared: () => subtypesOf(ownTag, leadsThere ? within : type, resolver) }
      : { exact: type };
    members.push([subtype, composed(parts)]);
  }
  return { key, members, defaultTag, base: within };
}

export function hierarchyOf(type: Class, resolver: Resolving): DeclaredUnion | undefined {
  const { tags, subtype } = resolver.classOptions(type);
  if (tags[0]) return subtypesOf(tags[0], type, resolver);
  if (subtype === undefined) return undefined;
  throw new DefinitionError(
    `${type.name} has @Subtype, but no tag; give its base class @Serializable({ tag: 'kind' })`,
  );
}

/** What stands behind a member of a union, an embedded type or a `t.generic`: a union, or one class. */
export function unionOrClass(
  given: Type | undefined,
  variant: Variant,
  resolver: Resolving,
): [DeclaredUnion | Class, Variant] {
  const { declared, exact } = (given ? unwrap(given) : {}) as Composed;
  if (declared) return [declared(), variant];
  if (exact) return [exact, variant];
  const [type, filled] = classBehind(given);
  const hierarchy = hierarchyOf(type, resolver);
  // A `t.union` may list a subtype under the key of its hierarchy.
  const isListed = hierarchy?.key === variant.tag?.key && hierarchy?.members.length === 1;
  return [hierarchy && !isListed ? hierarchy : type, { ...filled, ...variant }];
}
