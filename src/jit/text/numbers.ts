import { byteAt, cursor, DECLINED, EXACTNESS_SAVES } from './cursor.js';
import { plainText } from './strings.js';

/** So many digits are an exact number, so dividing by a power of ten rounds only once, as it must. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const INTEGER = /^(\d+)(?:\.0+)?$/;

export const MINUS = 45;
const PLUS = 43;
const POINT = 46;

const halves = new DataView(new ArrayBuffer(8));

export const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;
const isExponent = (byte: number): boolean => byte === 101 || byte === 69;

/** Reads a number by its text, which is the slow way. Its digits reach up to `from`, where an exponent may follow. */
function readSpelled(start: number, from: number): number | bigint {
  let at = from;
  if (isExponent(byteAt(at))) {
    const sign = byteAt(++at);
    if (sign === PLUS || sign === MINUS) at++;
    while (isDigit(byteAt(at))) at++;
  }
  const text = plainText(start, at);
  const number = Number(text);
  if (text.length > cursor.maxDigits || !Number.isFinite(number)) throw DECLINED;
  const digits = number > Number.MAX_SAFE_INTEGER && INTEGER.exec(text)?.[1];
  cursor.at = at;
  cursor.debt = digits ? EXACTNESS_SAVES : cursor.debt + 60;
  return digits ? BigInt(digits) : number;
}

/** An integer below 2^64, from its lowest 32 bits and a number near it. */
function integerOf(low: number, near: number): bigint {
  cursor.debt = EXACTNESS_SAVES;
  halves.setUint32(0, Math.round((near - (low >>> 0)) / 2 ** 32));
  halves.setInt32(4, low);
  return halves.getBigUint64(0);
}

/** Reads on from the byte `from`, in a number whose digits start at `start` and so far make `head`. */
function readRest(start: number, from: number, head: number): number | bigint {
  let at = from;
  let value = head;
  let low = head;
  let byte = byteAt(at);
  for (; isDigit(byte); byte = byteAt(++at)) {
    value = value * 10 + (byte - 48);
    low = (Math.imul(low, 10) + byte - 48) | 0;
  }
  let digits = at - start;
  if (byte === POINT) {
    const point = at;
    for (byte = byteAt(++at); isDigit(byte); byte = byteAt(++at)) value = value * 10 + (byte - 48);
    const places = at - point - 1;
    if (places === 0) throw DECLINED;
    digits += places;
    if (digits > EXACT_DIGITS) return readSpelled(start, at);
    value /= POWERS[places] as number;
  }
  // `value` is only near a long integer, so those near 2^53 or 2^64 go by their text.
  const isLong = value > 9e15;
  const isUnsure = isLong && (value < 9.1e15 || value > 1.8e19 || digits > cursor.maxDigits);
  if (isUnsure || isExponent(byte)) return readSpelled(start, at);
  cursor.at = at;
  return isLong ? integerOf(low, value) : value;
}

/** Reads a number that has no sign. An integer that is not safe comes as a `bigint`. */
export function readUnsigned(start: number): number | bigint {
  let at = start + 1;
  let value = byteAt(start) - 48;
  let byte = byteAt(at);
  if (value < 0 || value > 9 || (value === 0 && isDigit(byte))) throw DECLINED;
  // Most numbers fit the small integers that engines count fastest in.
  for (; isDigit(byte); byte = byteAt(++at)) {
    if (value >= 1e8) return readRest(start, at, value);
    value = value * 10 + (byte - 48);
  }
  if (byte === POINT || isExponent(byte)) return readRest(start, at, value);
  cursor.at = at;
  return value;
}

export function readNumber(at: number): number | bigint {
  return byteAt(at) === MINUS ? -readUnsigned(at + 1) : readUnsigned(at);
}
