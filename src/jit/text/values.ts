// Reading values that need no generated code.
import { trustedRaw } from '../../core/json/raw.js';
import { compacted, isSmallIndex, type Properties, setOwn } from '../../core/json/values.js';
import * as shared from './cursor.js';
import { isDigit, readNumber } from './numbers.js';
import { copyOf, readString, skipString } from './strings.js';

const { cursor, view, DECLINED, peek, takeColon, hasFirst, hasNext, offset } = shared;

/**
 * Reads the value at the cursor as data. A reader is made for one type, but takes any value: it only does better on
 * those that it expects, and it is the kinds that refuse the others.
 */
export interface Reader {
  read(): unknown;
}

const QUOTE = 34;
const MINUS = 45;
const OPEN_ARRAY = 91;
const CLOSE_ARRAY = 93;
const OPEN_OBJECT = 123;
const CLOSE_OBJECT = 125;

// The first four bytes of each word, as one number.
const NULL = 0x6c6c756e;
const TRUE = 0x65757274;
const FALS = 0x736c6166;

function readWordOrNumber(): unknown {
  const { at } = cursor;
  const word = view.getInt32(at, true);
  if (word === NULL || word === TRUE) {
    cursor.at = at + 4;
    return word === TRUE || null;
  }
  if (word !== FALS || view.getUint8(at + 4) !== 101) return readNumber();
  cursor.at = at + 5;
  return false;
}

/** Reads the object at the cursor with all its keys. */
function readMembers(item: Reader): Properties {
  const object: Properties = {};
  let isSparse = false;
  let more = hasFirst(CLOSE_OBJECT);
  cursor.depth++;
  for (; more; more = hasNext(CLOSE_OBJECT)) {
    if (peek() !== QUOTE) throw DECLINED;
    const key = readString();
    takeColon();
    setOwn(object, key, item.read());
    isSparse ||= isSmallIndex(key);
  }
  cursor.depth--;
  return isSparse ? compacted(object) : object;
}

function readAny(): unknown {
  const first = peek();
  if (first === QUOTE) return readString();
  if (first === OPEN_OBJECT) return readMembers(freeReader);
  if (first !== OPEN_ARRAY) return readWordOrNumber();
  const items: unknown[] = [];
  let more = hasFirst(CLOSE_ARRAY);
  cursor.depth++;
  for (; more; more = hasNext(CLOSE_ARRAY)) items.push(readAny());
  cursor.depth--;
  return trimmed(items);
}

/** An array that has grown has room for sixteen more items, which would be most of a short one. */
export function trimmed(items: unknown[]): unknown[] {
  return items.length < 12 ? items.slice() : items;
}

/** Moves past a key and its colon, and gives what `skipString` gives. */
export function skipKey(): string | undefined {
  if (peek() !== QUOTE) throw DECLINED;
  const key = skipString();
  takeColon();
  return key;
}

/** Checks a value without building it. */
export function skipValue(): void {
  const first = peek();
  if (first === QUOTE) skipString();
  else if (first !== OPEN_OBJECT && first !== OPEN_ARRAY) readWordOrNumber();
  else {
    const close = first === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY;
    let more = hasFirst(close);
    cursor.depth++;
    for (; more; more = hasNext(close)) {
      if (first === OPEN_OBJECT) skipKey();
      skipValue();
    }
    cursor.depth--;
  }
}

function readRaw(): unknown {
  // The field decides what `null` means.
  if (peek() === (NULL & 0xff)) return readAny();
  const start = offset();
  skipValue();
  return trustedRaw(copyOf(start, offset()));
}

/** For a type that takes a value however it is spelled. */
export const freeReader: Reader = { read: readAny };

/** For a value whose type only its kind will find. It may be a decimal or raw text, which the exact reader sees to. */
export const anyReader: Reader = {
  read() {
    if (cursor.needsSpellings && peek() !== (NULL & 0xff)) throw DECLINED;
    return readAny();
  },
};

export const rawReader: Reader = { read: readRaw };
export const decimalReader: Reader = {
  read: () => (peek() === MINUS || isDigit(peek()) ? readRaw() : readAny()),
};

export function recordReader(item: Reader): Reader {
  return item === anyReader || item === freeReader
    ? item
    : { read: () => (peek() === OPEN_OBJECT ? readMembers(item) : readAny()) };
}
