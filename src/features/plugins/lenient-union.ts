// A union that refuses nothing itself, as class-transformer's discriminator does not.

import { pickedAt } from '../../core/json/picked.js';
import { type Class, classOf, getData, hasProperties, isPlain } from '../../core/json/values.js';
import { type Kind } from '../../types/kind.js';
import { mergeWith } from '../../types/merge.js';
import { defineKind, nodeOf } from '../../types/type-node.js';
import { type Tag, tagFrom } from '../../types/union/tags.js';

type Member = { tag: Tag; type: Class; kind: Kind; writesTag: boolean };

/** Hands to `other` whatever has no known tag, and writes the tag last. */
export function lenientUnionKind(
  key: string,
  members: readonly Member[],
  { other, tagsAsText, schema }: { other: Kind; tagsAsText: boolean; schema: Kind['schema'] },
): Kind {
  const byTag = new Map<unknown, Member>(members.toReversed().map((member) => [member.tag, member]));
  const table = { byTag, tagsAsText };
  const tagIn = (data: unknown): unknown =>
    hasProperties(data) ? tagFrom(table, getData(data, key)) : undefined;

  /** The member of an instance's class, or of its nearest ancestor that has one. Among several, its tag tells. */
  function memberOf(value: unknown): Member | undefined {
    if (!hasProperties(value)) return undefined;
    const tagged = byTag.get(getData(value, key));
    for (let type: Class | null = classOf(value); type; type = Object.getPrototypeOf(type)) {
      const member = tagged?.type === type ? tagged : members.find((each) => each.type === type);
      if (member) return member;
    }
    return undefined;
  }

  const nodes = [...members.map(({ kind }) => kind), other].map(nodeOf);
  return defineKind({
    is: { form: 'union', members: nodes, tagKey: key, content: undefined },
    label: members.map(({ kind }) => kind.label).join(' | '),
    wire: 'object',
    decode: (data, run) => (byTag.get(tagIn(data))?.kind ?? other).decode(data, run),
    merge(current, data, run, undo) {
      const held = hasProperties(data) ? memberOf(current) : undefined;
      const member = tagIn(data) === undefined ? held : byTag.get(tagIn(data));
      return mergeWith(
        member?.kind ?? other,
        held?.type === member?.type ? current : undefined,
        data,
        run,
        undo,
      );
    },
    encode(value, run) {
      const member = isPlain(value) ? byTag.get(getData(value, key)) : memberOf(value);
      const data = (member?.kind ?? other).encode(value, run);
      if (!member?.writesTag || !isPlain(data)) return data;
      return !run.pick || pickedAt(run.pick, [key], true) ? { ...data, [key]: member.tag } : data;
    },
    schema,
  });
}
