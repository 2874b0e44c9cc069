// The place that the readers have reached. They look at a window of the text's UTF-8, since comparing four or eight
// bytes at once is several times faster than `charCodeAt`. They run no code of the user's, so one cursor serves all.
import type { Limits } from '../../core/issues/run.js';

const WINDOW = 1 << 18;
const MOVE_AFTER = WINDOW / 2;

/** A zero, which no token holds, follows the last byte. Comparisons may look a little past it. */
const bytes = new Uint8Array(WINDOW + 16);
const whole = bytes.subarray(0, WINDOW);
/** Made in use: where there is none, as under jsdom, that throws, and the text is left to the other readers. */
let encoder: InstanceType<typeof TextEncoder> | undefined;

// Its size is fixed, so that engines compile its address and bounds into the readers.
export const view: DataView = new DataView(bytes.buffer);

/** Thrown to leave a text to `JSON.parse`, which also takes every text that is wrong. */
export const DECLINED: unique symbol = Symbol();

export const cursor = {
  text: '',
  /** The next byte of the window. */
  at: 0,
  /** What to add to `at` for the offset in the text. It falls with each character of several bytes. */
  shift: 0,
  /** How many arrays and objects lie around the current value. */
  depth: 0,
  limits: {} as Limits,
  /** Whether a value that has no reader of its own may be a decimal or raw text. */
  needsSpellings: false,
};

let filled = 0;
let encoded = 0;

function fill(room: Uint8Array): void {
  // The slice is longer than what fits, so it parts no surrogate pair.
  const { text } = cursor;
  const rest = encoded > 0 || text.length > WINDOW ? text.slice(encoded, encoded + WINDOW + 1) : text;
  encoder ??= new TextEncoder();
  const { read, written } = encoder.encodeInto(rest, room);
  encoded += read;
  filled += written;
  bytes[filled] = 0;
}

/** Stands at the start of a text. `source` holds the bytes that it was decoded from, if any. */
export function open(text: string, source: Uint8Array | undefined, limits: Limits): void {
  cursor.text = text;
  cursor.at = cursor.shift = cursor.depth = filled = encoded = 0;
  cursor.limits = limits;
  // UTF-16 starts with a byte order mark, so bytes that start with ASCII are the text's own UTF-8.
  if (source && source.length <= WINDOW && (source[0] as number) < 128) {
    bytes.set(source);
    bytes[source.length] = 0;
    encoded = text.length;
  } else fill(whole);
}

export function offset(): number {
  return cursor.at + cursor.shift;
}

function moveWindow(): void {
  bytes.copyWithin(0, cursor.at, filled);
  filled -= cursor.at;
  cursor.shift += cursor.at;
  cursor.at = 0;
  fill(bytes.subarray(filled, WINDOW));
}

function skipSpace(): number {
  let at = cursor.at;
  let byte = view.getUint8(at);
  while (byte === 32 || byte === 10 || byte === 13 || byte === 9) {
    // Up to four more spaces go at once: those before the lowest bit in which the word differs from spaces.
    const others = view.getInt32(at + 1, true) ^ 0x20202020;
    at += others ? 1 + ((31 - Math.clz32(others & -others)) >> 3) : 5;
    byte = view.getUint8(at);
  }
  cursor.at = at;
  return byte;
}

/** Moves to the next byte that is not white space, and gives it. */
export function peek(): number {
  const byte = view.getUint8(cursor.at);
  return byte > 32 ? byte : skipSpace();
}

/** Moves from the end of a key to its value. */
export function takeColon(): void {
  if (peek() !== 58) throw DECLINED;
  cursor.at += view.getUint8(cursor.at + 1) === 32 ? 2 : 1;
}

/** Takes an opening bracket, and tells whether anything comes before `close`. If not, that is taken too. */
export function hasFirst(close: number): boolean {
  if (cursor.depth >= cursor.limits.maxDepth) throw DECLINED;
  cursor.at++;
  if (peek() !== close) return true;
  cursor.at++;
  return false;
}

/** Takes a comma or `close`, and tells whether it was the comma. */
export function hasNext(close: number): boolean {
  const byte = peek();
  cursor.at++;
  if (byte === close) return false;
  if (byte !== 44) throw DECLINED;
  // A string too long for the window runs into the zero, and its text is declined.
  if (cursor.at > MOVE_AFTER && encoded < cursor.text.length) moveWindow();
  return true;
}
