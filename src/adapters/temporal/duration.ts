import { DefinitionError, type DurationFormat, type Kind } from '../../index.js';
import {
  type DateSpec,
  type DurationClass,
  formattedDuration,
  noFixedLength,
  readNanos,
  tooLong,
} from '../../internal.js';
import type { Classes, Duration } from './namespace.js';

/** The units that have a fixed length, in nanoseconds, and in the order of the constructor's arguments. */
const LENGTHS: readonly (readonly [keyof Duration, bigint])[] = [
  ['weeks', 604_800_000_000_000n],
  ['days', 86_400_000_000_000n],
  ['hours', 3_600_000_000_000n],
  ['minutes', 60_000_000_000n],
  ['seconds', 1_000_000_000n],
  ['milliseconds', 1_000_000n],
  ['microseconds', 1000n],
  ['nanoseconds', 1n],
];

const toNanos = (value: Duration): bigint =>
  LENGTHS.reduce((sum, [unit, length]) => sum + BigInt(value[unit]) * length, 0n);

const scaled = (count: number, unit: 'seconds' | 'ms'): bigint =>
  readNanos(`${count}`, unit === 'ms' ? 6 : 9) as bigint;

const toCount = (value: Duration, unit: 'seconds' | 'ms'): number =>
  Number(`${toNanos(value)}e-${unit === 'ms' ? 6 : 9}`);

function durationsOf({ Duration }: Classes): DurationClass<Duration> {
  function fromNanos(nanos: bigint): Duration {
    let rest = nanos;
    const timeUnits = LENGTHS.slice(2).map(([, length]) => {
      const count = rest / length;
      rest %= length;
      return Number(count);
    });
    return new Duration(0, 0, 0, 0, ...timeUnits);
  }
  return {
    is: (value) => value instanceof Duration,
    refuse(value, format, run) {
      if (format === 'iso') return undefined;
      if (value.years || value.months) return noFixedLength(run);
      if (format !== 'seconds' && format !== 'ms') return undefined;
      // A JSON number has some sixteen digits, and the nanoseconds of a long duration need more.
      const count = toCount(value, format);
      const fits = Math.abs(count) <= Number.MAX_SAFE_INTEGER && scaled(count, format) === toNanos(value);
      return fits ? undefined : tooLong(format, value, run);
    },
    toIso: (value) => `${value}`,
    fromIso: (text) => Duration.from(text),
    toNanos,
    fromNanos,
    toCount,
    fromCount: (count, unit) => fromNanos(scaled(count, unit)),
    isoPattern: '^[+-]?[Pp]',
  };
}

export function durationKind(classes: Classes, spec: DateSpec): Kind {
  const stray = (['strict', 'accept', 'zone', 'locale', 'fraction'] as const).find(
    (option) => spec[option] !== undefined,
  );
  if (stray)
    throw new DefinitionError(`a Temporal.Duration takes only a format; take the option ${stray} out`);
  return formattedDuration(durationsOf(classes), (spec.format ?? 'iso') as DurationFormat);
}
