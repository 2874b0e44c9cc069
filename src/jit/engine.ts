// Choosing between generated code and the loop.

import { type ClassModel, type Step, type StepName } from '../core/model/model.js';
import { type JitExtension } from '../core/resolve/extensions.js';
import { type Resolver } from '../core/resolve/resolver.js';
import { GeneratedCalls } from './calls.js';
import { canGenerate, ifAllowed } from './code.js';
import { canUnroll } from './common.js';
import { beatsPlatform } from './platform.js';
import { generatePrinter } from './printer.js';
import { generateReader } from './reader.js';
import { copierOf } from './usual/copy.js';
import { patchQuickly } from './usual/patch.js';
import { keepPick, recallPick } from './usual/pick.js';
import { nestQuickly, spellQuickly } from './usual/query.js';
import { isDue } from './warm-up.js';
import { generateWriter } from './writer.js';

/** Generated code has a variable for each field, so many fields at a great depth would use up the stack. */
const MANY_FIELDS = 32;
const GREAT_DEPTH = 32;

const GENERATORS = { decode: generateReader, encode: generateWriter, print: generatePrinter };

export const jit: JitExtension = {
  shortcutsFor: (resolver) => new GeneratedCalls(resolver as Resolver),
  patch: patchQuickly,
  copier: copierOf,
  recallPick,
  keepPick,
  queryTree: nestQuickly,
  queryOf: spellQuickly,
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
};
