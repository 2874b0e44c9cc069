// What a call tries before it starts a `Run`.

import { type Limits } from '../core/issues/run.js';
import { type TextOptions } from '../core/json/read-text.js';
import { type ClassModel } from '../core/model/model.js';
import { type Shortcuts } from '../core/resolve/extensions.js';
import { type Kind } from '../types/kind.js';
import { nodeOf } from '../types/type-node.js';
import { ifAllowed } from './code.js';
import { generateQuickRead } from './quick-read.js';
import { pacing, Scanner } from './text/scanner.js';

/** A quick reader saves some nanoseconds of each call, so it pays only for a type in steady use. */
const USES_BEFORE_QUICK = 1000;

const giveWay = (): undefined => undefined;

export function shortcuts(
  kind: Kind,
  limits: Limits,
  { rejectsDuplicates, needsSpellings = false }: TextOptions,
): Shortcuts {
  const node = nodeOf<ClassModel>(kind);
  const scanner = new Scanner(node, limits, needsSpellings);
  let uses = 0;
  const made = {
    scan: rejectsDuplicates ? giveWay : (input: unknown) => scanner.scan(input),
    read(data: unknown, isScanned?: boolean): unknown {
      if (++uses < USES_BEFORE_QUICK && pacing.on) return undefined;
      made.read = ifAllowed(() => generateQuickRead(node, limits)) ?? giveWay;
      return made.read(data, isScanned);
    },
  };
  return made;
}
