// Without generated printers, a collection is printed sooner from its data, so these come with them.

import { type Failed, Run } from '../core/issues/run.js';
import { type Kind } from './kind.js';

export interface CollectionPrinters {
  items(list: unknown, item: Kind, run: Run): string | Failed;
  /** `container` is what `record` stands for. */
  values(record: unknown, value: Kind, run: Run, container?: unknown): string | Failed;
  /** A quicker `encode` for values of no declared type, given the kinds of a plain object and of an array. */
  plain(kindOf: (value: unknown) => Kind, record: Kind, list: Kind): Kind['encode'] | undefined;
}

export const printers: Partial<CollectionPrinters> = {};
