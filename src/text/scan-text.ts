// Choosing between the generated readers and `JSON.parse`. Both give the same data, so the choice is only one of speed.
import { canGenerate } from '../codegen/code.js';
import type { Limits } from '../errors/run.js';
import { mayHoldLongInteger, readNative } from '../json/read-text.js';
import type { Kind } from '../kinds/kind.js';
import { nodeOf } from '../kinds/type-node.js';
import { cursor, EXACTNESS_SAVES, isBehind, offset, open, peek } from './cursor.js';
import { readerOf } from './readers.js';
import { anyReader, type Reader } from './values.js';

/**
 * A reader is slower than `JSON.parse` until the engine has compiled it, so it waits for `first` characters of text.
 * After a text that it was slow on, it sits out `pause` more like it. Tests turn all this off.
 */
export const pacing = { on: true, first: 1_000_000, pause: 100 };

/** What a call counts for beside its text, so that many short ones end a wait too. */
const CALL = 1000;

interface Root {
  reader: Reader | undefined;
  /** How many characters are still left to `JSON.parse`. */
  wait: number;
}

const roots = new WeakMap<Kind, Root>();

function readWhole(reader: Reader, text: string): unknown {
  try {
    const data = reader.read();
    peek();
    return offset() === text.length ? data : undefined;
  } catch {
    // The text is declined, wrong, or too deep for the stack. The other way tells which.
    return undefined;
  } finally {
    cursor.text = '';
  }
}

/**
 * The data of a text as `kind` needs it, with long integers as `bigint`s, or `undefined` if the text is left to
 * `JSON.parse`. `bytes` are what it was decoded from.
 */
export function scanText(
  kind: Kind,
  text: string,
  bytes: Uint8Array | undefined,
  { maxDigits }: Limits,
): unknown {
  let root = roots.get(kind);
  if (!root) {
    root = { reader: undefined, wait: pacing.on ? pacing.first : 0 };
    roots.set(kind, root);
  }
  const weight = text.length + CALL;
  if (root.wait > weight) {
    root.wait -= weight;
    return undefined;
  }
  root.wait = 0;
  // Resolving a class, as a reader may, runs its constructor, which may itself parse.
  if (cursor.text || !canGenerate()) return undefined;
  root.reader ??= readerOf(nodeOf(kind));
  if (root.reader === anyReader) return undefined;

  open(text, bytes, maxDigits);
  if (!pacing.on) cursor.debt = EXACTNESS_SAVES;
  const data = readWhole(root.reader, text);
  if (pacing.on && (data === undefined || isBehind())) root.wait = weight * pacing.pause;
  return data;
}

/** All the data of a text, with long integers as `bigint`s, or `undefined` if it takes the exact reader. */
export function parseText(text: string, { maxDigits }: Limits): unknown {
  if (!mayHoldLongInteger(text)) return readNative(text);
  if (cursor.text) return undefined;
  open(text, undefined, maxDigits);
  cursor.debt = EXACTNESS_SAVES;
  return readWhole(anyReader, text);
}
