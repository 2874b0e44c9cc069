import * as shared from './cursor.js';

// As constants of this module, they cost no look-up.
const { cursor, view, DECLINED } = shared;

/** V8 makes a slice longer than this as a view, which keeps all of its source alive. */
const LONGEST_COPIED = 12;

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
  return ` ${text.slice(start, end)}`.slice(1);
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
  cursor.at = at + 1;
  cursor.shift = shift;
  return escaped ? JSON.parse(cursor.text.slice(start, at + shift + 1)) : copyOf(start + 1, at + shift);
}

/** Reads the string at the cursor. */
export function readString(): string {
  const start = cursor.at + 1;
  const end = endOfPlain(start);
  if (view.getUint8(end) !== 34) return readUnusual(end);
  cursor.at = end + 1;
  return copyOf(start + cursor.shift, end + cursor.shift);
}

/** Moves past the string at the cursor. Gives it only if it is not plain ASCII, and so is not what its bytes spell. */
export function skipString(): string | undefined {
  const end = endOfPlain(cursor.at + 1);
  if (view.getUint8(end) !== 34) return readUnusual(end);
  cursor.at = end + 1;
  return undefined;
}
