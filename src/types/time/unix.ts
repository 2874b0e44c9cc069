// Unix time: a count of seconds, or of a part of a second, since 1970.
import { pad } from './calendar.js';
import type { Format, FormatOptions } from './format.js';

const NUMBER = /^(?=[+-]?\.?\d)([+-]?)(\d{0,30})(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;
const SECOND = 1_000_000_000n;

/** The nanoseconds in a number's text, whose unit has `10 ** places` of them. A product would round. */
export function readNanos(text: string, places: number): bigint | undefined {
  const [match, sign, whole = '', fraction = '', exponent = 0] = NUMBER.exec(text) ?? [];
  const length = Math.max(whole.length + Number(exponent) + places, 0);
  return match ? BigInt(`${sign}0${(whole + fraction).slice(0, length).padEnd(length, '0')}`) : undefined;
}

/** Nanoseconds as a decimal count of a unit that has `10 ** places` of them. */
export function writeNanos(nanos: bigint, places: number): string {
  if (nanos < 0) return `-${writeNanos(-nanos, places)}`;
  const digits = `${nanos}`.padStart(places + 1, '0');
  const point = digits.length - places;
  return digits.slice(0, point) + `.${digits.slice(point)}`.replace(/\.?0*$/, '');
}

/** The nine digits after the seconds of an instant. */
export const fractionOf = (nanos: bigint): string => pad(Number(((nanos % SECOND) + SECOND) % SECOND), 9);

/** The nanoseconds that a fraction holds beyond its milliseconds. */
export const beyondMillis = (fraction = ''): number => Number(fraction.slice(3, 9).padEnd(6, '0'));

export const nanosOf = (millis: number, fraction?: string): bigint =>
  BigInt(millis) * 1_000_000n + BigInt(beyondMillis(fraction));

export function unixFormat(name: string, options: FormatOptions): Format {
  // The unit has `10 ** places` nanoseconds.
  const places = 3 * ['unix-ns', 'unix-us', 'unix-ms', 'unix'].indexOf(name);
  const unit = 10 ** (places - 6);
  const step = options.fraction ? 1n : 10n ** BigInt(places);
  const isLong = options.fraction || unit < 1;
  const output = { type: options.fraction ? 'number' : 'integer' };

  function writeDigits(instant: number, fraction: string | undefined): string {
    const nanos = nanosOf(instant, fraction);
    return writeNanos(nanos - (((nanos % step) + step) % step), places);
  }

  return {
    name,
    numeric: true,
    isLong,
    output,
    input: options.strict ? output : undefined,
    write: (instant, _offset, _zone, fraction) =>
      isLong ? writeDigits(instant, fraction) : Math.floor(instant / unit),
    read(count, reading) {
      if (typeof count === 'number') {
        if (options.strict && count % 1) return NaN;
        // The product may fall just short of a whole millisecond, so round it, and step back if that passed it.
        const nearest = Math.round(count * unit);
        return nearest / unit > count ? nearest - 1 : nearest + 0;
      }
      const nanos = readNanos(count, places);
      if (nanos === undefined || (options.strict && nanos % step)) return NaN;
      reading.fraction = fractionOf(nanos);
      return Number((nanos - BigInt(beyondMillis(reading.fraction))) / 1_000_000n);
    },
  };
}
