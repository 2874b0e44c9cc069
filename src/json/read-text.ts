import { FAILED, type Run } from '../errors/run.js';
import { readExact } from './exact.js';
import { Spellings } from './spellings.js';

interface Decoder {
  decode(data: unknown, run: Run): unknown;
}

/** No integer of fewer than sixteen digits is beyond a double's. Spelled out, they let the search skip ahead. */
const LONG_INTEGER = new RegExp(`[^".\\w]${'\\d'.repeat(16)}`);
/** Looking through so many values is quicker than searching their text. */
const FEW_VALUES = 1000;

/** What is left of `budget` after each value in `data`. Negative if it is spent, or a number may have been rounded. */
function afterLooking(data: unknown, budget: number): number {
  if (typeof data === 'number') return Math.abs(data) > Number.MAX_SAFE_INTEGER ? -1 : budget;
  if (typeof data !== 'object' || data === null) return budget;
  // A `for in` is quicker at best, but stays several times slower once it has met one unusual object.
  const items = Array.isArray(data) ? data : Object.values(data);
  let left = budget - items.length;
  for (let index = 0; index < items.length && left >= 0; index++)
    if (typeof items[index] !== 'string') left = afterLooking(items[index], left);
  return left;
}

/** Stands for data in which `JSON.parse` may have rounded an integer. */
export const ROUNDED: unique symbol = Symbol();

/** What `JSON.parse` gives, `ROUNDED`, or `undefined` if it refuses the text. */
export function readNative(text: string): unknown {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (afterLooking(data, FEW_VALUES) >= 0) return data;
  return typeof data === 'number' || LONG_INTEGER.test(text) ? ROUNDED : data;
}

/** Decodes the data of a text. If no faster reader has `parsed` it, the exact one does, or says what is wrong. */
export function decodeParsed(
  text: string,
  parsed: unknown,
  decoder: Decoder,
  run: Run,
  rejectDuplicates: boolean,
): unknown {
  const { medium, source } = run;
  run.medium = parsed === undefined ? 'exact' : 'text';
  const data = parsed === undefined ? readExact(text, run, rejectDuplicates) : parsed;
  run.source = new Spellings(text, data, run.depth);
  const value = data === FAILED ? FAILED : decoder.decode(data, run);
  run.medium = medium;
  run.source = source;
  return value;
}

/** Parses a text, by `JSON.parse` where that loses nothing, and decodes its data. */
export function readText(text: string, decoder: Decoder, run: Run, rejectDuplicates: boolean): unknown {
  const parsed = rejectDuplicates ? undefined : readNative(text);
  return decodeParsed(text, parsed === ROUNDED ? undefined : parsed, decoder, run, rejectDuplicates);
}
