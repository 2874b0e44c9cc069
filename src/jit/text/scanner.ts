// Choosing between the generated readers and `JSON.parse`. Both give the same result, so the choice is one of speed.

import type { Limits } from '../../core/issues/run.js';
import { readNative, type TextOptions } from '../../core/json/read-text.js';
import type { TypeNode } from '../../core/model/model.js';
import { canGenerate } from '../code.js';
import { close, cursor, EXACTNESS_SAVES, isAtEnd, open, skipSpace, utf8Of } from './cursor.js';
import { readerOf } from './readers.js';
import type { Reader } from './values.js';

/** Tests turn it off, so that generated code takes every input that it can. */
export const pacing = { on: true };

/**
 * A reader is slower than `JSON.parse` until the engine has compiled it, which pays only for a type in steady use.
 * These count characters of text, and a call counts for some more.
 */
const FIRST_WAIT = 10_000_000;
const CALL = 1000;
/** From the second text in a row that it is slower on, a reader sits out twice as many each time, up to so many. */
const MOST_TEXTS_SAT_OUT = 2048;

/** Makes the data of a text, or as much of it as one type looks at. */
export class Scanner {
  readonly #node: TypeNode;
  readonly #limits: Limits;
  readonly #needsSpellings: boolean;
  readonly #rejectsDuplicates: boolean;
  #reader: Reader | undefined;
  #warmUpLeft = pacing.on ? FIRST_WAIT : 0;
  #textsToSitOut = 0;
  #nextPause = 0;

  constructor(
    node: TypeNode,
    limits: Limits,
    { needsSpellings = false, rejectsDuplicates = false }: TextOptions,
  ) {
    this.#node = node;
    this.#limits = limits;
    this.#needsSpellings = needsSpellings;
    this.#rejectsDuplicates = rejectsDuplicates;
  }

  /** `undefined` leaves the input to the general way. */
  scan(input: unknown): unknown {
    if (this.#rejectsDuplicates || (typeof input !== 'string' && !(input instanceof Uint8Array)))
      return undefined;
    if (this.#warmUpLeft > 0) this.#warmUpLeft -= input.length + CALL;
    if (this.#warmUpLeft > 0 || this.#textsToSitOut-- > 0) return this.#readByPlatform(input);
    this.#textsToSitOut = 0;
    // Resolving a class, as a reader may, runs its constructor, which may itself parse.
    if (input.length > this.#limits.maxBytes || cursor.input !== undefined) return undefined;

    const data = this.#read(input);
    if (data !== undefined && cursor.debt <= input.length) this.#nextPause = 0;
    else if (pacing.on) {
      this.#textsToSitOut = this.#nextPause;
      this.#nextPause = Math.min(this.#nextPause * 2 || 1, MOST_TEXTS_SAT_OUT);
    }
    return data;
  }

  /** What `JSON.parse` cannot read whole, such as a long integer, ends the pause. */
  #readByPlatform(input: string | Uint8Array): unknown {
    const { maxBytes, maxDepth } = this.#limits;
    if (this.#needsSpellings || input.length * 3 > maxBytes) return undefined;
    const text = typeof input === 'string' ? input : utf8Of(input);
    const data = text === undefined ? undefined : readNative(text, maxDepth);
    if (data === undefined) this.#textsToSitOut = this.#nextPause = 0;
    return data;
  }

  #read(input: string | Uint8Array): unknown {
    const limits = this.#limits;
    try {
      this.#reader ??= canGenerate() ? readerOf(this.#node) : undefined;
      if (this.#reader === undefined) return undefined;
      // Without this reader, a type that needs spellings goes to the slow one.
      const start = open(input, limits, pacing.on && !this.#needsSpellings ? 0 : EXACTNESS_SAVES);
      cursor.needsSpellings = this.#needsSpellings;
      const data = this.#reader.read(skipSpace(start), limits.maxDepth);
      return isAtEnd() && cursor.size <= limits.maxBytes ? data : undefined;
    } catch {
      // The text is declined, wrong, or too deep for the stack. The other ways tell which.
      return undefined;
    } finally {
      close();
    }
  }
}
