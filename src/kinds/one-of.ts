import { DefinitionError } from '../errors/errors.js';
import type { Issue, IssueCode } from '../errors/issue.js';
import { FAILED, type Run } from '../errors/run.js';
import { getData, hasProperties, hasToJson, isPlain, type Properties } from '../json/values.js';
import type { KeyPath } from '../json/wire-key.js';
import { type Kind, reads } from './kind.js';
import { mergeWith } from './merge.js';
import type { ClassKind, ShapeField, Site } from './type.js';
import { baseOf, described, formOf, nodeOf } from './type-node.js';

/** The value of a `t.literal` field, in a list of one. */
function literalOf({ kind }: ShapeField): unknown[] | undefined {
  const node = baseOf(nodeOf(kind));
  return node.form === 'literal' ? [node.value] : undefined;
}

const pathsOf = ({ wireKey }: ShapeField): readonly KeyPath[] => wireKey?.paths ?? [];

/** Whether two fields have one key, or one's path leads through the other's key. */
function overlap(first: ShapeField, second: ShapeField): boolean {
  return pathsOf(first).some((path) =>
    pathsOf(second).some((other) => path.every((key, index) => key === (other[index] ?? key))),
  );
}

/** The fields that tell a class from the others: a required key that they lack, or a literal that is not theirs. */
function telltales(kind: ClassKind, classes: readonly ClassKind[]): ShapeField[] {
  const rivals = classes.filter((other) => other !== kind).flatMap((other) => other.plan());
  return kind.plan().leaves.filter((leaf) => {
    const literal = literalOf(leaf);
    const isOwn = rivals.every(({ keys, leaves }) => {
      const theirs = leaves.find((other) => overlap(leaf, other));
      if (theirs) return literal && (literalOf(theirs) ?? literal)[0] !== literal[0];
      return pathsOf(leaf).every((path) => path.length > 1 || !keys.has(path[0] as string));
    });
    return isOwn && (leaf.required || literal);
  });
}

function heldBy(value: Properties, leaf: ShapeField, reading: boolean): unknown {
  return reading ? leaf.wireKey?.valueIn(value) : getData(value, leaf.property);
}

/** The first of several kinds that fits. It never tries a second one after it has looked inside a value. */
export function oneOfKind(members: readonly Kind[], site: Site): Kind {
  const label = members.map((member) => member.label).join(' | ');
  const objects = members.filter((member) => reads(member, 'object'));
  const classes = objects.length > 1 ? (objects as ClassKind[]) : [];
  if (!members.length || members.filter((member) => reads(member, 'array')).length > 1) {
    throw new DefinitionError(
      `t.oneOf(${label}) needs some types, and at most one array; use t.array(t.oneOf(...))`,
    );
  }
  const marks = new Map<Kind, ShapeField[]>();
  site.audit(() => {
    for (const kind of classes) {
      marks.set(kind, classes.every((other) => other.plan) ? telltales(kind, classes) : []);
      if (marks.get(kind)?.length) continue;
      throw new DefinitionError(
        `t.oneOf(${label}) cannot tell ${kind.label} from the others; each class must require a key that the others lack or have a t.literal of its own, or use t.union`,
      );
    }
  });

  function classFor(value: unknown, reading: boolean): Kind | undefined {
    if (!hasProperties(value)) return undefined;
    const holds = (leaf: ShapeField): boolean => heldBy(value, leaf, reading) !== undefined;
    const tells = (leaf: ShapeField): boolean => {
      const literal = literalOf(leaf);
      const held = heldBy(value, leaf, reading);
      if (!literal) return held !== undefined;
      return held === literal[0] || (site.readsText && held === `${literal[0]}`);
    };
    const marked = classes.filter((kind) => marks.get(kind)?.some(tells));
    return (
      classes.find((kind) => value instanceof kind.type) ??
      marked.find((kind) => kind.plan().leaves.every((leaf) => !leaf.required || holds(leaf))) ??
      marked[0]
    );
  }

  // `String` takes anything whose toJSON() gives a string, so other kinds get such a value first.
  const stringLast = members.toSorted(
    (a, b) => Number(formOf(a) === 'string') - Number(formOf(b) === 'string'),
  );
  // But a class takes any object, and would write an id of the driver's as `{}`.
  const classesLast = stringLast.toSorted(
    (a, b) => Number(objects.includes(a)) - Number(objects.includes(b)),
  );

  function writersFor(value: unknown): readonly Kind[] {
    if (typeof value !== 'object' || value === null) return members;
    const isMember = (kind: Kind): boolean => 'type' in kind && value instanceof (kind as ClassKind).type;
    const writesItself = hasToJson(value) && !isPlain(value) && !objects.some(isMember);
    return writesItself ? classesLast : stringLast;
  }

  function firstFit(value: unknown, reading: boolean, run: Run, step: (kind: Kind) => unknown): unknown {
    const mark = run.count;
    const isObject = typeof value === 'object';
    const chosen = classes.length ? classFor(value, reading) : undefined;
    let nearMiss: Issue | undefined;
    let code: IssueCode = 'type';
    for (const kind of reading ? members : writersFor(value)) {
      if (marks.has(kind) && kind !== chosen) continue;
      const result = step(kind);
      const first = run.issues?.[mark];
      if (result !== FAILED || run.stopped || !first || first.path.length) return result;
      if (first.code === 'enum' && formOf(kind) === 'literal') code = 'enum';
      else if (first.code !== 'type') {
        if (isObject) return FAILED;
        nearMiss ??= first;
      }
      run.rewind(mark);
    }
    return nearMiss ? run.record(nearMiss) : run.expected(label, value, code);
  }

  const kind: Kind = {
    name: 'one-of',
    label,
    wire: 'any',
    alsoReads: members.flatMap((member) => [member.wire, ...(member.alsoReads ?? [])]),
    takesNull: members.some((member) => member.takesNull),
    decode: (data, run) => firstFit(data, true, run, (kind) => kind.decode(data, run)),
    encode: (value, run) => firstFit(value, false, run, (kind) => kind.encode(value, run)),
    merge(current, data, run, undo) {
      const held = hasProperties(data) && classFor(current, false);
      if (held && (classFor(data, true) ?? held) === held) return mergeWith(held, current, data, run, undo);
      return firstFit(data, true, run, (kind) =>
        mergeWith(kind, marks.has(kind) ? undefined : current, data, run, undo),
      );
    },
    schema: (context) => ({ anyOf: members.map((member) => member.schema(context)) }),
  };
  return described(kind, { form: 'one-of', members: members.map(nodeOf) });
}
