// Choosing between generated code and the loop.

import { type ClassModel, type Step, type StepName } from '../core/model/model.js';
import { type JitExtension } from '../core/resolve/extensions.js';
import { canGenerate, ifAllowed } from './code.js';
import { canUnroll } from './common.js';
import { beatsPlatform } from './platform.js';
import { generatePrinter } from './printer.js';
import { generateReader } from './reader.js';
import { scanText } from './text/parse-text.js';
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

export const jit: JitExtension = {
  stepFor<Result>(
    name: StepName,
    model: ClassModel,
    loop: Step<Result>,
    uses: number,
  ): Step<Result> | undefined {
    if (!canGenerate() || (name === 'print' && !beatsPlatform(model))) return loop;
    if (--warmUp.free < 0 && uses < warmUp.uses) return undefined;
    if (!canUnroll(model)) return loop;
    const step = ifAllowed(() => GENERATORS[name](model, loop as Step<string>) as Step<Result>) ?? loop;
    if (model.leaves.length < MANY_FIELDS) return step;
    return (value, run) => (run.depth < GREAT_DEPTH ? step : loop)(value, run);
  },
  scanText,
};
