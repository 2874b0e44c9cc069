import { canGenerate } from '../codegen/code.js';
import { canUnroll, type Step } from '../codegen/common.js';
import { generatePrinter } from '../codegen/printer.js';
import { generateReader } from '../codegen/reader.js';
import { generateWriter } from '../codegen/writer.js';
import { classSchema } from '../describe/class-schema.js';
import { FAILED, type Failed, type Run } from '../errors/run.js';
import { printData } from '../json/print.js';
import type { Class } from '../json/values.js';
import { afterHooks } from '../kinds/before-read.js';
import type { ClassKind, Variant } from '../kinds/type.js';
import { described } from '../kinds/type-node.js';
import type { ClassModel } from '../model/model.js';
import { shapeOf } from '../model/shape.js';
import { patchObject } from '../runtime/patch.js';
import { readObject } from '../runtime/read.js';
import { writeObject } from '../runtime/write.js';
import { inQuery } from './query-class.js';

/**
 * Generating a function costs as much as running the loop some hundred times. The first `free` functions of a program
 * are generated at once. Past those, a class waits for `uses` objects, so that many seldom used ones start fast.
 */
export const warmUp = { free: 32, uses: 16 };

/** Generated code has a variable for each field, so many fields at a great depth would use up the stack. */
const MANY_FIELDS = 32;
const GREAT_DEPTH = 32;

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

  function printByData(value: unknown, run: Run): string | Failed {
    const data = kind.encode(value, run);
    return data === FAILED ? FAILED : printData(data, run);
  }

  const kind: ClassKind = {
    name: 'class',
    label: type.name,
    wire: 'object',
    type,
    variant,
    plan: () => shapeOf(model()),
    decode: chooseEngine('decode', generateReader, (data, run) => readObject(model(), data, run)),
    encode: chooseEngine('encode', generateWriter, (value, run) => writeObject(model(), value, run)),
    print: chooseEngine('print', (resolved) => generatePrinter(resolved, printByData), printByData),
    merge: (current, data, run, undo) => patchObject(model(), current, data, run, undo),
    schema: (context) => context.define(kind, model().name, () => classSchema(model(), context)),
  };
  return described(kind, { form: 'class', model });
}
