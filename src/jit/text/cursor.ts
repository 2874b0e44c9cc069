// The text that is being scanned, as a window of its UTF-8: comparing four or eight bytes at once is several times
// faster than `charCodeAt`. A scan runs no code of the user's, so one window serves all.
import type { Limits } from '../../core/issues/run.js';
import { encodingOf } from '../../core/json/source.js';

const WINDOW = 1 << 18;
const MOVE_AFTER = WINDOW / 2;

/** A zero, which no token holds, follows the last byte. Comparisons may look a little past it. */
export const bytes: Uint8Array = new Uint8Array(WINDOW + 16);
// Its size is fixed, so that engines compile its address and bounds into the readers.
export const view: DataView = new DataView(bytes.buffer);
/** Not by `view`, whose `getUint8` only an engine's last tier puts inline. */
export const byteAt = (at: number): number => bytes[at] as number;
const whole = bytes.subarray(0, WINDOW);

/** Thrown to leave a text to `JSON.parse`, which also takes every text that is wrong. */
export const DECLINED: unique symbol = Symbol();

/** The debt once a long integer or raw text has come, for which `JSON.parse` is not enough. */
export const EXACTNESS_SAVES: number = -(2 ** 29);

export const QUOTE = 34;
export const COMMA = 44;
export const OPEN_ARRAY = 91;
export const CLOSE_ARRAY = 93;
export const OPEN_OBJECT = 123;
export const CLOSE_OBJECT = 125;

export const cursor = {
  /** The byte after what was last read. A reader is told where to start, and leaves its end here. */
  at: 0,
  /** What to add to a place in the window for that in the text. It falls with each character of several bytes. */
  shift: 0,
  /** The time spent on what `JSON.parse` does faster. One unit is what a byte of other text saves. */
  debt: 0,
  maxDigits: 0,
  /** Whether a value that has no reader of its own may be a decimal or raw text. */
  needsSpellings: false,
  /** Unset between scans. */
  input: undefined as string | Uint8Array | undefined,
  /** The input as text. Bytes are decoded only once a string is long or not ASCII. */
  text: undefined as string | undefined,
  /** How much of the input has been put in the window, and how many bytes that made. */
  taken: 0,
  size: 0,
  /** The bytes in the window. */
  filled: 0,
};

// Made in use: where there are none, as under jsdom, that throws, and the text is left to the other readers.
let encoder: InstanceType<typeof TextEncoder> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;

/** Puts more of the input in the window. */
function fill(input: string | Uint8Array, room: Uint8Array): void {
  const { taken } = cursor;
  const isWhole = taken === 0 && input.length <= WINDOW;
  let written: number;
  if (typeof input === 'string') {
    encoder ??= new TextEncoder();
    // The slice is longer than what fits, so it parts no surrogate pair.
    const done = encoder.encodeInto(isWhole ? input : input.slice(taken, taken + WINDOW + 1), room);
    cursor.taken = taken + done.read;
    written = done.written;
  } else {
    const part = isWhole ? input : input.subarray(taken, taken + room.length);
    room.set(part);
    written = part.length;
    cursor.taken = taken + written;
  }
  cursor.size += written;
  cursor.filled += written;
  bytes[cursor.filled] = 0;
}

/** Fills the window from the start of the input, and gives the place of its first byte after any byte order mark. */
export function open(given: string | Uint8Array, limits: Limits, debt: number): number {
  const isMarked = typeof given !== 'string' && (given[0] as number) > 127;
  const input = isMarked
    ? new TextDecoder(encodingOf(given), { fatal: true, ignoreBOM: true }).decode(given)
    : given;
  cursor.input = input;
  cursor.text = typeof input === 'string' ? input : undefined;
  cursor.shift = cursor.taken = cursor.size = cursor.filled = 0;
  cursor.debt = debt;
  cursor.maxDigits = limits.maxDigits;
  fill(input, whole);
  if (bytes[0] !== 0xef || bytes[1] !== 0xbb || bytes[2] !== 0xbf) return 0;
  cursor.shift = -2;
  return 3;
}

/** Whether nothing but white space is left of the input. */
export function isAtEnd(): boolean {
  return skipSpace(cursor.at) === cursor.filled && cursor.taken === cursor.input?.length;
}

export function close(): void {
  cursor.input = cursor.text = undefined;
}

/** The text of some bytes, unless they are not UTF-8. */
export function utf8Of(input: Uint8Array): string | undefined {
  try {
    decoder ??= new TextDecoder('UTF-8', { fatal: true });
    return decoder.decode(input);
  } catch {
    return undefined;
  }
}

export function wholeText(): string {
  cursor.text ??= utf8Of(cursor.input as Uint8Array);
  if (cursor.text === undefined) throw DECLINED;
  return cursor.text;
}

function moveWindow(at: number): number {
  const input = cursor.input as string | Uint8Array;
  if (cursor.taken === input.length) return at;
  // `JSON.parse` would have come this far sooner.
  if (cursor.debt > at + cursor.shift) throw DECLINED;
  bytes.copyWithin(0, at, cursor.filled);
  cursor.filled -= at;
  cursor.shift += at;
  fill(input, bytes.subarray(cursor.filled, WINDOW));
  return 0;
}

function endOfSpace(from: number): number {
  let at = from;
  let byte = byteAt(at);
  while (byte === 32 || byte === 10 || byte === 13 || byte === 9) {
    // Up to four more spaces go at once: those before the lowest bit in which the word differs from spaces.
    const others = view.getInt32(at + 1, true) ^ 0x20202020;
    at += others ? 1 + ((31 - Math.clz32(others & -others)) >> 3) : 5;
    byte = byteAt(at);
  }
  cursor.debt += at - from;
  return at;
}

/** The first byte from `at` on that is not white space. */
export function skipSpace(at: number): number {
  return byteAt(at) > 32 ? at : endOfSpace(at);
}

/** From the end of a key, the start of its value. */
export function afterColon(from: number): number {
  const at = skipSpace(from);
  if (byteAt(at) !== 58) throw DECLINED;
  return skipSpace(byteAt(at + 1) === 32 ? at + 2 : at + 1);
}

/** What stands for a place where an array or an object has ended. `cursor.at` is then after its bracket. */
export const ENDED = -1;

/** From an opening bracket, the start of the first item or key, or `ENDED`. `levels` is how many more may open. */
export function firstIn(bracket: number, closing: number, levels: number): number {
  if (levels < 1) throw DECLINED;
  const at = skipSpace(bracket + 1);
  if (byteAt(at) !== closing) return at;
  cursor.at = at + 1;
  return ENDED;
}

/** From the end of a value, the start of the next item or key, or `ENDED`. */
export function nextIn(from: number, closing: number): number {
  const at = skipSpace(from);
  const byte = byteAt(at);
  // A string too long for the window runs into the zero, and its text is declined.
  if (byte === COMMA) return skipSpace(at < MOVE_AFTER ? at + 1 : moveWindow(at + 1));
  if (byte !== closing) throw DECLINED;
  cursor.at = at + 1;
  return ENDED;
}
