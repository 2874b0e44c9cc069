// Choosing between generated code and the loop.

import { type ClassModel, type Step, type StepName } from '../core/model/model.js';
import { type FlatWriter, type JitExtension } from '../core/resolve/extensions.js';
import { canGenerate, ifAllowed } from './code.js';
import { canUnroll } from './common.js';
import { generateFlatWriter, isFlat, never } from './flat-writer.js';
import { beatsPlatform, platform } from './platform.js';
import { generatePrinter } from './printer.js';
import { generateReader } from './reader.js';
import { shortcuts } from './shortcuts.js';
import { generateWriter } from './writer.js';

/**
 * Generating a function costs as much as running the loop some hundred times. The first `free` functions of a program
 * are generated at once. Past those, a class waits for `uses` objects, so that many seldom used ones start fast.
 */
export const warmUp = { free: 8, uses: 16 };

/** Generated code has a variable for each field, so many fields at a great depth would use up the stack. */
const MANY_FIELDS = 32;
const GREAT_DEPTH = 32;

const GENERATORS = { decode: generateReader, encode: generateWriter, print: generatePrinter };

const isDue = (uses: number): boolean => --warmUp.free >= 0 || uses >= warmUp.uses;

export const jit: JitExtension = {
  flatWriter(kind, { maxDepth }) {
    let uses = 0;
    const write: FlatWriter['write'] = (value) => {
      if (!isDue(++uses)) return undefined;
      writer.write = ifAllowed(() => generateFlatWriter(kind)) ?? never;
      return writer.write(value);
    };
    // An instance may hold a list.
    const mayBeFlat = canGenerate() && maxDepth > 1 && isFlat(kind);
    const writer = { write: mayBeFlat ? write : never, isForText: !platform.printsSlowly };
    return writer;
  },
  stepFor<Result>(
    name: StepName,
    model: ClassModel,
    loop: Step<Result>,
    uses: number,
  ): Step<Result> | undefined {
    if (!canGenerate() || (name === 'print' && !beatsPlatform(model))) return loop;
    if (!isDue(uses)) return undefined;
    if (!canUnroll(model)) return loop;
    const step = ifAllowed(() => GENERATORS[name](model, loop as Step<string>) as Step<Result>) ?? loop;
    if (model.leaves.length < MANY_FIELDS) return step;
    return (value, run) => (run.depth < GREAT_DEPTH ? step : loop)(value, run);
  },
  shortcuts,
};
