// Writing a tagged union.

import { FAILED, type Failed, Run } from '../../core/issues/run.js';
import { pickedAt, writePicked } from '../../core/json/picked.js';
import { printData } from '../../core/json/print.js';
import { classOf, getData, hasProperties, isPlain, type Properties } from '../../core/json/values.js';
import { type Kind, printWith } from '../kind.js';
import { type ClassKind } from '../type.js';
import {
  isToldByClass,
  memberFor,
  memberOf,
  membersOf,
  readTags,
  tagFrom,
  type Union,
  type UnionMember,
} from './tags.js';

export interface UnionWriter extends Required<Pick<Kind, 'encode' | 'print'>> {
  /** `encode`, with a tag that the object around it holds in a field of its own. */
  encodeTagged(value: unknown, run: Run, given?: unknown): unknown;
  /** The kinds of the members whose instances need nothing from the union. */
  selfTaggedKinds(): Kind[];
}

/** `booleanKind` writes a tag that is a boolean, where a driver has a form of its own for that. */
export function unionWriter(union: Union, label: string, booleanKind: Kind | undefined): UnionWriter {
  const { key, name, content, members, root } = union;
  /** The kinds that need nothing from the union, by class. It is filled in use, since it asks for their fields. */
  const selfTagged = new Map<unknown, Kind>();

  function isSelfTagged(member: UnionMember): boolean {
    const writesTag =
      !('union' in member.kind) && (member.kind as ClassKind).variant?.tag?.fixed !== undefined;
    return writesTag && !member.tagProperty() && isToldByClass(union, member);
  }

  function refuse(value: unknown, run: Run): Failed {
    const type = hasProperties(value) && !isPlain(value) && classOf(value);
    if (type && membersOf(union, value))
      return run.fail(
        'type',
        `this ${type.name} could be several members of the union; give it a field for the tag`,
      );
    if (type && root && (value as object) instanceof root)
      return run.fail(
        'type',
        `${type.name} is not one of the subtypes of ${label}; each needs a @Subtype of its own`,
      );
    const labels = members.map(({ kind }) => kind.label);
    return run.expected(`an instance of ${labels.join(' or ')}`, value, 'type', 'object');
  }

  function standsFor(tag: unknown, { kind, types }: UnionMember): boolean {
    const named = memberFor(union, tagFrom(union, tag));
    return (
      !!named && (named.kind === kind || (!named.fits && named.types.some((type) => types.includes(type))))
    );
  }

  function encodeTagged(value: unknown, run: Run, given?: unknown): unknown {
    const member =
      hasProperties(value) &&
      (memberOf(union, value) ?? (membersOf(union, value) && memberFor(union, given)));
    if (!member) return refuse(value, run);
    const { kind } = member;
    const mark = run.count;
    if (content && !run.open({}, member)) return FAILED;
    const data = writePicked(content?.path ?? [], true, run, () => kind.encode(value, run)) as
      | Properties
      | Failed;
    if (content) run.depth--;
    run.nestAt(mark, content, undefined);
    if (data === FAILED) return FAILED;
    if (isSelfTagged(member)) selfTagged.set(member.types[0], kind);

    // A payload that is a union may have a tag of the same name.
    const own = data && !(content && 'union' in kind) ? getData(data, name) : undefined;
    const ownFits = standsFor(own, member);
    const known = [given, own, getData(value, name), readTags.get(value)?.get(name)];
    const tag = known.find((each) => standsFor(each, member)) ?? member.tags[0];
    const isPicked = !run.pick || pickedAt(run.pick, key.path, true);
    const stranger = given !== undefined && given !== tag ? given : content || ownFits ? undefined : own;
    if (isPicked && (tag === undefined || stranger !== undefined)) {
      const message = `expected a tag that stands for ${kind.label}, in a field or in @Rest`;
      return run.fail((stranger ?? own) === undefined ? 'required' : 'enum', message, { path: [name] });
    }
    const spelled = typeof tag === 'boolean' && booleanKind ? booleanKind.encode(tag, run) : tag;
    const head = isPicked ? { [name]: spelled } : {};
    if (!content) return { ...head, ...data };
    if (ownFits) delete data[name];
    return data ? { ...head, [content.path[0] as string]: data } : head;
  }

  const selfTaggedOf = (value: unknown): Kind | undefined =>
    selfTagged.get((value as object | undefined)?.constructor);
  return {
    encodeTagged,
    selfTaggedKinds: () => members.filter(isSelfTagged).map(({ kind }) => kind),
    encode(value, run) {
      const kind = selfTaggedOf(value);
      return kind ? kind.encode(value, run) : encodeTagged(value, run);
    },
    print(value, run) {
      const kind = selfTaggedOf(value);
      if (kind) return printWith(kind, value, run);
      const data = encodeTagged(value, run);
      return data === FAILED ? FAILED : printData(data, run);
    },
  };
}
