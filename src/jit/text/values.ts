// Reading values that need no generated code.
import { trustedRaw } from '../../core/json/raw.js';
import { compacted, isSmallIndex, type Properties, setOwn } from '../../core/json/values.js';
import {
  afterColon,
  byteAt,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  cursor,
  DECLINED,
  ENDED,
  EXACTNESS_SAVES,
  firstIn,
  nextIn,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  view,
} from './cursor.js';
import { readStamp } from './dates.js';
import { isDigit, MINUS, readNumber, readUnsigned } from './numbers.js';
import { readString, skipString, textSince } from './strings.js';

/**
 * Reads the value that starts at a place as data. `levels` is how many arrays and objects may still open. A reader is
 * made for one type, but takes any value: it only does better on those that it expects, and the kinds refuse the others.
 */
export interface Reader {
  read(at: number, levels: number): unknown;
  /** Set if `freeReader` would do as well, only slower. */
  readonly isFree?: boolean;
}

// The first four bytes of each word, as one number.
const NULL = 0x6c6c756e;
const TRUE = 0x65757274;
const FALS = 0x736c6166;

/** Adding a key to an object is slow, where `JSON.parse` makes the object at once. */
const KEY_COSTS = 40;

/** Reads the object at a place with all its keys. */
function readMembers(brace: number, levels: number, item: Reader): Properties {
  const object: Properties = {};
  let isSparse = false;
  for (let at = firstIn(brace, CLOSE_OBJECT, levels); at !== ENDED; at = nextIn(cursor.at, CLOSE_OBJECT)) {
    if (byteAt(at) !== QUOTE) throw DECLINED;
    const key = readString(at, true);
    setOwn(object, key, item.read(afterColon(cursor.at), levels - 1));
    isSparse ||= isSmallIndex(key);
    cursor.debt += KEY_COSTS;
  }
  if (!isSparse) return object;
  cursor.debt += KEY_COSTS * 10;
  return compacted(object);
}

/** An array that has grown has room for sixteen more items, which would be most of a short one. */
export function trimmed(items: unknown[]): unknown[] {
  return items.length < 12 ? items.slice() : items;
}

function readItems(bracket: number, levels: number): unknown[] {
  const items: unknown[] = [];
  for (let at = firstIn(bracket, CLOSE_ARRAY, levels); at !== ENDED; at = nextIn(cursor.at, CLOSE_ARRAY))
    items.push(readAny(at, levels - 1));
  return trimmed(items);
}

function readAny(at: number, levels: number): unknown {
  const word = view.getInt32(at, true);
  if (word === NULL || word === TRUE) {
    cursor.at = at + 4;
    return word === TRUE || null;
  }
  if (word === FALS && byteAt(at + 4) === 101) {
    cursor.at = at + 5;
    return false;
  }
  const first = word & 0xff;
  if (first === QUOTE) return readString(at);
  if (first === OPEN_OBJECT) return readMembers(at, levels, freeReader);
  return first === OPEN_ARRAY ? readItems(at, levels) : readNumber(at);
}

/** Moves past a key, and gives what `skipString` gives. */
export function skipKey(at: number): string | undefined {
  if (byteAt(at) !== QUOTE) throw DECLINED;
  return skipString(at);
}

/** Checks a value without building it. */
export function skipValue(start: number, levels: number): void {
  const first = byteAt(start);
  if (first === QUOTE) skipString(start);
  else if (first === OPEN_ARRAY) {
    for (let at = firstIn(start, CLOSE_ARRAY, levels); at !== ENDED; at = nextIn(cursor.at, CLOSE_ARRAY))
      skipValue(at, levels - 1);
  } else if (first === OPEN_OBJECT) {
    for (let at = firstIn(start, CLOSE_OBJECT, levels); at !== ENDED; at = nextIn(cursor.at, CLOSE_OBJECT)) {
      skipKey(at);
      skipValue(afterColon(cursor.at), levels - 1);
    }
  } else readAny(start, levels);
}

const isNull = (at: number): boolean => view.getInt32(at, true) === NULL;

function readRaw(at: number, levels: number): unknown {
  // The field decides what `null` means.
  if (isNull(at)) return readAny(at, levels);
  const offset = at + cursor.shift;
  skipValue(at, levels);
  const text = textSince(offset);
  cursor.debt = EXACTNESS_SAVES;
  return trustedRaw(text);
}

/** For a type that takes a value however it is spelled. */
export const freeReader: Reader = { read: readAny, isFree: true };

/** For a value whose type only its kind will find. It may be a decimal or raw text, which the exact reader sees to. */
export const anyReader: Reader = {
  read(at, levels) {
    if (cursor.needsSpellings && !isNull(at)) throw DECLINED;
    return readAny(at, levels);
  },
};

export const stringReader: Reader = {
  read: (at, levels) => (byteAt(at) === QUOTE ? readString(at) : readAny(at, levels)),
  isFree: true,
};

export const numberReader: Reader = {
  read: (at, levels) => (isDigit(byteAt(at)) ? readUnsigned(at) : readAny(at, levels)),
  isFree: true,
};

/** It gives a `Date` in place of the string, which the kind takes as well. */
export const dateReader: Reader = {
  read: (at, levels) => (byteAt(at) === QUOTE && readStamp(at)) || readAny(at, levels),
  isFree: true,
};

export const rawReader: Reader = { read: readRaw };

export const decimalReader: Reader = {
  read(at, levels) {
    const first = byteAt(at);
    return first === MINUS || isDigit(first) ? readRaw(at, levels) : readAny(at, levels);
  },
};

export function recordReader(item: Reader): Reader {
  return {
    read: (at, levels) => (byteAt(at) === OPEN_OBJECT ? readMembers(at, levels, item) : readAny(at, levels)),
    isFree: item.isFree,
  };
}
