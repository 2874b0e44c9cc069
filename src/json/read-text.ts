import { FAILED, type Run } from '../errors/run.js';
import { readExact } from './exact.js';
import { Spellings } from './spellings.js';
import type { Properties } from './values.js';

interface Decoder {
  decode(data: unknown, run: Run): unknown;
}

/** No integer of fewer than sixteen digits is beyond a double's. Spelled out, they let the search skip ahead. */
const LONG_INTEGER = new RegExp(`[^".\\w]${'\\d'.repeat(16)}`);
/** Looking through so many items, or a fiftieth as many keys, is quicker than searching their text. */
const FEW_ITEMS = 1200;
const KEY_COSTS = 50;

/** What is left of `budget` after all of `data`. Negative if it is spent, or a number may have been rounded. */
function afterLooking(data: unknown, budget: number): number {
  if (typeof data === 'number') return Math.abs(data) > Number.MAX_SAFE_INTEGER ? -1 : budget;
  if (typeof data !== 'object') return budget;
  let left = budget;
  if (Array.isArray(data)) {
    for (let index = 0; index < data.length && left >= 0; index++) left = afterLooking(data[index], left - 1);
    return left;
  }
  for (const key in data) {
    if (left < 0) break;
    left = afterLooking((data as Properties)[key], left - KEY_COSTS);
  }
  return left;
}

/** Either the data or the text can rule it out. The search cannot see a number that starts the text. */
function mayBeRounded(data: unknown, text: string): boolean {
  return afterLooking(data, FEW_ITEMS) < 0 && (typeof data === 'number' || LONG_INTEGER.test(text));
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
  return mayBeRounded(data, text) ? ROUNDED : data;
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
