import { listOf, quote } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { checkedOptions } from '../errors/options.js';
import { FAILED, type Failed, type Run } from '../errors/run.js';
import { type Class, classOf, getData, hasProperties, isPlain, type Properties } from '../json/values.js';
import { type JsonSchema, type Kind, mergeWith, type Undo } from './kind.js';
import { type ClassKind, type Site, type Type, unwrap } from './type.js';

/** How a tagged union is laid out. */
export interface UnionOptions<Fallback extends Type = Type> {
  /** The key that holds the payload. Without it, the tag stands among the member's own keys. */
  content?: string;
  /** The class that unknown tags are read as. */
  fallback?: Fallback;
}

interface Member {
  readonly kind: ClassKind;
  readonly tags: string[];
  readonly fallback: boolean;
}

/** A class chosen by the value of the key `tagKey`. */
export function unionKind(
  tagKey: string,
  types: Readonly<Record<string, Type>>,
  options: UnionOptions,
  site: Site,
): Kind {
  const { content } = checkedOptions(options, ['content', 'fallback']);
  const allTags = Object.keys(types);
  if (!allTags.length || content === tagKey) {
    throw new DefinitionError('t.union needs at least one class, and a `content` key other than its tag');
  }
  const tagSchema = (tags: string[]): JsonSchema => ({
    type: 'string',
    ...(tags.length ? { enum: [...tags] } : { not: { enum: [...allTags] } }),
  });
  const members: Member[] = [];
  function addMember(type: Type, tags: string[]): Member {
    const fallback = !tags.length;
    const tag = { key: tagKey, schema: tagSchema(tags), fallback };
    const member = {
      kind: site.classKind(type, content === undefined ? { tag } : undefined),
      tags,
      fallback,
    };
    members.push(member);
    return member;
  }
  const byTag = new Map<string, Member>();
  for (const [tag, type] of Object.entries(types)) {
    if (byTag.has(tag)) continue;
    const tags = allTags.filter((other) => unwrap(types[other] as Type) === unwrap(type));
    const member = addMember(type, tags);
    for (const same of tags) byTag.set(same, member);
  }
  const fallback = options.fallback && addMember(options.fallback, []);

  const declaresTag = ({ kind }: Member): boolean =>
    kind.plan().leaves.some(({ keys }) => keys[0] === tagKey);

  function failAtTag(tag: unknown, run: Run): Failed {
    const mark = run.count;
    if (tag === undefined) run.missing(`one of ${listOf(allTags)}`);
    else run.expected(`one of ${listOf(allTags)}`, tag, typeof tag === 'string' ? 'enum' : 'type');
    run.nest(mark, tagKey);
    return FAILED;
  }

  function memberFor(tag: unknown): Member | undefined {
    if (typeof tag === 'string') return byTag.get(tag) ?? fallback;
    // A number or a boolean is a tag only where a field keeps it, and so writes it back as it came.
    const member =
      typeof tag === 'number' || typeof tag === 'boolean' ? (byTag.get(`${tag}`) ?? fallback) : undefined;
    return member && declaresTag(member) ? member : undefined;
  }

  /** The member of the value's class, or of its nearest ancestor. */
  function memberOf(value: object): Member | undefined {
    for (let type: Class | null = classOf(value); type; type = Object.getPrototypeOf(type)) {
      for (const member of members) if (member.kind.type === type) return member;
    }
    return undefined;
  }

  /** The tag that a value holds in a field, or under the tag's own key. */
  function heldTag(value: Properties, member = members.find(declaresTag)): unknown {
    const property = member?.kind.plan().leaves.find(({ keys }) => keys[0] === tagKey)?.property;
    return getData(value, property ?? tagKey);
  }

  function inContent(envelope: object, run: Run, step: () => unknown): unknown {
    const mark = run.count;
    if (!run.enter(envelope)) return FAILED;
    const result = step();
    run.depth--;
    run.nest(mark, content);
    return result;
  }

  function read(data: unknown, run: Run, current?: unknown, undo?: Undo): unknown {
    if (!hasProperties(data)) return run.expected('an object', data);
    const held = hasProperties(current) ? memberOf(current) : undefined;
    const sent = getData(data, tagKey);
    const member = sent === undefined ? held : memberFor(sent);
    if (!member) return failAtTag(sent, run);
    const tagBefore = held && (heldTag(current as Properties, held) ?? sent);
    const stays =
      held?.kind.type === member.kind.type &&
      (sent === undefined || !declaresTag(held) || tagBefore === sent);
    const step = (payload: unknown): unknown =>
      undo
        ? mergeWith(member.kind, stays ? current : undefined, payload, run, undo)
        : member.kind.decode(payload, run);
    if (content === undefined) return step(data);

    const strays = site.rejectsUnknown
      ? Object.keys(data).filter((key) => key !== tagKey && key !== content)
      : [];
    for (const key of strays) run.fail('unknown_key', `unknown key ${quote(key)}`, { path: [key] });
    const value = run.stopped
      ? FAILED
      : readContent(data, content, member, stays ? current : undefined, step, run);
    return strays.length ? FAILED : value;
  }

  function readContent(
    data: Properties,
    key: string,
    member: Member,
    current: unknown,
    step: (payload: unknown) => unknown,
    run: Run,
  ): unknown {
    const sent = getData(data, tagKey);
    let payload = getData(data, key);
    if (payload === undefined && current) return current;
    const keepsTag = declaresTag(member) || (member.fallback && member.kind.plan().restField);
    return inContent(data, run, () => {
      if (payload === undefined) return run.missing(member.kind.label);
      if (keepsTag && sent !== undefined && isPlain(payload)) {
        if (member.fallback && Object.hasOwn(payload, tagKey)) {
          return run.fail('duplicate_key', `the key ${quote(tagKey)} would replace the tag`);
        }
        payload = { [tagKey]: sent, ...payload };
      }
      return step(payload);
    });
  }

  return {
    name: 'union',
    label: members.map(({ kind }) => kind.label).join(' | '),
    wire: 'object',
    decode: (data, run) => read(data, run),
    merge: (current, data, run, undo) => read(data, run, current, undo),
    encode(value, run) {
      const member = hasProperties(value) && (memberOf(value) ?? memberFor(heldTag(value)));
      if (!member)
        return run.expected(`an instance of ${members.map(({ kind }) => kind.label).join(' or ')}`, value);
      const step = (): unknown => member.kind.encode(value, run);
      const data = (content === undefined ? step() : inContent({}, run, step)) as Properties | Failed;
      if (data === FAILED) return FAILED;

      const own = getData(data, tagKey);
      const ownFits = own !== undefined && memberFor(own)?.kind.type === member.kind.type;
      const tag = ownFits
        ? own
        : member.tags.includes(value[tagKey] as string)
          ? value[tagKey]
          : member.tags[0];
      if (tag === undefined || (own !== undefined && !ownFits && content === undefined)) {
        const message = `expected a tag that stands for ${member.kind.label}, in a field or in @Rest`;
        return run.fail(own === undefined ? 'required' : 'enum', message, { path: [tagKey] });
      }
      if (content === undefined) return { [tagKey]: tag, ...data };
      if (ownFits) delete data[tagKey];
      return { [tagKey]: tag, [content]: data };
    },
    schema: (context) => ({
      oneOf: members.map(({ kind, tags }) => {
        if (content === undefined) return kind.schema(context);
        const properties = { [tagKey]: tagSchema(tags), [content]: kind.schema(context) };
        const closed = context.input && site.rejectsUnknown && { additionalProperties: false };
        return { type: 'object', properties, required: [tagKey, content], ...closed };
      }),
    }),
  };
}
