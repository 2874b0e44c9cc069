// Choosing between the generated readers and `JSON.parse`. Both give the same result, so the choice is one of speed.

import type { Limits, Run } from '../../core/issues/run.js';
import type { TextOptions } from '../../core/json/read-text.js';
import type { Kind } from '../../types/kind.js';
import { nodeOf } from '../../types/type-node.js';
import { canGenerate } from '../code.js';
import { cursor, offset, open, peek } from './cursor.js';
import { readerOf } from './readers.js';
import type { Reader } from './values.js';

/** Tests turn it off, so that the readers take every text that they can. */
export const pacing = { on: true };

// These count characters of text, and a call counts for some more, so that many short ones end a wait too.
const CALL = 1000;
/** A reader is slower than `JSON.parse` until the engine has compiled it, which pays only for a type in steady use. */
const FIRST_WAIT = 1_000_000;

interface Root {
  reader: Reader | undefined;
  /** How much text is still left to `JSON.parse`. */
  wait: number;
}

const roots = new WeakMap<Kind, Root>();

function readWhole(
  reader: Reader,
  text: string,
  bytes: Uint8Array | undefined,
  limits: Limits,
  needsSpellings: boolean,
): unknown {
  // Resolving a class, as a reader may, runs its constructor, which may itself parse.
  if (cursor.text !== '') return undefined;
  try {
    open(text, bytes, limits);
    cursor.needsSpellings = needsSpellings;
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

function rootOf(kind: Kind): Root {
  let root = roots.get(kind);
  if (!root) {
    root = { reader: undefined, wait: pacing.on ? FIRST_WAIT : 0 };
    roots.set(kind, root);
  }
  return root;
}

/**
 * The data of a text, or as much of it as `kind` looks at. `undefined` says that it is not the turn of the generated
 * reader, or that it declines. `bytes` are what the text was decoded from.
 */
export function scanText(
  kind: Kind,
  text: string,
  bytes: Uint8Array | undefined,
  { limits }: Run,
  { needsSpellings = false }: TextOptions,
): unknown {
  const root = rootOf(kind);
  const weight = text.length + CALL;
  if (root.wait > weight) {
    root.wait -= weight;
    return undefined;
  }
  if (!canGenerate()) return undefined;
  root.reader ??= readerOf(nodeOf(kind));
  return readWhole(root.reader, text, bytes, limits, needsSpellings);
}
