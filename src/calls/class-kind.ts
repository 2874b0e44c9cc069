import { canGenerate } from '../engine/generate/code.js';
import { canUnroll, type Step } from '../engine/generate/common.js';
import { generateReader } from '../engine/generate/reader.js';
import { generatePrinter, generateWriter } from '../engine/generate/writer.js';
import { patchObject } from '../engine/patch.js';
import { readObject } from '../engine/read.js';
import { writeObject } from '../engine/write.js';
import { FAILED, type Failed, type Run } from '../errors/run.js';
import { printData } from '../json/print.js';
import type { Class } from '../json/values.js';
import type { ClassKind, Variant } from '../kinds/type.js';
import type { Plan } from '../plan/plan.js';
import { classSchema } from '../schema/class-schema.js';

/** The kind of a class. Each of its steps picks its engine on first use, and then stands aside for it. */
export function classKind(type: Class, variant: Variant | undefined, plan: () => Plan): ClassKind {
  function onFirstUse<Name extends 'decode' | 'encode' | 'print', Result>(
    name: Name,
    generate: (plan: Plan) => Step<Result>,
    loop: (plan: Plan) => Step<Result>,
  ): Step<Result> {
    let step: Step<Result> | undefined;
    return (value, run) => {
      if (!step) {
        const planned = plan();
        const generates = planned.scope.configuration.compile && canGenerate() && canUnroll(planned);
        step = (generates ? generate : loop)(planned);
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
    decode: onFirstUse('decode', generateReader, (planned) => (data, run) => readObject(planned, data, run)),
    encode: onFirstUse(
      'encode',
      generateWriter,
      (planned) => (value, run) => writeObject(planned, value, run),
    ),
    print: onFirstUse(
      'print',
      (planned) => generatePrinter(planned, printByData),
      () => printByData,
    ),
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
