// The kind of a tagged union at one place, behind both `t.union` and hierarchies.

import { quote } from '../../core/issues/describe.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { type Class, type Properties } from '../../core/json/values.js';
import { WireKey } from '../../core/json/wire-key.js';
import { type JsonSchema, type Kind, type SchemaContext } from '../kind.js';
import { type ClassKind, type Site, type Type, unwrap, type Variant } from '../type.js';
import { baseOf, defineKind, nodeOf } from '../type-node.js';
import { unionReader } from './read.js';
import { memberOf, type Tag, type Union, type UnionMember } from './tags.js';
import { type UnionWriter, unionWriter } from './write.js';

export interface UnionLayout {
  readonly key: string;
  readonly members: readonly (readonly [tag: Tag, type: Type])[];
  readonly content?: string;
  readonly fallback?: Type;
  readonly defaultTag?: Tag;
  /** For a hierarchy, the class that stands for its subtypes. */
  readonly base?: Class;
  /** The class that has the tag: that one, or an ancestor. */
  readonly root?: Class;
}

export interface UnionKind extends Kind, Pick<UnionWriter, 'encodeTagged' | 'selfTaggedKinds'> {
  readonly union: Union;
  /** The member that a value is of. */
  memberOf(value: Properties): UnionMember | undefined;
}

export const asUnion = (kind: Kind): UnionKind | undefined =>
  'union' in kind ? (kind as UnionKind) : undefined;

/** The kind of a class, or of a hierarchy with one subtype, which can stand wherever a class can. */
export const asClass = (kind: Kind): ClassKind | undefined =>
  'plan' in kind ? (kind as ClassKind) : undefined;

/** Whether what a property holds could be of the class that `t.generic` filled in for it. */
function fitsFilled({ variant, plan }: ClassKind, value: Properties): boolean {
  return plan().fields.every(({ property, kind }) => {
    const held = variant?.types?.[property] && [value[property]].flat()[0];
    if (held === undefined || held === null) return true;
    const node = baseOf(nodeOf(kind.item ?? kind));
    if (node.form === 'class') return held instanceof (node.kind as ClassKind).type;
    return !['string', 'number', 'boolean'].includes(node.form) || typeof held === node.form;
  });
}

function memberFrom(kind: Kind, tags: readonly Tag[], key: string, site: Site): UnionMember {
  const inner = asUnion(kind)?.union.members;
  const types = inner?.flatMap((member) => member.types) ?? [(kind as ClassKind).type];
  const own = inner ? undefined : (kind as ClassKind);
  let property: [string | undefined] | undefined;
  return {
    kind,
    tags,
    types,
    isExact: types.some((type) => site.isSubtype(type)),
    tagProperty() {
      property ??= [own?.plan().leaves.find(({ keys }) => keys[0] === key)?.property];
      return property[0];
    },
    fits: own?.variant?.types && ((value) => fitsFilled(own, value)),
  };
}

/** `outer` is what the union around it, or its place, says of each of its classes. */
export function unionKind(layout: UnionLayout, site: Site, outer: Variant): UnionKind {
  const { key, content, defaultTag, fallback, base, root } = layout;
  const { tag: outerTag, outerTags: above = [], ...shared } = outer;
  const outerTags = outerTag ? [...above, { ...outerTag, fixed: undefined }] : above;
  if (outerTags.some((tag) => tag.key === key)) {
    throw new DefinitionError(
      `a union within a union needs a tag of its own, but both have ${quote(key)}; list its classes in the outer one`,
    );
  }
  const allTags = layout.members.map(([tag]) => tag);
  const sorts = [...new Set(allTags.map((tag) => typeof tag))];
  // Some drivers take no booleans.
  const booleanKind = site.isStored && sorts.includes('boolean') ? site.column.resolve(Boolean) : undefined;
  const tagOf = (tags: readonly Tag[]): NonNullable<Variant['tag']> => ({
    key,
    schema: {
      ...(sorts.length === 1 && { type: sorts[0] }),
      ...(tags.length ? { enum: [...tags] } : { not: { enum: [...allTags] } }),
    },
    fallback: !tags.length,
    fixed: tags.length === 1 && !site.reading && !booleanKind ? tags[0] : undefined,
    optional: site.reading && tags.includes(defaultTag as Tag),
  });

  const tagsByType = new Map<Type, Tag[]>();
  for (const [tag, type] of layout.members)
    tagsByType.set(unwrap(type), [...(tagsByType.get(unwrap(type)) ?? []), tag]);
  const byTag = new Map<unknown, UnionMember>();
  const byClass = new Map<unknown, UnionMember[]>();
  const members = [...tagsByType, ...(fallback ? [[fallback, []] as const] : [])].map(([type, tags]) => {
    const isBare = content === undefined;
    const variant = isBare ? { ...shared, tag: tagOf(tags), ...(outerTags.length && { outerTags }) } : {};
    const kindAt = (at: Site): Kind => at.memberKind(type, variant);
    const member = memberFrom(
      !isBare && site.isStored ? site.column.resolve({ kindAt }) : kindAt(site),
      tags,
      key,
      site,
    );
    for (const tag of tags) byTag.set(tag, member);
    for (const each of new Set(member.types)) byClass.set(each, [...(byClass.get(each) ?? []), member]);
    return member;
  });

  const rejectsUnknown = site.rejectsUnknown && !outer.embedded;
  function memberSchema({ kind, tags }: UnionMember, context: SchemaContext): JsonSchema {
    if (content === undefined) return kind.schema(context);
    const parts = [
      ...outerTags,
      tagOf(tags),
      { key: content, schema: kind.schema(context), optional: false },
    ];
    return {
      type: 'object',
      properties: Object.fromEntries(parts.map((part) => [part.key, part.schema])),
      required: parts.filter((part) => !part.optional).map((part) => part.key),
      ...(context.input && rejectsUnknown && { additionalProperties: false }),
    };
  }

  const wireKey = (name: string): WireKey =>
    new WireKey([[name]], name === key ? [{ property: key }] : [], site.anyCase);
  const union: Union = {
    key: wireKey(key),
    name: key,
    members,
    byTag,
    byClass,
    content: content === undefined ? undefined : wireKey(content),
    defaultTag,
    tagsAsText: site.readsText || site.isStored,
    root,
  };
  const envelope = [...outerTags.map((tag) => tag.key), key, content ?? key].map(wireKey);
  const label = base?.name ?? members.map(({ kind }) => kind.label).join(' | ');
  return defineKind<UnionKind>({
    is: { form: 'union', members: members.map(({ kind }) => nodeOf(kind)), tagKey: key, content },
    label,
    wire: 'object',
    union,
    ...unionReader(
      union,
      rejectsUnknown ? (data) => envelope.flatMap((each) => each.pathIn(data)) : undefined,
    ),
    ...unionWriter(union, label, booleanKind),
    memberOf: (value) => memberOf(union, value),
    schema: (context) => ({ oneOf: members.map((member) => memberSchema(member, context)) }),
  });
}
