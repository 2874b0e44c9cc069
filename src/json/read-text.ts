import { FAILED, type Run } from '../errors/run.js';
import { readExact } from './exact.js';
import { Spellings } from './spellings.js';

interface Decoder {
  decode(data: unknown, run: Run): unknown;
}

/** No integer with fewer digits is beyond a double's. */
const LONG = 16;

function isDigit(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code < 58 && code > 47;
}

/** Whether `JSON.parse` might round an integer. A long one must cover every sixteenth place, so only those are seen. */
export function mayHoldLongInteger(text: string): boolean {
  for (let at = LONG - 1; at < text.length; at += LONG) {
    if (!isDigit(text, at)) continue;
    let start = at;
    while (start > 0 && isDigit(text, start - 1)) start--;
    while (at + 1 < text.length && isDigit(text, at + 1)) at++;
    if (at - start + 1 >= LONG && !/[".\w]/.test(text.charAt(start - 1))) return true;
  }
  return false;
}

/** What `JSON.parse` gives, or `undefined` if it refuses the text. */
export function readNative(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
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
  const parsed = rejectDuplicates || mayHoldLongInteger(text) ? undefined : readNative(text);
  return decodeParsed(text, parsed, decoder, run, rejectDuplicates);
}
