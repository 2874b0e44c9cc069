import { FAILED, type Failed, Run } from '../core/issues/run.js';
import { printData } from '../core/json/print.js';
import { type Class } from '../core/json/values.js';
import { type ClassModel, type Step, type StepName } from '../core/model/model.js';
import { extensions } from '../core/resolve/extensions.js';
import { readObject } from '../core/run/read.js';
import { writeObject } from '../core/run/write.js';
import { patchObject } from '../features/patch/merge.js';
import { inQuery } from '../features/query/class.js';
import { classSchema } from '../features/schema/class-schema.js';
import { type ClassKind, type Variant } from '../types/type.js';
import { described, formOf } from '../types/type-node.js';

function printBy(encode: Step, value: unknown, run: Run): string | Failed {
  const data = encode(value, run);
  return data === FAILED ? FAILED : printData(data, run);
}

/** A schema says what is known of a class, so it may look at a new instance where writing would not. */
function forSchema(model: ClassModel): ClassModel {
  const isUntyped = model.leaves.some(({ type }) => formOf(type.kind) === 'any');
  return model.mayHaveMoreFields || isUntyped ? model.probed() : model;
}

/** The kind of a class. */
export function classKind(
  type: Class,
  variant: Variant | undefined,
  model: () => ClassModel,
  compile: boolean,
): ClassKind {
  /** A step that picks its engine, and then puts that in its own place. */
  function lazyStep<Result>(name: StepName, loop: Step<Result>): Step<Result> {
    const withHooks = (step: Step<Result>): Step<Result> => {
      const { beforeRead, profiles } = model();
      const inner = inQuery(model(), name, step);
      return ((beforeRead.length && extensions.classOptions?.beforeRead(beforeRead, profiles, inner)) ||
        inner) as Step<Result>;
    };
    let chosen: Step<Result> | undefined;
    let uses = 0;
    return (value, run) => {
      if (!chosen) {
        const step = compile && extensions.jit ? extensions.jit.stepFor(name, model(), loop, ++uses) : loop;
        if (!step) return withHooks(loop)(value, run);
        chosen = withHooks(step);
        Object.assign(kind, { [name]: chosen });
      }
      return chosen(value, run);
    };
  }

  function cutting(): ClassKind {
    const isSubclass = (value: unknown): boolean => value?.constructor !== type && value instanceof type;
    const cut: Step = (given, run) =>
      inQuery(model(), 'encode', (value, run) => writeObject(model(), value, run, true))(given, run);
    const twin: ClassKind = {
      ...kind,
      encode: (value, run) => (isSubclass(value) ? cut(value, run) : kind.encode(value, run)),
      print: (value, run) =>
        isSubclass(value) ? printBy(cut, value, run) : (kind.print as Step<string>)(value, run),
    };
    return described(twin, { form: 'class', model });
  }

  const kind: ClassKind = {
    name: 'class',
    label: type.name,
    wire: 'object',
    type,
    variant,
    plan: model,
    cutting,
    decode: lazyStep('decode', (data, run) => readObject(model(), data, run)),
    encode: lazyStep('encode', (value, run) => writeObject(model(), value, run)),
    print: lazyStep('print', (value, run) => printBy(kind.encode, value, run)),
    merge: (current, data, run, undo) => patchObject(model(), current, data, run, undo),
    schema: (context) => context.define(kind, model().name, () => classSchema(forSchema(model()), context)),
  };
  return described(kind, { form: 'class', model });
}
