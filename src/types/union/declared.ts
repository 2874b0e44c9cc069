// A tagged union as it is declared, by `t.union` or by a hierarchy.

import { describe, quote } from '../../core/issues/describe.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { checkedOptions } from '../../core/issues/options.js';
import { type Kind } from '../kind.js';
import { type BuilderHost, type Site, type Type, type TypeOf, type Variant } from '../type.js';
import { type UnionLayout, unionKind } from './kind.js';
import { type Tag } from './tags.js';

/** How a tagged union is laid out. */
export interface UnionOptions<Fallback extends Type = Type> {
  /** The key that holds the payload. Without it, the tag stands among the member's own keys. */
  content?: string;
  /**
   * The class that unknown tags are read as. It writes back the tag that it was read with; `@Rest` keeps the other
   * keys.
   */
  fallback?: Fallback;
  /** The sort of JSON value that the tags are. Default `'string'`. */
  tags?: 'string' | 'number' | 'boolean';
  /** The tag that is assumed when the input has none. */
  default?: string | number | boolean;
}

export interface DeclaredUnion extends UnionLayout {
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

const OPTIONS = ['content', 'fallback', 'tags', 'default'];

/** Checks the arguments of `t.union`. */
export function declareUnion(
  _: BuilderHost,
  key: string,
  types: Readonly<Record<string, Type>>,
  options: UnionOptions,
): DeclaredUnion {
  const { content, fallback, tags, default: assumed } = checkedOptions(options, OPTIONS);
  const members = Object.entries(types).map(([text, type]) => [tagFrom(text, tags), type] as const);
  if (!members.length || content === key)
    throw new DefinitionError('t.union needs at least one class, and a `content` key other than its tag');
  if (assumed !== undefined && !Object.hasOwn(types, `${assumed}`))
    throw new DefinitionError(`the default ${describe(assumed)} of t.union is not one of its tags`);
  const layout = {
    key,
    members,
    content,
    fallback,
    defaultTag: assumed === undefined ? undefined : tagFrom(`${assumed}`, tags),
  };
  return { ...layout, kindAt: (site, outer) => unionKind(layout, site, outer) };
}
