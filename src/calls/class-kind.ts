import { FAILED, type Failed, type Run } from '../core/issues/run.js';
import { printData } from '../core/json/print.js';
import type { Class } from '../core/json/values.js';
import type { ClassModel } from '../core/model/model.js';
import { shapeOf } from '../core/model/shape.js';
import { readObject } from '../core/run/read.js';
import { writeObject } from '../core/run/write.js';
import { patchObject } from '../features/patch/merge.js';
import { inQuery } from '../features/query/class.js';
import { classSchema } from '../features/schema/class-schema.js';
import { canGenerate } from '../jit/code.js';
import { canUnroll, type Step } from '../jit/common.js';
import { generatePrinter } from '../jit/printer.js';
import { generateReader } from '../jit/reader.js';
import { generateWriter } from '../jit/writer.js';
import { afterHooks } from '../types/before-read.js';
import type { ClassKind, Variant } from '../types/type.js';
import { described, formOf } from '../types/type-node.js';

/**
 * Generating a function costs as much as running the loop some hundred times. The first `free` functions of a program
 * are generated at once. Past those, a class waits for `uses` objects, so that many seldom used ones start fast.
 */
export const warmUp = { free: 32, uses: 16 };

/** Generated code has a variable for each field, so many fields at a great depth would use up the stack. */
const MANY_FIELDS = 32;
const GREAT_DEPTH = 32;

function printBy(encode: Step, value: unknown, run: Run): string | Failed {
  const data = encode(value, run);
  return data === FAILED ? FAILED : printData(data, run);
}

/** A schema says what is known of a class, so it may look at a new instance where writing would not. */
function forSchema(model: ClassModel): ClassModel {
  const isUntyped = model.leaves.some(({ type }) => formOf(type.kind) === 'any');
  return model.mayHaveMoreFields || isUntyped ? model.probed() : model;
}

/** The kind of a class. Each of its steps picks its engine, and then stands aside for it. */
export function classKind(
  type: Class,
  variant: Variant | undefined,
  model: () => ClassModel,
  compile: boolean,
): ClassKind {
  function chooseEngine<Result>(
    name: 'decode' | 'encode' | 'print',
    generate: (model: ClassModel) => Step<Result>,
    loop: Step<Result>,
  ): Step<Result> {
    const withHooks = (step: Step<Result>): Step<Result> =>
      afterHooks(model().beforeRead, model().profiles, inQuery(model(), name, step)) as Step<Result>;
    function generated(): Step<Result> {
      const step = generate(model());
      return model().leaves.length < MANY_FIELDS
        ? step
        : (value, run) => (run.depth < GREAT_DEPTH ? step : loop)(value, run);
    }

    let chosen: Step<Result> | undefined;
    let uses = 0;
    return (value, run) => {
      if (!chosen) {
        const generates = compile && canGenerate();
        if (generates && --warmUp.free < 0 && ++uses < warmUp.uses) return withHooks(loop)(value, run);
        chosen = withHooks(generates && canUnroll(model()) ? generated() : loop);
        Object.assign(kind, { [name]: chosen });
      }
      return chosen(value, run);
    };
  }

  const printByData: Step<string | Failed> = (value, run) => printBy(kind.encode, value, run);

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
    plan: () => shapeOf(model()),
    cutting,
    decode: chooseEngine('decode', generateReader, (data, run) => readObject(model(), data, run)),
    encode: chooseEngine('encode', generateWriter, (value, run) => writeObject(model(), value, run)),
    print: chooseEngine('print', (resolved) => generatePrinter(resolved, printByData), printByData),
    merge: (current, data, run, undo) => patchObject(model(), current, data, run, undo),
    schema: (context) => context.define(kind, model().name, () => classSchema(forSchema(model()), context)),
  };
  return described(kind, { form: 'class', model });
}
