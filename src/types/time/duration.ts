import { describe } from '../../core/issues/describe.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { FAILED, type Failed, Run } from '../../core/issues/run.js';
import { writeDecimal } from '../../core/json/decimal-parts.js';
import { int64Kind } from '../bigint.js';
import { plainDigits } from '../decimal.js';
import { type Kind } from '../kind.js';
import { fitsGo, GO_DURATION, readGoDuration, writeGoDuration } from './go-duration.js';
import { type IsoDurationClass, isoDuration, refuseText, tooLong } from './iso-duration.js';
import { type DurationFormat } from './types.js';

/** How the values of one class of durations are taken apart and made. */
export interface DurationClass<Value> extends IsoDurationClass<Value> {
  toNanos(value: Value): bigint;
  fromNanos(nanos: bigint): Value;
  toCount(value: Value, unit: 'seconds' | 'ms'): number;
  fromCount(count: number, unit: 'seconds' | 'ms'): Value;
}

const EXPECTED = {
  go: 'a Go duration like "1h30m"',
  seconds: 'a number of seconds',
  ms: 'a number of milliseconds',
  ns: 'a whole number of nanoseconds',
};

export const noFixedLength = (run: Run): Failed =>
  run.fail('range', 'years and months have no fixed length; use days, or the format iso', {
    expected: 'duration',
  });

/** Go reads no exponent in a duration, and JavaScript prints one below a millionth. */
function writeCount(count: number, run: Run): unknown {
  const isTiny = count !== 0 && Math.abs(count) < 1e-6;
  return isTiny && run.medium !== 'data' ? writeDecimal(plainDigits(`${count}`), run) : count;
}

/** The kind of any class of durations in one format. */
export function formattedDuration<Value>(type: DurationClass<Value>, format: DurationFormat): Kind {
  if (format === 'iso') return isoDuration(type);
  if (!Object.hasOwn(EXPECTED, format))
    throw new DefinitionError(
      `a duration format must be one of iso, ${Object.keys(EXPECTED).join(', ')}, got ${describe(format)}`,
    );
  const expected = EXPECTED[format];
  const wire = format === 'go' ? 'string' : 'number';

  function encode(value: unknown, run: Run): unknown {
    if (!type.is(value)) return run.expected('a Duration', value, 'type', 'duration');
    if (type.refuse(value, format, run)) return FAILED;

    if (format === 'seconds' || format === 'ms') return writeCount(type.toCount(value, format), run);
    const nanos = type.toNanos(value);
    if (!fitsGo(nanos)) return tooLong(format, value, run);
    return format === 'go' ? writeGoDuration(nanos) : int64Kind.encode(nanos, run);
  }

  const checked = (value: Value, run: Run): unknown => (encode(value, run) === FAILED ? FAILED : value);

  function readText(data: unknown, run: Run): unknown {
    const nanos = typeof data === 'string' ? readGoDuration(data) : undefined;
    if (nanos === undefined) return refuseText(expected, data, run);
    return fitsGo(nanos) ? type.fromNanos(nanos) : tooLong(format, data, run);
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
      if (format === 'go') return readText(data, run);
      if (typeof data !== 'number' || !Number.isFinite(data))
        return run.expected(expected, data, 'type', 'duration');
      return Math.abs(data) > Number.MAX_SAFE_INTEGER
        ? tooLong(format, data, run)
        : type.fromCount(data, format);
    },
    schema: (context) => ({
      ...(format === 'ns' ? int64Kind.schema(context) : { type: wire }),
      description: `Duration: ${expected}`,
      ...(wire === 'string' && { pattern: GO_DURATION }),
    }),
  };
}
