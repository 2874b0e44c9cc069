// The formats of dates, taken down to the nanosecond.
import type { DateFormatSpec, JsonSchema } from '../../index.js';
import { type DateSpec, type Format, formatsOf } from '../../internal.js';
import { fractionOf, scaled } from './fraction.js';

/** The zeros that each format with a time stamp leaves off the end of `.123456789`. */
const NEEDLESS_ZEROS: Record<string, RegExp> = {
  rfc3339: /\.?0+$/,
  iso: /(000){1,2}$/,
  sql: /(000){1,2}$/,
};
/** Where the seconds of a time stamp end. */
const SECONDS_END = 19;

function withFinerStamps(schema: JsonSchema | undefined): JsonSchema | undefined {
  if (typeof schema?.pattern !== 'string') return schema;
  return { ...schema, pattern: schema.pattern.replace('\\d{3}', '(?:\\d{3}){1,3}') };
}

function finerStamp(format: Format, zeros: RegExp): Format {
  return {
    ...format,
    input: withFinerStamps(format.input),
    write(instant, offset, zone, fraction) {
      const text = format.write(instant, offset, zone) as string;
      if (!fraction) return text;
      const rest = text.slice(text[SECONDS_END] === '.' ? SECONDS_END + 4 : SECONDS_END);
      return text.slice(0, SECONDS_END) + `.${fraction}`.replace(zeros, '') + rest;
    },
    read(text: string, reading) {
      reading.fraction = /[.,](\d+)/.exec(text)?.[1];
      // A strict `iso` takes three digits, and here also the six or nine that it writes.
      return format.read(text.replace(/(?<=\.\d{3})(?:\d{3}){1,2}(?!\d)/, ''), reading);
    },
  };
}

function finerCount(format: Format): Format {
  return {
    ...format,
    read(count: number, reading) {
      const instant = format.read(count, reading);
      if (!Number.isSafeInteger(instant)) return instant;
      const nanos = scaled(count, format.name === 'unix' ? 'seconds' : 'ms');
      reading.fraction = fractionOf(nanos);
      return Number((nanos - BigInt(reading.fraction.slice(3))) / 1_000_000n);
    },
  };
}

function finer(format: Format): Format {
  if (format.numeric) return finerCount(format);
  if (Object.hasOwn(NEEDLESS_ZEROS, format.name))
    return finerStamp(format, NEEDLESS_ZEROS[format.name] as RegExp);
  return {
    ...format,
    read(text, reading) {
      // Only a layout that has a fraction sets it.
      reading.fraction = undefined;
      return format.read(text, reading);
    },
  };
}

/** The format that is written, and then those that are only read. */
export function fineFormats(spec: DateSpec, written: DateFormatSpec): [Format, ...Format[]] {
  return formatsOf(spec, written).map(finer) as [Format, ...Format[]];
}
