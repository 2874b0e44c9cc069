import { describe } from '../../core/issues/describe.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { FAILED, type Failed, type Run } from '../../core/issues/run.js';
import { int64Kind } from '../bigint.js';
import { decimalKind, plainDigits } from '../decimal.js';
import type { Kind } from '../kind.js';
import { fitsGo, GO_DURATION, readGoDuration, writeGoDuration } from './go-duration.js';
import type { DurationFormat } from './types.js';

/** How the values of one class of durations are taken apart and made. */
export interface DurationClass<Value> {
  is(value: unknown): value is Value;
  /** Why the value cannot be written in this format, if that is so. */
  refuse(value: Value, format: DurationFormat, run: Run): Failed | undefined;
  toIso(value: Value): string;
  /** It may throw. */
  fromIso(text: string): Value | undefined;
  toNanos(value: Value): bigint;
  fromNanos(nanos: bigint): Value;
  toCount(value: Value, unit: 'seconds' | 'ms'): number;
  fromCount(count: number, unit: 'seconds' | 'ms'): Value;
  /** The pattern of what `fromIso` reads. JSON Schema's own `duration` format has no fractions and no signs. */
  readonly isoPattern: string;
}

const EXPECTED = {
  iso: 'an ISO 8601 duration like "PT1H30M"',
  go: 'a Go duration like "1h30m"',
  seconds: 'a number of seconds',
  ms: 'a number of milliseconds',
  ns: 'a whole number of nanoseconds',
};

export const tooLong = (format: DurationFormat, value: unknown, run: Run): Failed =>
  run.expected(`a duration that fits the format ${format}`, value, 'range', 'duration');

export const noFixedLength = (run: Run): Failed =>
  run.fail('range', 'years and months have no fixed length; use days, or the format iso', {
    expected: 'duration',
  });

/** `-PT1H30M` for `PT-1H-30M`, which few other readers take. Mixed signs stay. */
export function withOneSign(iso: string): string {
  const isNegative = /^P.*-/.test(iso) && !/[PYMWDTH][0.]*[1-9]/.test(iso);
  return isNegative ? `-${iso.replaceAll('-', '')}` : iso;
}

/** Go reads no exponent in a duration, and JavaScript prints one below a millionth. */
function writeCount(count: number, run: Run): unknown {
  const isTiny = count !== 0 && Math.abs(count) < 1e-6;
  return isTiny && run.medium !== 'data' ? decimalKind().encode(plainDigits(`${count}`), run) : count;
}

/** The kind of any class of durations in one format. */
export function formattedDuration<Value>(type: DurationClass<Value>, format: DurationFormat): Kind {
  if (!Object.hasOwn(EXPECTED, format))
    throw new DefinitionError(
      `a duration format must be one of ${Object.keys(EXPECTED).join(', ')}, got ${describe(format)}`,
    );
  const expected = EXPECTED[format];
  const wire = format === 'iso' || format === 'go' ? 'string' : 'number';

  function encode(value: unknown, run: Run): unknown {
    if (!type.is(value)) return run.expected('a Duration', value, 'type', 'duration');
    if (type.refuse(value, format, run)) return FAILED;
    if (format === 'iso') return type.toIso(value);
    if (format === 'seconds' || format === 'ms') return writeCount(type.toCount(value, format), run);
    const nanos = type.toNanos(value);
    if (!fitsGo(nanos)) return tooLong(format, value, run);
    return format === 'go' ? writeGoDuration(nanos) : int64Kind.encode(nanos, run);
  }

  const checked = (value: Value, run: Run): unknown => (encode(value, run) === FAILED ? FAILED : value);

  function readIso(text: string): Value | undefined {
    try {
      return type.fromIso(text);
    } catch {
      return undefined;
    }
  }

  function readText(text: string, run: Run): unknown {
    if (!text) return run.fail('format', `must not be empty; expected ${expected}`, { expected: 'duration' });
    if (format === 'iso') {
      const value = readIso(text);
      return value ? checked(value, run) : run.expected(expected, text, 'format', 'duration');
    }
    const nanos = readGoDuration(text);
    if (nanos === undefined) return run.expected(expected, text, 'format', 'duration');
    return fitsGo(nanos) ? type.fromNanos(nanos) : tooLong(format, text, run);
  }

  return {
    name: 'duration',
    label: `Duration (${format})`,
    wire,
    alsoReads: format === 'ns' ? int64Kind.alsoReads : undefined,
    encode,
    decode(data, run) {
      if (type.is(data)) return checked(data, run);
      if (format === 'ns') {
        const nanos = int64Kind.decode(data, run);
        return nanos === FAILED ? FAILED : type.fromNanos(nanos as bigint);
      }
      if (format === 'iso' || format === 'go')
        return typeof data === 'string'
          ? readText(data, run)
          : run.expected(`a string with ${expected}`, data, 'type', 'duration');
      if (typeof data !== 'number' || !Number.isFinite(data))
        return run.expected(expected, data, 'type', 'duration');
      return Math.abs(data) > Number.MAX_SAFE_INTEGER
        ? tooLong(format, data, run)
        : type.fromCount(data, format);
    },
    schema: (context) => ({
      ...(format === 'ns' ? int64Kind.schema(context) : { type: wire }),
      description: `Duration: ${expected}`,
      ...(wire === 'string' && { pattern: format === 'go' ? GO_DURATION : type.isoPattern }),
    }),
  };
}
