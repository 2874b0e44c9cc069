// Durations as Go's `time` package spells them, in nanoseconds.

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
const UNIT = '[nuµμm]?s|m|h';
const TERMS = new RegExp(`(\\d*)(?:\\.(\\d*))?(${UNIT})`, 'g');

/** It has no lookahead and no count within a count, which RE2, and so a validator in Go, would refuse. */
export const GO_DURATION = `^[+-]?(?:0|(?:(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:${UNIT})){1,99})$`;
const SHAPE = new RegExp(GO_DURATION);

/** Whether nanoseconds fit Go's `time.Duration`. */
export const fitsGo = (nanos: bigint): boolean => BigInt.asIntN(64, nanos) === nanos;

export function readGoDuration(text: string): bigint | undefined {
  if (!SHAPE.test(text) || /\d{31}/.test(text)) return undefined;
  let nanos = 0n;
  for (const [, whole, fraction = '', unit] of text.matchAll(TERMS))
    nanos += (BigInt(whole + fraction) * (NANOS[unit as string] as bigint)) / 10n ** BigInt(fraction.length);
  return text[0] === '-' ? -nanos : nanos;
}

export function writeGoDuration(nanos: bigint): string {
  if (nanos < 0) return `-${writeGoDuration(-nanos)}`;
  if (nanos < 1e9) {
    const unit = nanos >= 1e6 ? 'ms' : nanos >= 1000 ? 'µs' : nanos ? 'ns' : 's';
    return Number(nanos) / Number(NANOS[unit]) + unit;
  }
  const hours = nanos / 3_600_000_000_000n;
  const minutes = (nanos / 60_000_000_000n) % 60n;
  const seconds = (Number(nanos % 60_000_000_000n) / 1e9).toFixed(9).replace(/\.?0+$/, '');
  const text = `${hours ? `${hours}h` : ''}${hours || minutes ? `${minutes}m` : ''}${seconds}s`;
  // Go reads a duration just as well without the zeros at its end.
  return text.replace(/(?<=h)0m0s$|(?<=m)0s$/, '');
}
