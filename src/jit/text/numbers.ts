import * as shared from './cursor.js';

// As constants of this module, they cost no look-up.
const { cursor, view, DECLINED } = shared;

/** So many digits are an exact number, so dividing by a power of ten rounds only once, as it must. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const NUMBER = /\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const INTEGER = /^(\d+)(?:\.0+)?$/;

const MINUS = 45;
const POINT = 46;

export function isDigit(byte: number): boolean {
  return byte >= 48 && byte <= 57;
}

const isExponent = (byte: number): boolean => byte === 101 || byte === 69;

/** Reads any number by its text, which is the slow way. */
function readSpelled(): number | bigint {
  const start = shared.offset();
  NUMBER.lastIndex = start;
  NUMBER.test(cursor.text);
  const text = cursor.text.slice(start, NUMBER.lastIndex);
  cursor.at += text.length;
  const number = Number(text);
  const digits = number > Number.MAX_SAFE_INTEGER && INTEGER.exec(text)?.[1];
  if (text.length > cursor.limits.maxDigits) throw DECLINED;
  return digits ? BigInt(digits) : number;
}

/** Reads the digits at the cursor, and what follows them. An integer that is not safe comes as a `bigint`. */
function readUnsigned(): number | bigint {
  const start = cursor.at;
  let at = start;
  let value = 0;
  let point = 0;
  let byte = view.getUint8(at);
  if (!isDigit(byte) || (byte === 48 && isDigit(view.getUint8(at + 1)))) throw DECLINED;
  for (; isDigit(byte) || (byte === POINT && !point); byte = view.getUint8(++at)) {
    if (byte === POINT) point = at + 1;
    else value = value * 10 + (byte - 48);
  }
  if (at - start > EXACT_DIGITS || point === at || isExponent(byte)) return readSpelled();
  cursor.at = at;
  return point ? value / (POWERS[at - point] as number) : value;
}

export function readNumber(): number | bigint {
  if (view.getUint8(cursor.at) !== MINUS) return readUnsigned();
  cursor.at++;
  return -readUnsigned();
}
