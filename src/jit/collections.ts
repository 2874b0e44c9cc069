// Printing lists and records from the texts of their items, which pays where generated code gives those.

import { FAILED, type Failed, Run } from '../core/issues/run.js';
import { escapeString, printData } from '../core/json/print.js';
import { allPass, itemsIn, writeItems } from '../types/array.js';
import { type Kind, passes, printWith } from '../types/kind.js';
import { type CollectionPrinters } from '../types/printers.js';
import { type EntryStep, mapValues } from '../types/record.js';
import { plainWriter } from './plain.js';
import { printsItself } from './platform.js';

/** Joined strings are a tree of their pieces until something reads them, and a large tree is slow to collect. */
const CHUNK = 16_384;

const READS_TEXT = /^/;

const printed = (data: unknown, run: Run): string | Failed =>
  data === FAILED ? FAILED : printData(data, run);

function printItems(value: unknown, kind: Kind, run: Run): string | Failed {
  const items = itemsIn(value);
  if (!Array.isArray(items)) return run.expected('an array', items);
  if (!items.length && run.lookAhead) return '[]';
  if (!printsItself(kind, items[0])) return printed(writeItems(items, kind, run, value), run);
  const { guard, print } = kind;
  if ((guard === 'number' || guard === 'integer') && allPass(items, guard) && run.lookAhead)
    return '[' + items.join() + ']';
  if (!run.open(items, kind)) return FAILED;
  let output = '';
  let chunk = '[';
  let mark = run.count;
  let failed = false;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    const text =
      typeof item === 'number' && passes(guard, item)
        ? item
        : print
          ? print(item, run)
          : printWith(kind, item, run);
    if (text === FAILED) {
      failed = true;
      mark = run.nest(mark, index);
      if (run.stopped) break;
    } else chunk = index ? chunk + ',' + text : chunk + text;
    if (chunk.length > CHUNK && READS_TEXT.test(chunk)) {
      output += chunk;
      chunk = '';
    }
  }
  run.depth--;
  return failed ? FAILED : output + chunk + ']';
}

function printValues(record: unknown, kind: Kind, run: Run, container?: unknown): string | Failed {
  if (!printsItself(kind))
    return printed(mapValues(record, {}, kind, kind.encode, undefined, run, container), run);
  let output = '';
  const step: EntryStep = (item, _, key) => {
    const text = printWith(kind, item, run);
    if (text === FAILED) return FAILED;
    output += (output ? ',"' : '"') + escapeString(key) + '":' + text;
    return undefined;
  };
  return mapValues(record, {}, kind, step, undefined, run, container) === FAILED
    ? FAILED
    : '{' + output + '}';
}

export const collectionPrinters: CollectionPrinters = {
  items: printItems,
  values: printValues,
  plain: plainWriter,
};
