import { DefinitionError } from '../core/issues/errors.js';
import { type Issue, type IssueCode } from '../core/issues/issue.js';
import { FAILED, Run } from '../core/issues/run.js';
import { hasProperties, hasToJson, isPlain } from '../core/json/values.js';
import { ClassChoice } from './class-choice.js';
import { type Kind, reads } from './kind.js';
import { mergeWith } from './merge.js';
import { type ClassKind, type Site } from './type.js';
import { described, formOf, nodeOf } from './type-node.js';
import { asClass } from './union/kind.js';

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
  let choice: ClassChoice | undefined;
  site.audit(() => {
    if (!classes.length) return;
    choice = classes.every(asClass) ? new ClassChoice(classes, site.readsText) : undefined;
    const twins = choice ? choice.twins() : classes;
    if (!twins) return;
    throw new DefinitionError(
      `t.oneOf(${label}) cannot tell ${twins.map((kind) => kind.label).join(' from ')}; one of two classes must require a key that the other lacks or have a t.literal of its own, or use t.union`,
    );
  });

  const classesFor = (value: unknown, reading: boolean, held?: ClassKind): readonly ClassKind[] =>
    choice && hasProperties(value) ? choice.choose(value, reading, held) : [];
  const isClass = (kind: Kind): boolean => classes.includes(kind as ClassKind);

  // In a query, a boolean or a delimited list would also take a repeated key.
  const listsFirst = members.toSorted((a, b) => Number(reads(b, 'array')) - Number(reads(a, 'array')));
  const readersFor = (data: unknown): readonly Kind[] =>
    site.readsText && Array.isArray(data) && data.length > 1 ? listsFirst : members;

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
    const meant = classesFor(value, reading);
    const chosen = meant.length === 1 ? meant[0] : undefined;
    let nearMiss: Issue | undefined;
    let code: IssueCode = 'type';
    for (const kind of reading ? readersFor(value) : writersFor(value)) {
      if (isClass(kind) && kind !== chosen) continue;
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
    if (meant.length > 1)
      return run.fail(
        'type',
        `expected the keys of one class, got those of ${meant.map((kind) => kind.label).join(' and ')}`,
      );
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
      const [held] = hasProperties(data) ? classesFor(current, false) : [];
      const meant = held ? classesFor(data, true, held) : [];
      if (held && meant.length === 1 && meant[0] === held) return mergeWith(held, current, data, run, undo);
      return firstFit(data, true, run, (kind) =>
        mergeWith(kind, isClass(kind) ? undefined : current, data, run, undo),
      );
    },
    schema: (context) => ({ anyOf: members.map((member) => member.schema(context)) }),
  };
  return described(kind, { form: 'one-of', members: members.map(nodeOf) });
}
