// Reading and patching a tagged union.
import { listOf, quote } from '../../core/issues/describe.js';
import { FAILED, type Failed, type Run } from '../../core/issues/run.js';
import { hasProperties, isPlain, type Properties } from '../../core/json/values.js';
import type { WireKey } from '../../core/json/wire-key.js';
import type { Kind, Undo } from '../kind.js';
import { mergeWith } from '../merge.js';
import { readTags, type Tag, type TagTable, type UnionMember } from './tags.js';

function failAtTag(table: TagTable, tag: unknown, data: Properties, run: Run): Failed {
  const mark = run.count;
  const expected = `one of ${listOf(table.tags)}`;
  if (tag === undefined) run.missing(expected, 'enum');
  else run.expected(expected, tag, table.isOfTagType(tag) ? 'enum' : 'type', 'enum');
  run.nestAt(mark, table.union.key, data);
  return FAILED;
}

function refuseStrays(data: Properties, keys: readonly WireKey[], run: Run): boolean {
  const known = keys.flatMap((key) => key.pathIn(data));
  const strays = Object.keys(data).filter((key) => !known.includes(key));
  for (const key of strays) run.fail('unknown_key', `unknown key ${quote(key)}`, { path: [key] });
  return strays.length > 0;
}

/** Reads, or with `undo` patches `current`. `outerKeys` are the tags of the unions around this one. */
export function unionReader(
  table: TagTable,
  outerKeys: readonly WireKey[],
): (current: unknown, data: unknown, run: Run, undo?: Undo) => unknown {
  const { key, content, defaultTag, other, rejectsUnknown, members } = table.union;
  const untold = new Set(other ? [] : members.filter((member) => !table.isToldByClass(member)));

  const take = (kind: Kind, data: unknown, run: Run, current: unknown, undo: Undo | undefined): unknown =>
    undo ? mergeWith(kind, current, data, run, undo) : kind.decode(data, run);

  /** The payload, with the tag among its keys if the member keeps it. */
  function payloadOf(data: Properties, at: WireKey, member: UnionMember, tag: unknown, run: Run): unknown {
    const payload = at.valueIn(data);
    if (payload === undefined) return run.missing(member.kind.label, 'object');
    const isFallback = !member.tags.length;
    const keepsTag = member.tagProperty?.() || (isFallback && member.hasRest?.());
    if (!keepsTag || tag === undefined || !isPlain(payload)) return payload;
    if (isFallback && Object.hasOwn(payload, table.name))
      return run.fail('duplicate_key', `the key ${quote(table.name)} would replace the tag`);
    return { [table.name]: tag, ...payload };
  }

  function readEnvelope(
    data: Properties,
    at: WireKey,
    member: UnionMember,
    tag: unknown,
    run: Run,
    current: unknown,
    undo: Undo | undefined,
  ): unknown {
    const hasStrays = rejectsUnknown && refuseStrays(data, [...outerKeys, key, at], run);
    if (current && at.valueIn(data) === undefined) return hasStrays ? FAILED : current;
    const mark = run.count;
    if (run.stopped || !run.open(data, table)) return FAILED;
    run.key = at;
    const payload = payloadOf(data, at, member, tag, run);
    const value = payload === FAILED ? FAILED : take(member.kind, payload, run, current, undo);
    run.depth--;
    run.nestAt(mark, at, data);
    return hasStrays ? FAILED : value;
  }

  /** Whether a patch changes the instance that is there, or needs a whole new one. */
  function stays(current: Properties, held: UnionMember, member: UnionMember, sent: unknown): boolean {
    if (held !== member) return !held.fits && held.types.some((type) => member.types.includes(type));
    return sent === undefined || !held.tagProperty?.() || (table.heldTag(current, [held]) ?? sent) === sent;
  }

  function remember(value: object, tag: Tag, undo: Undo | undefined): void {
    const before = readTags.get(value);
    readTags.set(value, new Map(before).set(table.name, tag));
    undo?.push(() => readTags.set(value, before ?? new Map()));
  }

  return (current, data, run, undo) => {
    if (!hasProperties(data))
      return other ? take(other, data, run, current, undo) : run.expected('an object', data);
    const held = hasProperties(current) && table.membersOf(current) ? table.memberOf(current) : undefined;
    const sent = table.tagFrom(key.valueIn(data));
    const tag = sent === undefined && !held ? defaultTag : sent;
    const member = tag === undefined ? held : table.memberFor(tag);
    if (!member)
      return other
        ? take(other, data, run, held ? undefined : current, undo)
        : failAtTag(table, tag, data, run);

    const base = held && stays(current as Properties, held, member, sent) ? current : undefined;
    const fillsTag = tag !== undefined && sent === undefined && member.tagProperty?.();
    const own = fillsTag ? { ...data, [table.name]: tag } : data;
    let value: unknown;
    if (content) value = readEnvelope(data, content, member, tag, run, base, undo);
    else value = take(member.kind, own, run, base, undo);
    if (
      untold.size &&
      untold.has(member) &&
      value !== FAILED &&
      tag !== undefined &&
      typeof value === 'object'
    )
      remember(value as object, tag as Tag, undo);
    return value;
  };
}

/** `read`, but a plain object whose tag is all that the union has to say goes straight to its member. */
export function unionDecoder(table: TagTable, read: ReturnType<typeof unionReader>): Kind['decode'] {
  const { key, content, members } = table.union;
  const name = content || table.name in Object.prototype ? undefined : key.only;
  const direct = new Map<unknown, Kind>();
  for (const member of members) {
    const [tag] = member.tags;
    if (table.isToldByClass(member) && !direct.has(tag)) direct.set(tag, member.kind);
  }
  return (data, run) => {
    const isPlainObject = name !== undefined && (data as object | undefined)?.constructor === Object;
    const kind = isPlainObject ? direct.get((data as Properties)[name]) : undefined;
    return kind ? kind.decode(data, run) : read(undefined, data, run);
  };
}
