// The usual spellings of an instant, read from the bytes with no string in between.
import { DAY, inRange, midnight, timeOfDay } from '../../types/time/calendar.js';
import { byteAt, cursor, QUOTE } from './cursor.js';
import { isDigit, MINUS } from './numbers.js';

const PLUS = 43;
const POINT = 46;
const COLON = 58;
const T = 84;
const Z = 90;

/** The two digits at a place, or a number too large for any part of a date. */
function pairAt(at: number): number {
  const tens = byteAt(at) ^ 48;
  const ones = byteAt(at + 1) ^ 48;
  return tens < 10 && ones < 10 ? tens * 10 + ones : 10_000;
}

/** The date that a string spells as RFC 3339 does, or `undefined` to leave the string to the date's kind. */
export function readStamp(quote: number): Date | undefined {
  const hasDay = byteAt(quote + 5) === MINUS && byteAt(quote + 8) === MINUS;
  if (!hasDay || byteAt(quote + 11) !== T) return undefined;
  if (byteAt(quote + 14) !== COLON || byteAt(quote + 17) !== COLON) return undefined;
  const year = pairAt(quote + 1) * 100 + pairAt(quote + 3);
  let instant =
    midnight(year, pairAt(quote + 6), pairAt(quote + 9)) +
    timeOfDay(pairAt(quote + 12), pairAt(quote + 15), pairAt(quote + 18));

  let at = quote + 20;
  if (byteAt(at) === POINT && isDigit(byteAt(at + 1))) {
    let milli = 0;
    for (let worth = 100; isDigit(byteAt(++at)); worth = (worth / 10) | 0) milli += (byteAt(at) - 48) * worth;
    instant += milli;
  }
  const sign = byteAt(at++);
  if ((sign === PLUS || sign === MINUS) && byteAt(at + 2) === COLON) {
    const offset = timeOfDay(pairAt(at), pairAt(at + 3), 0);
    instant += sign === PLUS ? -offset : offset;
    at += 5;
  } else if (sign !== Z) return undefined;

  if (byteAt(at) !== QUOTE || year > 9999 || !inRange(instant, DAY)) return undefined;
  cursor.at = at + 1;
  return new Date(instant);
}
