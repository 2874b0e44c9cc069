// The formats of dates, taken down to the nanosecond.
import type { DateFormatSpec, JsonSchema } from '../../index.js';
import { type DateSpec, type Format, formatsOf } from '../../internal.js';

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

function finer(format: Format): Format {
  const zeros = Object.hasOwn(NEEDLESS_ZEROS, format.name) && NEEDLESS_ZEROS[format.name];
  return zeros ? finerStamp(format, zeros) : format;
}

/** Also reads a text that ends by naming the ISO calendar, as RFC 9557 allows. */
export function withCalendarNote(format: Format): Format {
  const { input } = format;
  const pattern = `${input?.pattern}`.replace(/\$$/, '(?:\\[!?u-ca=iso8601\\])?$$');
  return {
    ...format,
    input: input?.format ? input : { pattern },
    read: (text: string, reading) => format.read(text.replace(/\[!?u-ca=iso8601\]$/, ''), reading),
  };
}

/** The format that is written, and then those that are only read. */
export function fineFormats(spec: DateSpec, written: DateFormatSpec): [Format, ...Format[]] {
  return formatsOf(spec, written).map(finer) as [Format, ...Format[]];
}
