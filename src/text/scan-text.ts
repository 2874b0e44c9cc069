// Choosing between the generated readers and `JSON.parse`. Both give the same result, so the choice is one of speed.
import { canGenerate } from '../codegen/code.js';
import type { Limits } from '../errors/run.js';
import { ROUNDED, readNative } from '../json/read-text.js';
import type { Kind } from '../kinds/kind.js';
import { nodeOf } from '../kinds/type-node.js';
import { cursor, EXACTNESS_SAVES, offset, open, peek } from './cursor.js';
import { readerOf } from './readers.js';
import { anyReader, type Reader } from './values.js';

/** Tests turn it off, so that the readers take every text that they can. */
export const pacing = { on: true };

// These count characters of text, and a call counts for some more, so that many short ones end a wait too.
const CALL = 1000;
/** A reader is slower than `JSON.parse` until the engine has compiled it, which pays only for a type in steady use. */
const FIRST_WAIT = 1_000_000;
const LONGEST_WAIT = 20_000_000;
const TEXTS_SAT_OUT = 100;
/** What good texts may save up, so that a few slow ones among them start no wait. */
const MOST_CREDIT = 50_000;

/** How the reader of one type is faring. */
interface Root {
  reader: Reader | undefined;
  /** How much text is still left to `JSON.parse`. */
  wait: number;
  credit: number;
}

const roots = new WeakMap<Kind, Root>();

function readWhole(reader: Reader, text: string): unknown {
  try {
    const data = reader.read();
    peek();
    return offset() === text.length ? data : undefined;
  } catch {
    // The text is declined, wrong, or too deep for the stack. The other ways tell which.
    return undefined;
  } finally {
    cursor.text = '';
  }
}

function account(root: Root, saved: number, weight: number): void {
  const credit = root.credit + saved;
  root.credit = Math.max(0, Math.min(credit, MOST_CREDIT));
  root.wait = credit < 0 && pacing.on ? Math.min(weight * TEXTS_SAT_OUT, LONGEST_WAIT) : 0;
}

/**
 * The data of a text as `kind` needs it, with long integers as `bigint`s, or `undefined` if the text is left to
 * `parseText`. `bytes` are what it was decoded from.
 */
export function scanText(kind: Kind, text: string, bytes: Uint8Array | undefined, limits: Limits): unknown {
  let root = roots.get(kind);
  if (!root) {
    root = { reader: undefined, wait: pacing.on ? FIRST_WAIT : 0, credit: 0 };
    roots.set(kind, root);
  }
  const weight = text.length + CALL;
  if (root.wait > weight) {
    root.wait -= weight;
    return undefined;
  }
  // Resolving a class, as a reader may, runs its constructor, which may itself parse.
  if (cursor.text !== '' || !canGenerate()) return undefined;
  root.reader ??= readerOf(nodeOf(kind));

  open(text, bytes, limits, pacing.on ? 0 : EXACTNESS_SAVES);
  const data = readWhole(root.reader, text);
  account(root, data === undefined ? -weight : text.length - cursor.debt, weight);
  return data;
}

/** All the data of a text, with long integers as `bigint`s, or `undefined` if it takes the exact reader. */
export function parseText(text: string, limits: Limits): unknown {
  const data = readNative(text);
  if (data !== ROUNDED) return data;
  if (cursor.text !== '') return undefined;
  open(text, undefined, limits, EXACTNESS_SAVES);
  return readWhole(anyReader, text);
}
