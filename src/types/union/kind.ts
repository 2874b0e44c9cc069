// The one kind behind `t.union`, hierarchies and class-transformer's discriminator.

import { type Class, type Properties } from '../../core/json/values.js';
import { WireKey } from '../../core/json/wire-key.js';
import { type Kind } from '../kind.js';
import { type ClassKind } from '../type.js';
import { described, formOf, nodeOf } from '../type-node.js';
import { unionDecoder, unionReader } from './read.js';
import { type Tag, TagTable, type Union } from './tags.js';
import { type UnionWriter, unionWriter } from './write.js';

export interface UnionKind extends Kind, Pick<UnionWriter, 'encodeTagged'> {
  readonly union: Union;
  /** The keys of the class that the tags in `data` choose, if they lie beside the tags. */
  keysFor(data: Properties): ReadonlySet<string> | undefined;
}

export function unionKind(
  union: Union,
  schema: Kind['schema'],
  outerKeys: readonly WireKey[] = [],
): UnionKind {
  const table = new TagTable(union);
  const read = unionReader(table, outerKeys);
  const kind: UnionKind = {
    name: 'union',
    label: union.label,
    wire: 'object',
    union,
    decode: unionDecoder(table, read),
    merge: read,
    keysFor(data) {
      const chosen = union.content ? undefined : table.memberFor(table.tagFrom(union.key.valueIn(data)));
      return chosen && (asUnion(chosen.kind)?.keysFor(data) ?? asClass(chosen.kind)?.plan().keys);
    },
    ...unionWriter(table),
    schema,
  };
  const members = union.members.map((member) => nodeOf(member.kind));
  if (union.other) members.push(nodeOf(union.other));
  return described(kind, { form: 'union', members, tagKey: table.name, content: union.content?.path[0] });
}

/** A union that hands to `other` whatever has no known tag, and writes the tag last. */
export function lenientUnionKind(
  key: string,
  members: readonly { tag: Tag; type: Class; kind: Kind; writesTag: boolean }[],
  { other, tagsAsText, schema }: { other: Kind; tagsAsText: boolean; schema: Kind['schema'] },
): Kind {
  const union: Union = {
    key: new WireKey([[key]], [{ property: key }]),
    label: members.map(({ kind }) => kind.label).join(' | '),
    members: members.map(({ tag, type, kind, writesTag }) => ({
      kind,
      types: [type],
      tags: [tag],
      writesTag: writesTag ? 'last' : 'never',
    })),
    other,
    tagsAsText,
  };
  return unionKind(union, schema);
}

export const asUnion = (kind: Kind): UnionKind | undefined =>
  formOf(kind) === 'union' ? (kind as UnionKind) : undefined;

/** The kind of a class, or of a hierarchy with one subtype, which can stand wherever a class can. */
export function asClass(kind: Kind): ClassKind | undefined {
  const union = asUnion(kind)?.union;
  const only = union?.root && union.members.length === 1 ? union.members[0]?.kind : undefined;
  return formOf(kind) === 'class' || (only && asClass(only)) ? (kind as ClassKind) : undefined;
}
