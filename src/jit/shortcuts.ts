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

/** Fewer than a class's general reader waits for, which is then never generated if the quick one takes everything. */
const USES_BEFORE_QUICK = 12;

const giveWay = (): undefined => undefined;

/** One object holds both, since with many classes in turn each further one costs a miss of the processor's cache. */
class TypeShortcuts extends Scanner implements Shortcuts {
  read: Shortcuts['read'];

  constructor(kind: Kind, limits: Limits, options: TextOptions) {
    const node = nodeOf<ClassModel>(kind);
    super(node, limits, options);
    let uses = 0;
    this.read = (data, isScanned) => {
      if (++uses < USES_BEFORE_QUICK && pacing.on) return undefined;
      this.read = ifAllowed(() => generateQuickRead(node, limits)) ?? giveWay;
      return this.read(data, isScanned);
    };
  }
}

export const shortcuts = (kind: Kind, limits: Limits, options: TextOptions): Shortcuts =>
  new TypeShortcuts(kind, limits, options);
