// A class with a `tag` is the union of its subtypes.

import { registry } from '../../core/declare/registry.js';
import { describe } from '../../core/issues/describe.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { type Class, isWithin } from '../../core/json/values.js';
import { classBehind } from '../../core/resolve/property-type.js';
import { type Resolving } from '../../core/resolve/records.js';
import { type JsonSchema, type Kind } from '../../types/kind.js';
import { type Site, type Type, type TypeOf, unwrap, type Variant } from '../../types/type.js';
import { deriveKind } from '../../types/type-node.js';
import { type DeclaredUnion } from '../../types/union/declared.js';
import { asClass, unionKind } from '../../types/union/kind.js';
import { afterHooks } from './before-read.js';

/** A part of a hierarchy, as a member of its union. */
interface Composed extends TypeOf<unknown> {
  /** The subtypes of a subtype that has a tag of its own. */
  declared?(): DeclaredUnion;
  /** One class of a hierarchy, apart from its subtypes. */
  readonly exact?: Class;
}

const composed = (parts: Omit<Composed, 'kindAt'>): Composed => {
  const type: Composed = { ...parts, kindAt: (site) => site.memberKind(type, {}) };
  return type;
};

/** The subtypes under the tag of `base` that an instance of `within` can be. */
function subtypesOf(
  [base, key]: readonly [Class, string],
  within: Class,
  resolver: Resolving,
): DeclaredUnion {
  const members = new Map<string | number | boolean, Type>();
  const owners = new Map<unknown, Class>();
  let defaultTag: DeclaredUnion['defaultTag'];
  for (const type of registry.subtypes.get(base) ?? []) {
    const { subtype, tags } = resolver.classOptions(type);
    const answersTo = tags.findLast(([owner]) => owner !== type) ?? tags[0];
    if (subtype === undefined || answersTo?.[0] !== base) continue;
    const rival = owners.get(subtype);
    // A development server loads a saved file again, and the new class takes the old one's place.
    if (rival && (!type.name || rival.name !== type.name))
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
    members.set(subtype, composed(parts));
  }
  const hierarchy: DeclaredUnion = {
    key,
    members: [...members],
    defaultTag,
    base: within,
    root: base,
    kindAt: (site, outer) => hierarchyKind(hierarchy, within, outer, site, resolver),
  };
  return hierarchy;
}

function hierarchyOf(type: Class, resolver: Resolving): DeclaredUnion | undefined {
  const { tags, subtype } = resolver.classOptions(type);
  if (tags[0]) return subtypesOf(tags[0], type, resolver);
  // The tag may belong to other profiles.
  if (
    subtype === undefined ||
    resolver.lineage(type).some(({ own }) => own.some(({ facts }) => facts.tag !== undefined))
  )
    return undefined;
  throw new DefinitionError(
    `${type.name} has @Subtype, but no tag; give its base class @Serializable({ tag: 'kind' })`,
  );
}

/** `unionOrClass`, for a type that may be a hierarchy or a part of one. */
export function hierarchyOrClass(
  given: Type | undefined,
  variant: Variant,
  resolver: Resolving,
): [DeclaredUnion | Class, Variant] {
  const { declared, exact } = (given ? unwrap(given) : {}) as Composed;
  if (declared) return [declared(), variant];
  if (exact) return [exact, variant];

  const [type, filled] = classBehind(given);
  const hierarchy = hierarchyOf(type, resolver);
  const whole = { ...filled, ...variant };
  // A `t.union` may list a subtype under the key of its hierarchy.
  const members = hierarchy && hierarchy.key === variant.tag?.key ? hierarchy.members : [];
  const listed = members.find(([tag]) => tag === hierarchy?.defaultTag || members.length === 1);
  return listed ? hierarchyOrClass(listed[1], whole, resolver) : [hierarchy ?? type, whole];
}

/** The kind of the subtypes that the class `base` stands for. */
function hierarchyKind(
  hierarchy: DeclaredUnion,
  base: Class,
  variant: Variant,
  site: Site,
  resolver: Resolving,
): Kind {
  const { members } = hierarchy;
  if (!members.length)
    site.unreadable(
      `${base.name} has no @Subtype, nor has a subclass that is loaded; give each class its own, and import it`,
    );

  // An old document may have another tag, or none.
  const isMigrated =
    variant.migratedBy || !site.reading || resolver.options.partial || resolver.options.editor;
  const hooks = isMigrated ? [] : resolver.classOptions(base).beforeRead;
  const kind = unionKind(hierarchy, site, hooks.length ? { ...variant, migratedBy: base } : variant);
  const { schema } = kind;
  kind.schema = (context) => {
    const oneOf = schema(context).oneOf as JsonSchema[];
    if (oneOf.length < 2) return oneOf[0] ?? { not: {} };
    // A discriminator needs a tag that is required, and members that have names.
    const isTold = !(site.reading && hierarchy.defaultTag !== undefined) && oneOf.every((each) => each.$ref);
    return {
      oneOf,
      ...(isTold && context.discriminator(hierarchy.key, [...kind.union.byTag.keys()], oneOf)),
    };
  };
  // One subtype alone can stand where only a class can, as in `t.oneOf`.
  const only = members.length === 1 && asClass(kind.union.members[0]?.kind as Kind);
  if (only) Object.assign(kind, { plan: only.plan, type: base, variant: only.variant });
  if (!hooks.length) return kind;
  return deriveKind(kind, { decode: afterHooks(hooks, site.profiles, kind.decode), merge: kind.merge });
}
