import * as shared from './cursor.js';

// As constants of this module, they cost no look-up.
const { cursor, view, DECLINED } = shared;

/** V8 makes a slice longer than this as a view, which keeps all of its source alive. */
const LONGEST_COPIED = 12;
const CACHE_BITS = 10;

/** Short strings repeat, and `JSON.parse` keeps one of each. A slot's three words are its string's bytes. */
const cachedWords = new Int32Array(3 << CACHE_BITS);
const cachedStrings: string[] = Array(1 << CACHE_BITS).fill('');

/** The first byte from `at` on that is a quote, a backslash, a control character or not ASCII. */
function endOfPlain(from: number): number {
  for (let at = from; ; at += 4) {
    const word = view.getInt32(at, true);
    // Subtracting sets the top bit of a byte that was smaller. Flipping bit 1 puts the quote just above the controls.
    const found =
      (((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101) | word) & 0x80808080;
    if (found) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
}

/** A part of the text that does not keep the rest alive. */
export function copyOf(start: number, end: number): string {
  const { text } = cursor;
  if (end - start <= LONGEST_COPIED) return text.slice(start, end);
  const joined = text[start] + text.slice(start + 1, end);
  // Reading a character makes engines copy the two parts into one. The sum only keeps that read from being dropped.
  cursor.debt += joined.charCodeAt(0) & 1;
  return joined;
}

function shortString(start: number, length: number): string {
  let first = view.getInt32(start, true);
  let middle = 0;
  let last = 0;
  if (length < 4) first &= (1 << (length * 8)) - 1;
  else {
    middle = view.getInt32(start + ((length - 4) >> 1), true);
    last = view.getInt32(start + length - 4, true);
  }
  const slot = Math.imul(Math.imul(first, 31) ^ (middle << 3) ^ last, 0x9e3779b1) >>> (32 - CACHE_BITS);
  const cached = cachedStrings[slot] as string;
  const words = slot * 3;
  const isSame =
    cachedWords[words] === first && cachedWords[words + 1] === middle && cachedWords[words + 2] === last;
  if (isSame && cached.length === length) return cached;

  const from = start + cursor.shift;
  const string = cursor.text.slice(from, from + length);
  cachedWords[words] = first;
  cachedWords[words + 1] = middle;
  cachedWords[words + 2] = last;
  cachedStrings[slot] = string;
  return string;
}

/** Reads a string that has an escape, or a character that is not ASCII, at the byte `from`. */
function readUnusual(from: number): string {
  const start = cursor.at + cursor.shift;
  let { shift } = cursor;
  let escaped = false;
  let at = from;
  for (let byte = view.getUint8(at); byte !== 34; byte = view.getUint8(at)) {
    if (byte >= 0xe0) {
      // Four bytes are a surrogate pair. Half of a pair has become three, as any other single unit of its range does.
      at += byte < 0xf0 ? 3 : 4;
      shift -= 2;
    } else if (byte >= 0x80) {
      at += 2;
      shift--;
    } else if (byte === 92) {
      escaped = true;
      if (view.getUint8(at + 1) < 32) throw DECLINED;
      at += 2;
    } else if (byte < 32) throw DECLINED;
    else at = endOfPlain(at);
  }
  cursor.debt += (at - cursor.at) * 2 + (escaped ? 60 : 0);
  cursor.at = at + 1;
  cursor.shift = shift;
  return escaped ? JSON.parse(cursor.text.slice(start, at + shift + 1)) : copyOf(start + 1, at + shift);
}

/** Reads the string at the cursor. Unless it `isKept`, it may be a view of the text. */
export function readString(isKept: boolean): string {
  const start = cursor.at + 1;
  const end = endOfPlain(start);
  if (view.getUint8(end) !== 34) return readUnusual(end);
  cursor.at = end + 1;
  const length = end - start;
  if (length <= LONGEST_COPIED) return shortString(start, length);
  cursor.debt += length + (length >> 1);
  const { shift } = cursor;
  return isKept ? copyOf(start + shift, end + shift) : cursor.text.slice(start + shift, end + shift);
}

/** Moves past the string at the cursor. Gives it only if it is not plain ASCII, and so is not what its bytes spell. */
export function skipString(): string | undefined {
  const end = endOfPlain(cursor.at + 1);
  if (view.getUint8(end) !== 34) return readUnusual(end);
  if (end - cursor.at > 200) cursor.debt += (end - cursor.at) * 2;
  cursor.at = end + 1;
  return undefined;
}
