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
  if (data === null) return true;
  if (levels < 1) return false;
  if (Array.isArray(data)) {
    for (let index = 0; index < data.length; index++) if (!isExact(data[index], levels - 1)) return false;
  } else for (const key in data) if (!isExact((data as Properties)[key], levels - 1)) return false;
  return true;
}

/** `JSON.parse` takes much memory for each open bracket, so a text this long has its depth counted first. */
const LONG_TEXT = 2 ** 21;

function isShallow(text: string, levels: number): boolean {
  let left = levels;
  for (let at = 0; at < text.length && left >= 0; at++) {
    const code = text.charCodeAt(at);
    if (code === 91 || code === 123) left--;
    else if (code === 93 || code === 125) left++;
    else if (code === 34) {
      for (at++; at < text.length && text.charCodeAt(at) !== 34; at++) if (text.charCodeAt(at) === 92) at++;
    }
  }
  return left >= 0;
}

/** What `JSON.parse` gives, or `undefined` if the text is wrong, too deep, or may have a long integer. */
function readNative(text: string, run: Run): unknown {
  const levels = run.limits.maxDepth - run.depth;
  try {
    const data = text.length < LONG_TEXT || isShallow(text, levels) ? JSON.parse(text) : undefined;
    return isExact(data, levels) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** An engine keeps the last text that a regular expression matched, and a slice of a text keeps all of it. */
const FORGETS_LAST_MATCH = /^/;

/** Parses a text, and decodes its data. `scanned` is that data, if a generated reader has made it already. */
export function readText(
  text: string,
  decoder: Decoder,
  run: Run,
  options: TextOptions,
  scanned?: unknown,
): unknown {
  const { rejectsDuplicates = false, needsSpellings } = options;
  const { medium, source } = run;
  let data = scanned;
  if (data === undefined && !rejectsDuplicates && !needsSpellings) data = readNative(text, run);
  const spellings = data === undefined && needsSpellings ? new Spellings(text, run.depth) : undefined;
  run.medium = 'parsed';
  if (data === undefined) data = readExact(text, run, rejectsDuplicates, spellings);
  // Containers that carry spellings must be copied, as the caller's own are.
  if (spellings) run.medium = 'data';
  run.source = spellings;
  const value = data === FAILED ? FAILED : decoder.decode(data, run);
  run.medium = medium;
  run.source = source;
  if (text.length > 1000) FORGETS_LAST_MATCH.test('');
  return value;
}
