import { ifAllowed, joined, js, Unit } from '../code.js';
import { byteAt, bytes, cursor, DECLINED, QUOTE, view, wholeText } from './cursor.js';

/** Up to this length, a string is made from its bytes, so that those of a UUID need not be decoded. */
const LONGEST_SPELLED = 40;
/** V8 makes a slice longer than this as a view, which keeps all of its source alive. */
const LONGEST_COPIED = 12;
const BACKSLASH = 92;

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
function copyOf(start: number, end: number): string {
  const text = wholeText();
  if (end - start <= LONGEST_COPIED) return text.slice(start, end);
  const parts = text[start] + text.slice(start + 1, end);
  // Reading a character makes engines copy the two parts into one. The sum only keeps that read from being dropped.
  cursor.debt += parts.charCodeAt(0) & 1;
  return parts;
}

type Speller = (start: number) => string;

/** For each length, a function that makes a string of so many ASCII bytes in one call. It is generated at first use. */
const spellers = Array.from({ length: LONGEST_SPELLED + 1 }, (_, length): Speller => {
  return (start) => {
    const codes = Array.from({ length }, (_, place) => js`bytes[start + ${place}]`);
    const source = js`function spell(start) { return String.fromCharCode(${joined(js`, `, codes)}); }`;
    const speller = ifAllowed(() => new Unit({ bytes }).compile<Speller>(source));
    if (!speller) throw DECLINED;
    spellers[length] = speller;
    return speller(start);
  };
});

/** The ASCII between two places of the window. */
export function plainText(start: number, end: number): string {
  const length = end - start;
  const { text, shift } = cursor;
  const isSpelled = length <= LONGEST_SPELLED && (text === undefined || length > LONGEST_COPIED);
  if (isSpelled) return (spellers[length] as Speller)(start);
  if (length > LONGEST_SPELLED) cursor.debt += (length - LONGEST_SPELLED) * 2;
  return copyOf(start + shift, end + shift);
}

/** The text from an offset of it up to the cursor. */
export function textSince(offset: number): string {
  const length = cursor.at + cursor.shift - offset;
  // Bytes that have no text yet are ASCII so far.
  const isPlain = cursor.text === undefined && length <= cursor.at;
  return isPlain ? plainText(cursor.at - length, cursor.at) : copyOf(offset, offset + length);
}

const LONGEST_SHARED = 8;
const SHARING_SIZE = 4096;
const SLOT_BITS = 10;
/** Short strings repeat, and `JSON.parse` keeps one of each. A slot's two words are its string's bytes. */
const sharedWords = new Int32Array(2 << SLOT_BITS);
const sharedStrings: string[] = Array(1 << SLOT_BITS).fill('');

function sharedText(start: number, length: number): string {
  // No byte is zero, so the words tell the length too.
  const first = view.getInt32(start, true) & (length < 4 ? (1 << (length * 8)) - 1 : -1);
  const second = length > 4 ? view.getInt32(start + 4, true) & (-1 >>> (64 - length * 8)) : 0;
  const slot = Math.imul(first ^ Math.imul(second, 31), 0x9e3779b1) >>> (32 - SLOT_BITS);
  if (sharedWords[slot * 2] !== first || sharedWords[slot * 2 + 1] !== second) {
    sharedStrings[slot] = (spellers[length] as Speller)(start);
    sharedWords[slot * 2] = first;
    sharedWords[slot * 2 + 1] = second;
  }
  return sharedStrings[slot] as string;
}

/** Reads a string that has an escape, or a character that is not ASCII, at the byte `from`. */
function readUnusual(quote: number, from: number): string {
  // Decoding checks the bytes.
  const text = wholeText();
  let { shift } = cursor;
  const start = quote + shift;
  let escaped = false;
  let at = from;
  for (let byte = byteAt(at); byte !== QUOTE; byte = byteAt(at)) {
    if (byte >= 0xe0) {
      // Four bytes are a surrogate pair. Half of a pair has become three, as any other single unit of its range does.
      at += byte < 0xf0 ? 3 : 4;
      shift -= 2;
    } else if (byte >= 0x80) {
      at += 2;
      shift--;
    } else if (byte === BACKSLASH) {
      escaped = true;
      at += 2;
    } else if (byte < 32) throw DECLINED;
    else at = endOfPlain(at);
    // The window may end inside a character or an escape, and what lies beyond it is left over.
    if (at >= cursor.filled) throw DECLINED;
  }
  cursor.debt += (at - quote) * (escaped ? 2 : 1) + (escaped ? 60 : 0);
  cursor.at = at + 1;
  cursor.shift = shift;
  return escaped ? JSON.parse(text.slice(start, at + shift + 1)) : copyOf(start + 1, at + shift);
}

/** Reads the string that starts with the quote at a place. */
export function readString(quote: number, isKey = false): string {
  const start = quote + 1;
  const end = endOfPlain(start);
  if (byteAt(end) !== QUOTE) return readUnusual(quote, end);
  cursor.at = end + 1;
  // Sharing takes some time, and saves memory only where there are many strings.
  const isShared = end - start <= LONGEST_SHARED && (isKey || cursor.size > SHARING_SIZE);
  return isShared ? sharedText(start, end - start) : plainText(start, end);
}

/** Moves past a string. Gives it only if it is not plain ASCII, and so is not what its bytes spell. */
export function skipString(quote: number): string | undefined {
  const end = endOfPlain(quote + 1);
  if (byteAt(end) !== QUOTE) return readUnusual(quote, end);
  if (end - quote > 200) cursor.debt += (end - quote) * 2;
  cursor.at = end + 1;
  return undefined;
}
