// A tagged union as it is declared, by `t.union` or by a hierarchy, and its kind at one place.

import { describe, quote } from '../../core/issues/describe.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { checkedOptions } from '../../core/issues/options.js';
import { type Class, hasProperties, type Properties } from '../../core/json/values.js';
import { WireKey } from '../../core/json/wire-key.js';
import { type JsonSchema, type Kind, type SchemaContext } from '../kind.js';
import {
  type BuilderHost,
  type ClassKind,
  type Site,
  type Type,
  type TypeOf,
  unwrap,
  type Variant,
} from '../type.js';
import { baseOf, nodeOf } from '../type-node.js';
import { asUnion, type UnionKind, unionKind } from './kind.js';
import { type Tag, type UnionMember } from './tags.js';

/** How a tagged union is laid out. */
export interface UnionOptions<Fallback extends Type = Type> {
  /** The key that holds the payload. Without it, the tag stands among the member's own keys. */
  content?: string;
  /** The class that unknown tags are read as. */
  fallback?: Fallback;
  /** The sort of JSON value that the tags are. Default `'string'`. */
  tags?: 'string' | 'number' | 'boolean';
  /** The tag that is assumed when the input has none. */
  default?: string | number | boolean;
}

export interface DeclaredUnion {
  readonly key: string;
  readonly members: readonly (readonly [tag: Tag, type: Type])[];
  readonly content?: string;
  readonly fallback?: Type;
  readonly defaultTag?: Tag;
  /** For a hierarchy, the class that stands for its subtypes. */
  readonly base?: Class;
  /** The class that has the tag: that one, or an ancestor. */
  readonly root?: Class;
  /** Its kind. `outer` is what the union around it, or its place, says of each of its classes. */
  kindAt(site: Site, outer: Variant): Kind;
}

/** A type that is a tagged union, whose members another union or `@Embedded` can reach. */
export interface UnionType extends TypeOf<never> {
  declared(host: BuilderHost): DeclaredUnion;
}

function tagFrom(text: string, sort: UnionOptions['tags']): Tag {
  if (!sort || sort === 'string') return text;
  const tag = sort === 'number' ? Number(text) : text === 'true';
  if (`${tag}` === text && !Number.isNaN(tag)) return tag;
  throw new DefinitionError(
    `t.union has the option tags: '${sort}', but the tag ${quote(text)} is no ${sort}`,
  );
}

/** Checks the arguments of `t.union`. */
export function declareUnion(
  key: string,
  types: Readonly<Record<string, Type>>,
  options: UnionOptions,
): DeclaredUnion {
  const { content, fallback, tags, ...rest } = checkedOptions(options, [
    'content',
    'fallback',
    'tags',
    'default',
  ]);
  const members = Object.entries(types).map(([text, type]) => [tagFrom(text, tags), type] as const);
  if (!members.length || content === key) {
    throw new DefinitionError('t.union needs at least one class, and a `content` key other than its tag');
  }
  const defaultTag = members.find(([tag]) => `${tag}` === `${rest.default}`)?.[0];
  if (rest.default !== undefined && defaultTag === undefined) {
    throw new DefinitionError(`the default ${describe(rest.default)} of t.union is not one of its tags`);
  }
  const declared: DeclaredUnion = {
    key,
    members,
    content,
    fallback,
    defaultTag: rest.default === undefined ? undefined : defaultTag,
    kindAt: (site, outer) => declaredUnionKind(declared, site, outer),
  };
  return declared;
}

/** Whether what a property holds could be of the class that `t.generic` filled in for it. */
function fitsFilled({ variant, plan }: ClassKind, value: Properties): boolean {
  return plan().fields.every(({ property, kind }) => {
    if (!variant?.types?.[property]) return true;
    const held = [value[property]].flat()[0];
    const node = baseOf(nodeOf(kind.item ?? kind));
    if (held === undefined || held === null) return true;
    if (node.form === 'class') return hasProperties(held) && held instanceof (node.kind as ClassKind).type;
    return !['string', 'number', 'boolean'].includes(node.form) || typeof held === node.form;
  });
}

function memberFrom(kind: Kind, tags: readonly Tag[], key: string, site: Site): UnionMember {
  const inner = asUnion(kind)?.union;
  if (inner) {
    const isExact = inner.members.some((member) => member.isExact);
    return { kind, tags, types: inner.members.flatMap(({ types }) => types), isExact };
  }
  const { type, variant, plan } = kind as ClassKind;
  let property: [string | undefined] | undefined;
  return {
    kind,
    tags,
    types: [type],
    isExact: site.isSubtype(type),
    writesTag: variant?.tag?.fixed === undefined ? undefined : 'itself',
    tagProperty() {
      property ??= [plan().leaves.find(({ keys }) => keys[0] === key)?.property];
      return property[0];
    },
    hasRest: () => !!plan().restField,
    fits: variant?.types && ((value) => fitsFilled(kind as ClassKind, value)),
  };
}

/** The kind of a union.  */
export function declaredUnionKind(declared: DeclaredUnion, site: Site, outer: Variant = {}): UnionKind {
  const { key, content, defaultTag, base, root } = declared;
  const { tag: outerTag, ...shared } = outer;
  const outerTags = [...(outer.outerTags ?? []), ...(outerTag ? [{ ...outerTag, fixed: undefined }] : [])];
  if (outerTags.some((tag) => tag.key === key)) {
    throw new DefinitionError(
      `a union within a union needs a tag of its own, but both have ${quote(key)}; list its classes in the outer one`,
    );
  }
  const allTags = declared.members.map(([tag]) => tag);
  // Some drivers take no booleans.
  const isStoredBoolean = site.isStored && allTags.some((tag) => typeof tag === 'boolean');
  const booleanKind = isStoredBoolean ? site.column.resolve(Boolean) : undefined;
  const isOptional = (tags: readonly Tag[]): boolean => site.reading && tags.includes(defaultTag as Tag);
  const tagSchema = (tags: readonly Tag[]): JsonSchema => ({
    ...(allTags.every((tag) => typeof tag === typeof allTags[0]) && { type: typeof allTags[0] }),
    ...(tags.length ? { enum: [...tags] } : { not: { enum: [...allTags] } }),
  });

  function member(type: Type, tags: readonly Tag[]): UnionMember {
    const fixed = tags.length === 1 && !site.reading && !booleanKind ? tags[0] : undefined;
    const tag = { key, schema: tagSchema(tags), fallback: !tags.length, fixed, optional: isOptional(tags) };
    const variant = content === undefined ? { ...shared, tag, ...(outerTags.length && { outerTags }) } : {};
    const kindAt = (at: Site): Kind => at.memberKind(type, variant);
    const isColumn = content !== undefined && site.isStored;
    return memberFrom(isColumn ? site.column.resolve({ kindAt }) : kindAt(site), tags, key, site);
  }

  const tagsByType = new Map<Type, Tag[]>();
  for (const [tag, type] of declared.members)
    tagsByType.set(unwrap(type), [...(tagsByType.get(unwrap(type)) ?? []), tag]);
  const members = [...tagsByType].map(([type, tags]) => member(type, tags));
  if (declared.fallback) members.push(member(declared.fallback, []));
  const rejectsUnknown = site.rejectsUnknown && !outer.embedded;

  function memberSchema({ kind, tags }: UnionMember, context: SchemaContext): JsonSchema {
    if (content === undefined) return kind.schema(context);
    const heads = [...outerTags, { key, schema: tagSchema(tags), optional: isOptional(tags) }];
    return {
      type: 'object',
      properties: Object.fromEntries([
        ...heads.map((tag) => [tag.key, tag.schema]),
        [content, kind.schema(context)],
      ]),
      required: [...heads.filter((tag) => !tag.optional).map((tag) => tag.key), content],
      ...(context.input && rejectsUnknown && { additionalProperties: false }),
    };
  }

  function schema(context: SchemaContext): JsonSchema {
    const oneOf = members.map((each) => memberSchema(each, context));
    if (!base) return { oneOf };
    if (oneOf.length < 2) return oneOf[0] ?? { not: {} };
    // A discriminator needs a tag that is required, and members that have names.
    const isTold = !isOptional(allTags) && oneOf.every((each) => each.$ref);
    return { oneOf, ...(isTold && context.discriminator(key, allTags, oneOf)) };
  }

  const keyAt = (name: string, isProperty: boolean): WireKey =>
    new WireKey([[name]], isProperty ? [{ property: name }] : [], site.anyCase);
  const union = {
    key: keyAt(key, true),
    label: base?.name ?? members.map(({ kind }) => kind.label).join(' | '),
    members,
    content: content === undefined ? undefined : keyAt(content, false),
    defaultTag,
    tagsAsText: site.readsText || site.isStored,
    root,
    booleanKind,
    rejectsUnknown,
  };
  return unionKind(
    union,
    schema,
    outerTags.map((tag) => keyAt(tag.key, false)),
  );
}
