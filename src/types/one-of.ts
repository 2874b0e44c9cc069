import { DefinitionError } from '../core/issues/errors.js';
import { type Issue, type IssueCode } from '../core/issues/issue.js';
import { FAILED, Run } from '../core/issues/run.js';
import { hasProperties, hasToJson, isPlain } from '../core/json/values.js';
import { type Choice, choiceOf, cluesOf, twinsIn } from './class-choice.js';
import { type Kind, passes, reads, type WireType } from './kind.js';
import { mergeWith } from './merge.js';
import { type ClassKind, type Site, type Type } from './type.js';
import { defineKind, type Form, formOf, type NodeOf, nodeOf } from './type-node.js';
import { asClass } from './union/kind.js';

const CLOSED: readonly Form[] = ['string', 'number', 'integer', 'boolean', 'enum', 'list', 'record'];
const NONE: readonly ClassKind[] = [];

/** Whether a type is certain to find that a sort of JSON value is the wrong one, so that it need not be asked. */
function refuses(node: NodeOf<unknown>, sort: WireType): boolean {
  if (node.form === 'checked') return refuses(node.inner, sort);
  if (node.form === 'literal') return typeof node.value !== sort;
  return CLOSED.includes(node.form) && !reads(node.kind, sort);
}

export interface OneOfKind extends Kind {
  /** The members that may take a sort of JSON value. */
  takers(sort: WireType): readonly Kind[];
  /** How its classes are told apart, if it has several. */
  choice(): Choice | undefined;
}

/** The first of several kinds that fits. It never tries a second one after it has looked inside a value. */
export function oneOfKind(site: Site, types: readonly Type[]): Kind {
  const members = types.map((type) => site.resolve(type));
  const label = members.map((member) => member.label).join(' | ');
  const objects = members.filter((member) => reads(member, 'object'));
  const classes = objects.length > 1 ? (objects as ClassKind[]) : [];
  if (!members.length || members.filter((member) => reads(member, 'array')).length > 1) {
    throw new DefinitionError(
      `t.oneOf(${label}) needs some types, and at most one array; use t.array(t.oneOf(...))`,
    );
  }
  let choice: Choice | undefined;
  site.audit(() => {
    if (!classes.length) return;
    const clues = classes.every(asClass) ? cluesOf(classes) : undefined;
    const twins = clues ? twinsIn(clues) : classes;
    choice = clues && choiceOf(clues);
    if (!twins) return;
    throw new DefinitionError(
      `t.oneOf(${label}) cannot tell ${twins.map((kind) => kind.label).join(' from ')}; one of two classes must require a key that the other lacks or have a t.literal of its own, or use t.union`,
    );
  });

  const dataSort = site.readsText ? 'text' : 'data';
  const classesFor = (value: unknown, reading: boolean, held?: ClassKind): readonly ClassKind[] =>
    choice && hasProperties(value) ? choice.choose(value, reading ? dataSort : 'value', held) : NONE;
  const isClass = (kind: Kind): boolean => classes.includes(kind as ClassKind);

  const last = (kinds: readonly Kind[], isLast: (kind: Kind) => boolean): Kind[] =>
    kinds.toSorted((a, b) => Number(isLast(a)) - Number(isLast(b)));
  // In a query, a boolean or a delimited list would also take a repeated key.
  const listsFirst = last(members, (kind) => !reads(kind, 'array'));
  // `String` takes anything whose toJSON() gives a string, so other kinds get such a value first.
  const stringLast = last(members, (kind) => formOf(kind) === 'string');
  // But a class takes any object, and would write an id of the driver's as `{}`.
  const classesLast = last(stringLast, (kind) => objects.includes(kind));

  const takers = (sort: WireType): Kind[] => members.filter((kind) => !refuses(nodeOf(kind), sort));
  const [forText, forNumber, forBoolean] = [takers('string'), takers('number'), takers('boolean')];
  const [forList, forObject] = [takers('array'), takers('object')];

  const [text, number, boolean] = [forText, forNumber, forBoolean].map(([first]) => first?.guard);
  /** A scalar that the first member which could take it keeps as it is. */
  const quick = (data: unknown): unknown =>
    passes(typeof data === 'string' ? text : typeof data === 'number' ? number : boolean, data)
      ? data
      : undefined;

  function orderFor(value: unknown, reading: boolean): readonly Kind[] {
    if (typeof value === 'string') return forText;
    if (typeof value === 'number') return forNumber;
    if (typeof value === 'boolean') return forBoolean;
    if (typeof value !== 'object' || value === null) return members;
    if (site.readsText && reading) return Array.isArray(value) && value.length > 1 ? listsFirst : members;
    if (Array.isArray(value) && (reading || !hasToJson(value))) return forList;
    if (reading) return value.constructor === Object ? forObject : members;
    const isMember = (kind: Kind): boolean => 'type' in kind && value instanceof (kind as ClassKind).type;
    const writesItself = hasToJson(value) && !isPlain(value) && !objects.some(isMember);
    return writesItself ? classesLast : stringLast;
  }

  function firstFit(value: unknown, reading: boolean, run: Run, merge?: (kind: Kind) => unknown): unknown {
    const mark = run.count;
    const meant = classesFor(value, reading);
    let nearMiss: Issue | undefined;
    let code: IssueCode = 'type';
    for (const kind of orderFor(value, reading)) {
      if (isClass(kind) && (kind !== meant[0] || meant.length > 1)) continue;
      if (passes(kind.guard, value)) return value;
      const node = nodeOf(kind);
      if (node.form === 'literal' && node.value !== value) {
        if (node.value !== null && typeof node.value === typeof value) code = 'enum';
        continue;
      }
      const result = merge ? merge(kind) : reading ? kind.decode(value, run) : kind.encode(value, run);
      if (result !== FAILED) return result;
      const first = run.issues[mark];
      if (run.stopped || !first || first.path.length) return result;
      if (first.code === 'enum' && formOf(kind) === 'literal') code = 'enum';
      else if (first.code !== 'type') {
        if (typeof value === 'object') return FAILED;
        nearMiss ??= first;
      }
      run.rewind(mark);
    }
    if (meant.length > 1)
      return run.fail(
        'type',
        `expected the keys of one class, got those of ${meant.map((kind) => kind.label).join(' and ')}`,
      );
    return nearMiss ? run.record(nearMiss) : run.expected(label, value, code);
  }

  return defineKind<OneOfKind>({
    is: { form: 'one-of', members: members.map(nodeOf) },
    label,
    alsoReads: members.flatMap((member) => [member.wire, ...(member.alsoReads ?? [])]),
    takesNull: members.some((member) => member.takesNull),
    takers,
    choice: () => choice,
    quick,
    decode: (data, run) => quick(data) ?? firstFit(data, true, run),
    encode: (value, run) => quick(value) ?? firstFit(value, false, run),
    merge(current, data, run, undo) {
      const [held] = hasProperties(data) ? classesFor(current, false) : [];
      const meant = held ? classesFor(data, true, held) : [];
      if (held && meant.length === 1 && meant[0] === held) return mergeWith(held, current, data, run, undo);
      return firstFit(data, true, run, (kind) =>
        mergeWith(kind, isClass(kind) ? undefined : current, data, run, undo),
      );
    },
    schema: (context) => ({ anyOf: members.map((member) => member.schema(context)) }),
  });
}
