import { DefinitionError } from '../errors/errors.js';
import type { Issue } from '../errors/issue.js';
import { FAILED, type Run } from '../errors/run.js';
import { getData, hasProperties } from '../json/values.js';
import { type Kind, mergeWith, reads } from './kind.js';
import type { ClassKind, Shape, Site } from './type.js';

type Leaf = Shape['leaves'][number];

/** The required fields of a class whose keys none of the others has. */
function telltales(kind: ClassKind, classes: readonly ClassKind[]): Leaf[] {
  const isTaken = (key: string): boolean =>
    classes.some((other) => other !== kind && other.plan().keys.has(key));
  return kind.plan().leaves.filter(({ required, keys }) => required && !keys.some(isTaken));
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
  const marks = new Map<Kind, Leaf[]>();
  site.audit(() => {
    for (const kind of classes) {
      marks.set(kind, classes.every((other) => other.plan) ? telltales(kind, classes) : []);
      if (marks.get(kind)?.length) continue;
      throw new DefinitionError(
        `t.oneOf(${label}) cannot tell ${kind.label} from the others; each class must require a key that the others lack, or use t.union`,
      );
    }
  });

  function classFor(value: unknown, reading: boolean): Kind | undefined {
    if (!hasProperties(value)) return undefined;
    const holds = ({ keys, property }: Leaf): boolean =>
      (reading ? keys : [property]).some((key) => getData(value, key) !== undefined);
    const marked = classes.filter((kind) => marks.get(kind)?.some(holds));
    return (
      classes.find((kind) => value instanceof kind.type) ??
      marked.find((kind) => kind.plan().leaves.every((leaf) => !leaf.required || holds(leaf))) ??
      marked[0]
    );
  }

  // `String` takes anything whose toJSON() gives a string, so other kinds get such a value first.
  const stringLast = members.toSorted((a, b) => Number(a.name === 'string') - Number(b.name === 'string'));

  function firstFit(value: unknown, reading: boolean, run: Run, step: (kind: Kind) => unknown): unknown {
    const mark = run.count;
    const isObject = typeof value === 'object';
    const chosen = classes.length ? classFor(value, reading) : undefined;
    let nearMiss: Issue | undefined;
    for (const kind of reading || !isObject ? members : stringLast) {
      if (marks.has(kind) && kind !== chosen) continue;
      const result = step(kind);
      const first = run.findings?.[mark];
      if (result !== FAILED || run.stopped || !first?.code || first.path.length) return result;
      if (first.code !== 'type') {
        if (isObject) return FAILED;
        nearMiss ??= first;
      }
      run.rewind(mark);
    }
    return nearMiss ? run.record(nearMiss) : run.expected(label, value);
  }

  return {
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
}
