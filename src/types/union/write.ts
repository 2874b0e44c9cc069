// Writing a tagged union.

import { FAILED, type Failed, Run } from '../../core/issues/run.js';
import { pickedAt, writePicked } from '../../core/json/picked.js';
import { printData } from '../../core/json/print.js';
import { classOf, getData, hasProperties, isPlain, type Properties } from '../../core/json/values.js';
import { WireKey } from '../../core/json/wire-key.js';
import { type Kind, printWith } from '../kind.js';
import { formOf } from '../type-node.js';
import { readTags, TagTable, type UnionMember } from './tags.js';

export interface UnionWriter extends Required<Pick<Kind, 'encode' | 'print'>> {
  /** `encode`, with a tag that the object around it holds in a field of its own. */
  encodeTagged(value: unknown, run: Run, given: unknown): unknown;
}

function refuse(table: TagTable, value: unknown, run: Run): Failed {
  const { members, label, root } = table.union;
  if (hasProperties(value) && !isPlain(value)) {
    const { name } = classOf(value);
    if (table.membersOf(value))
      return run.fail(
        'type',
        `this ${name} could be several members of the union; give it a field for the tag`,
      );
    if (root && (value as object) instanceof root)
      return run.fail(
        'type',
        `${name} is not one of the subtypes of ${label}; each needs a @Subtype of its own`,
      );
  }
  return run.expected(
    `an instance of ${members.map(({ kind }) => kind.label).join(' or ')}`,
    value,
    'type',
    'object',
  );
}

function writePayload(member: UnionMember, at: WireKey, value: unknown, run: Run): unknown {
  const mark = run.count;
  if (!run.open({}, member)) return FAILED;
  const data = writePicked(at.path, true, run, () => member.kind.encode(value, run));
  run.depth--;
  run.nestAt(mark, at, undefined);
  return data;
}

export function unionWriter(table: TagTable): UnionWriter {
  const { key, content, other, booleanKind } = table.union;
  const { name } = table;
  /** The kinds that need nothing from the union, by class. It is filled in use, since it asks for their fields. */
  const selfTagged = new Map<unknown, Kind>();

  const standsFor = (tag: unknown, { kind, types }: UnionMember): boolean => {
    const named = tag === undefined ? undefined : table.memberFor(table.tagFrom(tag));
    return (
      !!named && (named.kind === kind || (!named.fits && named.types.some((type) => types.includes(type))))
    );
  };

  function withTag(
    member: UnionMember,
    value: Properties,
    data: Properties,
    given: unknown,
    run: Run,
  ): unknown {
    // A payload that is a union may have a tag of the same name.
    const own = data && !(content && formOf(member.kind) === 'union') ? getData(data, name) : undefined;
    const ownFits = standsFor(own, member);
    const known = [given, own, getData(value, name), readTags.get(value)?.get(name)];
    const tag = known.find((each) => standsFor(each, member)) ?? member.tags[0];
    const isPicked = !run.pick || pickedAt(run.pick, key.path, true);
    const stranger = given !== undefined && given !== tag ? given : content || ownFits ? undefined : own;
    if (isPicked && (tag === undefined || stranger !== undefined)) {
      const message = `expected a tag that stands for ${member.kind.label}, in a field or in @Rest`;
      return run.fail((stranger ?? own) === undefined ? 'required' : 'enum', message, { path: [name] });
    }
    const spelled = typeof tag === 'boolean' && booleanKind ? booleanKind.encode(tag, run) : tag;
    const head = isPicked ? { [name]: spelled } : {};
    if (!content) return { ...head, ...data };
    if (ownFits) delete data[name];
    return data ? { ...head, [content.path[0] as string]: data } : head;
  }

  function encodeTagged(value: unknown, run: Run, given: unknown): unknown {
    const member =
      hasProperties(value) && (table.memberOf(value) ?? (table.membersOf(value) && table.memberFor(given)));
    if (!member) return other ? other.encode(value, run) : refuse(table, value, run);
    const data = content ? writePayload(member, content, value, run) : member.kind.encode(value, run);
    if (data === FAILED || member.writesTag === 'never') return data;
    if (member.writesTag === 'last') {
      const isShown = isPlain(data) && (!run.pick || pickedAt(run.pick, key.path, true));
      return isShown ? { ...data, [name]: member.tags[0] } : data;
    }
    if (member.writesTag === 'itself' && !member.tagProperty?.() && table.isToldByClass(member))
      selfTagged.set(member.types[0], member.kind);
    return withTag(member, value as Properties, data as Properties, given, run);
  }

  const encode = (value: unknown, run: Run): unknown => {
    const kind = selfTagged.get((value as object | undefined)?.constructor);
    return kind ? kind.encode(value, run) : encodeTagged(value, run, undefined);
  };
  return {
    encode,
    encodeTagged,
    print(value, run) {
      const kind = selfTagged.get((value as object | undefined)?.constructor);
      if (kind) return printWith(kind, value, run);
      const data = encode(value, run);
      return data === FAILED ? FAILED : printData(data, run);
    },
  };
}
