// Columns that hold one string, number, boolean or run of bytes.
import { deriveKind, FAILED, type Failed, type Kind, type Run } from '../../index.js';
import { asUtf8, type DecimalKind, isBytes, isDate, narrowed } from '../../internal.js';
import type { Driver } from './drivers.js';

const DECIMAL = /^-?(\d+)(?:\.(\d+))?(?:e[+-]?\d+)?$/i;
// PostgreSQL spells them f and t in an array that comes as text.
const FALSE: readonly unknown[] = [0, 0n, '0', 'f'];
const TRUE: readonly unknown[] = [1, 1n, '1', 't'];

/** Whether a value is a number so large that it may have been an integer with other last digits. */
export function mayBeRounded(data: unknown): data is number {
  return Number.isInteger(data) && !Number.isSafeInteger(data);
}

/** Records that a value may have lost digits on its way here, and what to set so that it does not. */
export function refuseRounded(run: Run, remedy: string): Failed {
  return run.fail('range', `the driver gave a number too large to be sure of its digits; ${remedy}`, {
    expected: 'number',
  });
}

/** Reads a count that may be too long for a number, with the digits that the driver gave. */
export function readLong(kind: Kind, data: unknown, driver: Driver, run: Run): unknown {
  return mayBeRounded(data) ? refuseRounded(run, driver.remedies.integers) : kind.decode(data, run);
}

function significantDigits(text: string): string {
  const [, whole, fraction = ''] = DECIMAL.exec(text) ?? [];
  const digits = `${whole}${fraction}`;
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end).replace(/^0+/, '');
}

/** MySQL's BIT, which comes as bytes, as an integer; any other value as it is. */
function fromBits(data: unknown, driver: Driver): unknown {
  if (!driver.givesBits || typeof data !== 'object' || !isBytes(data) || data.length < 1 || data.length > 8)
    return data;
  return data.reduce((bits, byte) => (bits << 8n) | BigInt(byte), 0n);
}

/** Reads a kind that is a number in JSON. Drivers give BIGINT and NUMERIC as strings or bigints. */
export function readNumber(kind: Kind, given: unknown, driver: Driver, run: Run): unknown {
  const data = fromBits(given, driver);
  if (typeof data === 'bigint' || (typeof data === 'string' && DECIMAL.test(data))) {
    const number = Number(data);
    const [kept, sent] = [`${number}`, `${data}`];
    if (kept === sent || (Number.isFinite(number) && significantDigits(kept) === significantDigits(sent)))
      return kind.decode(number, run);
    return run.expected(
      'a number that keeps its digits (String, t.int64 and BigInt hold more)',
      data,
      'range',
      'integer',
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
      { expected: 'decimal' },
    );
  }
  if (isDate(data))
    return run.fail('type', `expected a string, but the driver gave a Date; ${remedies.dates}`, {
      expected: 'date',
    });
  return kind.decode(data, run);
}

export function numberColumn(kind: Kind, driver: Driver): Kind {
  return deriveKind(kind, { guard: kind.guard, decode: (data, run) => readNumber(kind, data, driver, run) });
}

export function stringColumn(kind: Kind, driver: Driver, reading: boolean): Kind {
  return deriveKind(kind, {
    guard: reading ? kind.guard : undefined,
    decode: (data, run) => readString(kind, data, driver, run),
    encode: (value, run) =>
      asUtf8(kind.guard && typeof value === 'string' ? value : kind.encode(value, run), run),
  });
}

/** Text for the driver, whatever it is in JSON, since a number would be a float. */
export function decimalColumn(kind: DecimalKind, driver: Driver): Kind {
  return deriveKind(kind, {
    decode: (data, run) => readString(kind, data, driver, run),
    encode: kind.toText,
  });
}

export function booleanColumn(kind: Kind, driver: Driver, reading: boolean): Kind {
  return deriveKind(kind, {
    guard: reading || driver.name !== 'sqlite' ? kind.guard : undefined,
    decode(data, run) {
      // BIT(1) comes as one byte.
      const flag = typeof data === 'object' && isBytes(data) && data.length === 1 ? data[0] : data;
      if (TRUE.includes(flag)) return kind.decode(true, run);
      return kind.decode(FALSE.includes(flag) ? false : data, run);
    },
    encode(value, run) {
      const checked = kind.encode(value, run);
      return checked !== FAILED && driver.name === 'sqlite' ? Number(checked) : checked;
    },
  });
}

export function bigintColumn(kind: Kind, driver: Driver): Kind {
  const asText = kind.name === 'uint64' ? '@AsString' : 't.custom(String, ...)';
  return deriveKind(kind, {
    // A NUMERIC with a scale spells a whole number as 12.00.
    decode: (data, run) =>
      readLong(
        kind,
        typeof data === 'string' ? data.replace(/\.0+$/, '') : fromBits(data, driver),
        driver,
        run,
      ),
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
    decode: (data, run) =>
      isBytes(data) ? kind.decode(data, run) : run.expected('bytes', data, 'type', 'bytes'),
    encode(value, run) {
      if (!isBytes(value)) return kind.encode(value, run);
      // TypeORM and some versions of the drivers know only Node's own class.
      return (globalThis.Buffer ?? Uint8Array).from(value);
    },
  });
}
