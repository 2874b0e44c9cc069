// Columns that hold one string, number, boolean or run of bytes.
import { deriveKind, FAILED, type Failed, type Kind, type Run } from '../../index.js';
import type { Driver } from './drivers.js';

const DECIMAL = /^-?(\d+)(?:\.(\d+))?(?:e[+-]?\d+)?$/i;
const LONE_SURROGATE = /\p{Surrogate}/u;
const BOOLEANS = new Map<unknown, boolean>([0, 0n, '0', 1, 1n, '1'].map((data) => [data, `${data}` === '1']));

/** Whether a value is a number so large that it may have been an integer with other last digits. */
export function mayBeRounded(data: unknown): data is number {
  return Number.isInteger(data) && !Number.isSafeInteger(data);
}

/** Records that a value may have lost digits on its way here, and what to set so that it does not. */
export function refuseRounded(run: Run, remedy: string): Failed {
  return run.fail('range', `the driver gave a number too large to be sure of its digits; ${remedy}`);
}

/** Whether a value is a `Uint8Array`, from any realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return Object.prototype.toString.call(value) === '[object Uint8Array]';
}

/** Whether a value is a `Date`, from any realm. */
export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]';
}

/** A `bigint` that a number can hold, as that number; any other value as it is. */
export function narrowed(data: unknown): unknown {
  return typeof data === 'bigint' && Number.isSafeInteger(Number(data)) ? Number(data) : data;
}

function significantDigits(text: string): string {
  const [, whole, fraction = ''] = DECIMAL.exec(text) ?? [];
  const digits = `${whole}${fraction}`;
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end).replace(/^0+/, '');
}

/** Reads a kind that is a number in JSON. Drivers give BIGINT and NUMERIC as strings or bigints. */
export function readNumber(kind: Kind, data: unknown, driver: Driver, run: Run): unknown {
  if (typeof data === 'bigint' || (typeof data === 'string' && DECIMAL.test(data))) {
    const number = Number(data);
    if (Number.isFinite(number) && significantDigits(`${number}`) === significantDigits(`${data}`))
      return kind.decode(number, run);
    return run.expected(
      'a number that keeps its digits (String, t.int64 and BigInt hold more)',
      data,
      'range',
    );
  }
  // No integer column holds more than 64 bits, so a larger number was a float all along.
  if (kind.name === 'number' && !driver.exactIntegers && mayBeRounded(data) && Math.abs(data) <= 2 ** 64)
    return refuseRounded(
      run,
      `${driver.remedies.integers}; if that is done, set exactIntegers: true in sqlProfile`,
    );
  return kind.decode(data, run);
}

/** Reads a kind that is a string in JSON. An integer column loses nothing as its digits. */
export function readString(kind: Kind, data: unknown, { remedies }: Driver, run: Run): unknown {
  if (typeof data === 'string') return kind.decode(data, run);
  if (kind.name === 'enum' && kind.alsoReads?.includes('number')) return kind.decode(narrowed(data), run);
  if (typeof data === 'bigint' || Number.isSafeInteger(data)) return kind.decode(`${data}`, run);
  if (typeof data === 'number') {
    const remedy = mayBeRounded(data) ? `${remedies.integers}; for a decimal, ` : '';
    return run.fail(
      'type',
      `the driver gave a float, which may have lost digits; ${remedy}${remedies.decimals}`,
    );
  }
  if (isDate(data))
    return run.fail('type', `expected a string, but the driver gave a Date; ${remedies.dates}`);
  return kind.decode(data, run);
}

export function numberColumn(kind: Kind, driver: Driver): Kind {
  return deriveKind(kind, { decode: (data, run) => readNumber(kind, data, driver, run) });
}

export function stringColumn(kind: Kind, driver: Driver): Kind {
  return deriveKind(kind, {
    decode: (data, run) => readString(kind, data, driver, run),
    encode(value, run) {
      const text = kind.encode(value, run);
      // A driver would put U+FFFD in its place.
      return typeof text === 'string' && LONE_SURROGATE.test(text)
        ? run.expected('text with no half of a surrogate pair, which UTF-8 cannot hold', text, 'format')
        : text;
    },
  });
}

/** ISO 8601 text, which PostgreSQL also takes for an INTERVAL. `pg` gives that back as an object. */
export function durationColumn(kind: Kind): Kind {
  return deriveKind(kind, {
    decode(data, run) {
      const interval = data as { toPostgres?: unknown; toISO(): string } | null;
      return kind.decode(typeof interval?.toPostgres === 'function' ? interval.toISO() : data, run);
    },
  });
}

export function booleanColumn(kind: Kind, driver: Driver): Kind {
  return deriveKind(kind, {
    // BIT(1) comes as one byte.
    decode: (data, run) =>
      kind.decode(BOOLEANS.get(isBytes(data) && data.length === 1 ? data[0] : data) ?? data, run),
    encode(value, run) {
      const checked = kind.encode(value, run);
      return checked !== FAILED && driver.name === 'sqlite' ? Number(checked) : checked;
    },
  });
}

export function bigintColumn(kind: Kind, driver: Driver): Kind {
  const asText = kind.name === 'uint64' ? '@AsString' : 't.custom(String, ...)';
  return deriveKind(kind, {
    decode(data, run) {
      if (mayBeRounded(data)) return refuseRounded(run, driver.remedies.integers);
      // A NUMERIC with a scale spells a whole number as 12.00.
      return kind.decode(typeof data === 'string' ? data.replace(/\.0+$/, '') : data, run);
    },
    encode(value, run) {
      if (kind.encode(value, run) === FAILED) return FAILED;
      if (driver.name === 'typeorm') return `${value}`;
      if (driver.name !== 'sqlite' || BigInt.asIntN(64, value as bigint) === value) return value;
      const wanted = `an integer within SQLite's signed 64 bits (for more, use a TEXT column and ${asText} in this profile)`;
      return run.expected(wanted, value, 'range');
    },
  });
}

export function bytesColumn(kind: Kind): Kind {
  return deriveKind(kind, {
    label: 'bytes',
    decode: (data, run) => (isBytes(data) ? kind.decode(data, run) : run.expected('bytes', data)),
    encode(value, run) {
      if (!isBytes(value)) return kind.encode(value, run);
      // TypeORM and some versions of the drivers know only Node's own class.
      return (globalThis.Buffer ?? Uint8Array).from(value);
    },
  });
}
