// Reading and patching a tagged union.
import { listOf, quote } from '../../core/issues/describe.js';
import { FAILED, type Run } from '../../core/issues/run.js';
import { hasProperties, isPlain, type Properties } from '../../core/json/values.js';
import type { Kind, Undo } from '../kind.js';
import { mergeWith } from '../merge.js';
import type { ClassKind } from '../type.js';
import {
  heldTag,
  isOfTagType,
  isToldByClass,
  memberFor,
  memberOf,
  membersOf,
  readTags,
  type Tag,
  tagFrom,
  type Union,
  type UnionMember,
} from './tags.js';

/** By their tags, the members to which a plain object goes straight, since the tag is all that the union has to say. */
export function directMembers(union: Union): Map<unknown, Kind> {
  const isBare = !union.content && !(union.name in Object.prototype) && union.key.only !== undefined;
  const told = union.members.filter((member) => isBare && isToldByClass(union, member));
  return new Map(told.map((member) => [member.tags[0], member.kind]));
}

/** `knownKeys` are those that may stand beside a payload, if others are refused. */
export function unionReader(
  union: Union,
  knownKeys: ((data: Properties) => string[]) | undefined,
): Pick<Kind, 'decode' | 'merge'> {
  const { key, name, content, defaultTag, members } = union;
  const told = new Set(members.filter((member) => isToldByClass(union, member)));

  /** The payload, with the tag among its keys if the member keeps it. */
  function withTag(payload: unknown, member: UnionMember, tag: unknown, run: Run): unknown {
    if (payload === undefined) return run.missing(member.kind.label, 'object');
    const isFallback = !member.tags.length;
    const keepsTag = member.tagProperty() || (isFallback && (member.kind as ClassKind).plan?.().restField);
    if (!keepsTag || tag === undefined || !isPlain(payload)) return payload;
    if (isFallback && Object.hasOwn(payload, name))
      return run.fail('duplicate_key', `the key ${quote(name)} would replace the tag`);
    return { [name]: tag, ...payload };
  }

  /** Whether a patch changes the instance that is there, or needs a whole new one. */
  function stays(current: Properties, held: UnionMember, member: UnionMember, sent: unknown): boolean {
    if (held !== member) return !held.fits && held.types.some((type) => member.types.includes(type));
    return sent === undefined || !held.tagProperty() || (heldTag(current, name, [held]) ?? sent) === sent;
  }

  /** Reads, or with `undo` patches `current`. */
  function read(current: unknown, data: unknown, run: Run, undo?: Undo): unknown {
    if (!hasProperties(data)) return run.expected('an object', data);
    const held = hasProperties(current) && membersOf(union, current) && memberOf(union, current);
    const sent = tagFrom(union, key.valueIn(data));
    const tag = sent === undefined && !held ? defaultTag : sent;
    const member = tag === undefined ? held : memberFor(union, tag);
    const start = run.count;
    if (!member) {
      const expected = `one of ${listOf([...union.byTag.keys()])}`;
      if (tag === undefined) run.missing(expected, 'enum');
      else run.expected(expected, tag, isOfTagType(union, tag) ? 'enum' : 'type', 'enum');
      run.nestAt(start, key, data);
      return FAILED;
    }

    const base = held && stays(current as Properties, held, member, sent) ? current : undefined;
    let own: unknown = tag !== sent && member.tagProperty() ? { ...data, [name]: tag } : data;
    let mark = start;
    if (content) {
      const known = knownKeys?.(data);
      for (const stray of known ? Object.keys(data).filter((each) => !known.includes(each)) : [])
        run.fail('unknown_key', `unknown key ${quote(stray)}`, { path: [stray] });
      mark = run.count;
      own = content.valueIn(data);
      if (base && own === undefined) return mark > start ? FAILED : base;
      if (run.stopped || !run.open(data, union)) return FAILED;
      run.key = content;
      own = withTag(own, member, tag, run);
    }
    let value = own;
    if (own !== FAILED)
      value = undo ? mergeWith(member.kind, base, own, run, undo) : member.kind.decode(own, run);
    if (content) run.depth--;
    run.nestAt(mark, content, data);
    if (mark > start) return FAILED;

    if (!told.has(member) && tag !== undefined && typeof value === 'object' && value) {
      const before = readTags.get(value);
      readTags.set(value, new Map(before).set(name, tag as Tag));
      undo?.push(() => readTags.set(value, new Map(before)));
    }
    return value;
  }

  const direct = directMembers(union);
  return {
    decode(data, run) {
      const isPlainObject = direct.size > 0 && (data as object | undefined)?.constructor === Object;
      const kind = isPlainObject && direct.get((data as Properties)[name]);
      return kind ? kind.decode(data, run) : read(undefined, data, run);
    },
    merge: read,
  };
}
