import { Duration, type DurationLikeObject } from 'luxon';
import { describe } from '../../errors/describe.js';
import { DefinitionError } from '../../errors/errors.js';
import { FAILED } from '../../errors/run.js';
import type { Kind } from '../kind.js';
import type { DurationFormat } from './types.js';

const NANOS: Record<string, bigint> = {
  h: 3_600_000_000_000n,
  m: 60_000_000_000n,
  s: 1_000_000_000n,
  ms: 1_000_000n,
  us: 1000n,
  µs: 1000n,
  μs: 1000n,
  ns: 1n,
};
const GO_TERM = '(?=\\.?\\d)(\\d{0,30})(?:\\.(\\d{0,30}))?([nuµμm]?s|m|h)';
const GO_PATTERN = `^[+-]?(?:0|(?:${GO_TERM}){1,99})$`;
const GO_SHAPE = new RegExp(GO_PATTERN);
const GO_TERMS = new RegExp(GO_TERM, 'g');

const EXPECTED = {
  iso: 'an ISO 8601 duration like "PT1H30M"',
  go: 'a Go duration like "1h30m"',
  seconds: 'a number of seconds',
  ms: 'a number of milliseconds',
};

/** Whether nanoseconds fit Go's `time.Duration`. */
const fitsGo = (nanos: bigint): boolean => BigInt.asIntN(64, nanos) === nanos;

function readGo(text: string): bigint {
  let nanos = 0n;
  for (const [, whole, fraction = '', unit] of text.matchAll(GO_TERMS))
    nanos += (BigInt(whole + fraction) * (NANOS[unit as string] as bigint)) / 10n ** BigInt(fraction.length);
  return text[0] === '-' ? -nanos : nanos;
}

function unitsOf(nanos: bigint): DurationLikeObject {
  const seconds = Number(nanos / 1_000_000_000n);
  const units = {
    hours: Math.trunc(seconds / 3600),
    minutes: Math.trunc(seconds / 60) % 60,
    seconds: seconds % 60,
    milliseconds: Number(nanos % 1_000_000_000n) / 1e6,
  };
  return Object.fromEntries(Object.entries(units).filter(([, count]) => count));
}

function nanosOf(millis: number): bigint {
  return BigInt(Math.trunc(millis)) * 1_000_000n + BigInt(Math.round((millis % 1) * 1e6));
}

function writeGo(nanos: bigint): string {
  if (nanos < 0) return `-${writeGo(-nanos)}`;
  if (nanos < 1e9) {
    const unit = nanos >= 1e6 ? 'ms' : nanos >= 1000 ? 'µs' : nanos ? 'ns' : 's';
    return Number(nanos) / Number(NANOS[unit]) + unit;
  }
  const { hours, minutes = 0 } = unitsOf(nanos);
  const seconds = (Number(nanos % 60_000_000_000n) / 1e9).toFixed(9).replace(/\.?0+$/, '');
  const text = `${hours ? `${hours}h` : ''}${hours || minutes ? `${minutes}m` : ''}${seconds}s`;
  // Go reads a duration just as well without the zeros at its end.
  return text.replace(/(?<=h)0m0s$|(?<=m)0s$/, '');
}

/** The kind of a Luxon `Duration` in one format. */
export function durationKind(format: DurationFormat, durationClass: typeof Duration): Kind {
  if (!Object.hasOwn(EXPECTED, format))
    throw new DefinitionError(
      `a duration format must be one of ${Object.keys(EXPECTED).join(', ')}, got ${describe(format)}`,
    );
  const expected = EXPECTED[format];
  const wire = format === 'iso' || format === 'go' ? 'string' : 'number';
  const tooLong = `a duration that fits the format ${format}`;

  const readIso = (text: string): Duration | undefined => {
    try {
      // Luxon would take "P" and "P1DT", and throws for bad text if the application has told it to.
      return /[PT]$/.test(text) ? undefined : durationClass.fromISO(text);
    } catch {}
  };

  const encode: Kind['encode'] = (value, run) => {
    if (!Duration.isDuration(value)) return run.expected('a Duration', value);
    if (!value.isValid) return run.fail('type', 'expected a valid Duration, got an invalid one');
    if (format === 'iso') {
      const text = value.toISO() as string;
      return /e|\d{21}/.test(text) ? run.expected(tooLong, value, 'range') : text;
    }
    if (value.years || value.quarters || value.months)
      return run.fail('range', 'years and months have no fixed length; use days, or the format iso');
    const millis = value.toMillis();
    if (!Number.isFinite(millis)) return run.expected(tooLong, value, 'range');
    if (format === 'ms') return millis;
    if (format === 'seconds') return value.seconds * 1000 === millis ? value.seconds : millis / 1000;
    // A long duration's milliseconds are too coarse, as one number, to hold its nanoseconds.
    const nanos = nanosOf(value.set({ milliseconds: 0 }).toMillis()) + nanosOf(value.milliseconds);
    return fitsGo(nanos) ? writeGo(nanos) : run.expected(tooLong, value, 'range');
  };

  return {
    name: 'duration',
    label: `Duration (${format})`,
    wire,
    encode,
    decode(data, run) {
      if (Duration.isDuration(data)) return encode(data, run) === FAILED ? FAILED : data;
      if (wire === 'number') {
        if (!Number.isFinite(data)) return run.expected(expected, data);
        if (Math.abs(data as number) > Number.MAX_SAFE_INTEGER) return run.expected(tooLong, data, 'range');
        if (format === 'ms') return durationClass.fromObject({ milliseconds: data as number });
        // Seconds times 1000 can miss a whole millisecond by a rounding error.
        const millis = Math.round((data as number) * 1000);
        const drifts = millis / 1000 === data && millis !== data * 1000;
        return durationClass.fromObject(
          drifts ? { seconds: Math.trunc(data), milliseconds: millis % 1000 } : { seconds: data as number },
        );
      }
      if (typeof data !== 'string') return run.expected(`a string with ${expected}`, data);
      if (!data) return run.fail('format', `must not be empty; expected ${expected}`);
      if (format === 'go' && GO_SHAPE.test(data)) {
        const nanos = readGo(data);
        return fitsGo(nanos)
          ? durationClass.fromObject(unitsOf(nanos))
          : run.expected(tooLong, data, 'range');
      }
      const read = format === 'iso' ? readIso(data) : undefined;
      if (!read?.isValid) return run.expected(expected, data, 'format');
      return encode(read, run) === FAILED ? FAILED : read;
    },
    // JSON Schema's own `duration` format has no fractions and no signs.
    schema: () => ({
      type: wire,
      description: `Duration: ${expected}`,
      ...(wire === 'string' && { pattern: format === 'go' ? GO_PATTERN : '^-?P' }),
    }),
  };
}
