import { canGenerate } from '../codegen/code.js';
import { canUnroll, type Step } from '../codegen/common.js';
import { generateReader } from '../codegen/reader.js';
import { generatePrinter, generateWriter } from '../codegen/writer.js';
import { classSchema } from '../describe/class-schema.js';
import { FAILED, type Failed, type Run } from '../errors/run.js';
import { printData } from '../json/print.js';
import type { Class } from '../json/values.js';
import type { ClassKind, Variant } from '../kinds/type.js';
import type { Plan } from '../resolve/plan.js';
import { patchObject } from '../runtime/patch.js';
import { readObject } from '../runtime/read.js';
import { writeObject } from '../runtime/write.js';

/**
 * Generating a function costs as much as running the loop some hundred times. The first `free` functions of a program
 * are generated at once. Past those, a class waits for `uses` objects, so that many seldom used ones start fast.
 */
export const warmUp = { free: 64, uses: 16 };

/** The kind of a class. Each of its steps picks its engine, and then stands aside for it. */
export function classKind(type: Class, variant: Variant | undefined, plan: () => Plan): ClassKind {
  function chooseEngine<Result>(
    name: 'decode' | 'encode' | 'print',
    generate: (plan: Plan) => Step<Result>,
    loop: Step<Result>,
  ): Step<Result> {
    let step: Step<Result> | undefined;
    let uses = 0;
    return (value, run) => {
      if (!step) {
        const generates = plan().scope.configuration.compile && canGenerate();
        if (generates && --warmUp.free < 0 && ++uses < warmUp.uses) return loop(value, run);
        step = generates && canUnroll(plan()) ? generate(plan()) : loop;
        Object.assign(kind, { [name]: step });
      }
      return step(value, run);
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
    plan,
    decode: chooseEngine('decode', generateReader, (data, run) => readObject(plan(), data, run)),
    encode: chooseEngine('encode', generateWriter, (value, run) => writeObject(plan(), value, run)),
    print: chooseEngine('print', (planned) => generatePrinter(planned, printByData), printByData),
    merge: (current, data, run, undo) => patchObject(plan(), current, data, run, undo),
    schema(context) {
      const { layout, fields } = plan();
      const filled = fields
        .filter(({ slot }) => slot.filled)
        .map(({ kind }) => `Of${kind.label.replace(/\W/g, '')}`);
      const name = (layout.members.options.name ?? type.name) + filled.join('');
      return context.define(kind, name, () => classSchema(plan(), context));
    },
  };
  return kind;
}
