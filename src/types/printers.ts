// Without generated printers, a collection is printed sooner from its data, so these come with them.

import { type Failed, Run } from '../core/issues/run.js';
import { type Kind } from './kind.js';

export interface CollectionPrinters {
  items(list: unknown, item: Kind, run: Run): string | Failed;
  /** `container` is what `record` stands for. */
  values(record: unknown, value: Kind, run: Run, container?: unknown): string | Failed;
}

export const printers: Partial<CollectionPrinters> = {};
