// A "wall" time is what a clock on the wall shows, counted in milliseconds as if it were UTC.

export const MINUTE = 60_000;
export const HOUR = 3_600_000;
export const DAY = 86_400_000;

/** The days from 1 March of year -400 to 1970. Starting there keeps counts positive and leap days last. */
const EPOCH_DAY = 865_565;

/** A wall time, taken apart. */
export interface Clock {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  milli: number;
  /** From 1, Monday, to 7. */
  weekday: number;
}

/** Whether a wall time lies in the years 0 to 9999, and `margin` away from their ends. */
export function inRange(wall: number, margin = 0): boolean {
  return wall - margin >= -62_167_219_200_000 && wall + margin < 253_402_300_800_000;
}

/** The parts of a wall time that is in range. */
export function clockOf(wall: number): Clock {
  const epochDays = Math.floor(wall / DAY);
  const time = (wall - epochDays * DAY) | 0;
  const days = (epochDays + EPOCH_DAY) | 0;
  const century = ((4 * days + 3) / 146_097) | 0;
  const quarterDays = ((4 * days + 3) % 146_097) | 3;
  const fromMarch = (quarterDays % 1461) >> 2;
  const month = ((5 * fromMarch + 2) / 153) | 0;
  return {
    year: century * 100 + ((quarterDays / 1461) | 0) - (month > 9 ? 399 : 400),
    month: month > 9 ? month - 9 : month + 3,
    day: fromMarch - (((153 * month + 2) / 5) | 0) + 1,
    hour: (time / 3_600_000) | 0,
    minute: ((time / 60_000) | 0) % 60,
    second: ((time / 1000) | 0) % 60,
    milli: time % 1000,
    weekday: ((days + 2) % 7) + 1,
  };
}

function daysTo(year: number, month: number): number {
  const years = year + (month > 2 ? 400 : 399);
  const centuries = (years / 100) | 0;
  const leapDays = (years >> 2) - centuries + (centuries >> 2);
  return years * 365 + leapDays + (((153 * ((month + 9) % 12) + 2) / 5) | 0) - EPOCH_DAY;
}

/** The wall time at which a day begins, or `NaN` if there is no such day. */
export function midnight(year: number, month: number, day: number): number {
  const days = daysTo(year, month) + day - 1;
  const exists =
    month > 0 &&
    month < 13 &&
    day > 0 &&
    (day < 29 || (day < 32 && (month > 11 || days < daysTo(year, month + 1))));
  return exists ? days * DAY : NaN;
}

/** The milliseconds since midnight, or `NaN` if there is no such time. */
export function timeOfDay(hour: number, minute: number, second: number): number {
  return hour < 24 && minute < 60 && second < 60 ? ((hour * 60 + minute) * 60 + second) * 1000 : NaN;
}

const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));

/** A whole number, with zeros on its left up to `width`. */
export function pad(value: number, width: number): string {
  if (width === 2 && value < 100) return TWO_DIGITS[value] as string;
  const text = `${value}`;
  return text.length < width ? text.padStart(width, '0') : text;
}
