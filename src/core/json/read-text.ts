// From JSON text to a value: by `JSON.parse` where that loses nothing, and else by the exact reader.
import { FAILED, type Run } from '../issues/run.js';
import { readExact } from './exact.js';
import { Spellings } from './spellings.js';
import type { Properties } from './values.js';

interface Decoder {
  decode(data: unknown, run: Run): unknown;
}

export interface TextOptions {
  readonly rejectsDuplicates?: boolean;
  /** Whether the type has a decimal or raw text, which must know how the text spelled it. */
  readonly needsSpellings?: boolean;
}

/** Whether data is at most `levels` deep, and has no number that may be a rounded integer. */
function isExact(data: unknown, levels: number): boolean {
  if (typeof data !== 'object') return typeof data !== 'number' || Math.abs(data) <= Number.MAX_SAFE_INTEGER;
  return data === null || (levels > 0 && holdsExact(data, levels - 1));
}

// Apart from `isExact`, so that engines put that inline.
function holdsExact(data: object, levels: number): boolean {
  if (Array.isArray(data)) {
    for (let index = 0; index < data.length; index++) if (!isExact(data[index], levels)) return false;
  } else for (const key in data) if (!isExact((data as Properties)[key], levels)) return false;
  return true;
}

/** `JSON.parse` takes much memory for each open bracket. Where a text may have more, the exact reader counts its depth. */
const MOST_BRACKETS = 2 ** 20;

function hasFewBrackets(text: string): boolean {
  let left = MOST_BRACKETS;
  for (const bracket of text.length > left ? '[{' : '') {
    for (let at = text.indexOf(bracket); at >= 0 && left >= 0; at = text.indexOf(bracket, at + 1)) left--;
  }
  return left >= 0;
}

/** What `JSON.parse` gives, or `undefined` if the text is wrong, too deep, or may have a long integer. */
export function readNative(text: string, levels: number): unknown {
  try {
    const data = hasFewBrackets(text) ? JSON.parse(text) : undefined;
    return isExact(data, levels) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** An engine keeps the last text that a regular expression matched, and a slice of a text keeps all of it. */
const FORGETS_LAST_MATCH = /^/;

/** Parses a text, and decodes its data. */
export function readText(text: string, decoder: Decoder, run: Run, options: TextOptions): unknown {
  const { rejectsDuplicates = false, needsSpellings } = options;
  const { medium, source } = run;
  // The platform cannot tell of repeated keys, nor of spellings.
  const known =
    rejectsDuplicates || needsSpellings ? undefined : readNative(text, run.limits.maxDepth - run.depth);
  const spellings = known === undefined && needsSpellings ? new Spellings(run.depth) : undefined;
  run.medium = 'parsed';
  const data = known ?? readExact(text, run, rejectsDuplicates, spellings);
  // Containers that carry spellings must be copied, as the caller's own are.
  if (spellings) run.medium = 'data';
  run.source = spellings;
  const value = data === FAILED ? FAILED : decoder.decode(data, run);
  run.medium = medium;
  run.source = source;
  if (text.length > 1000) FORGETS_LAST_MATCH.test('');
  return value;
}
