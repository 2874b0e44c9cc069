import { FAILED, type Run } from '../core/issues/run.js';
import { hasToJson } from '../core/json/values.js';
import type { Kind } from './kind.js';
import { onBehalfOf } from './outer-call.js';
import { described } from './type-node.js';

const { MAX_SAFE_INTEGER, isFinite: isFiniteNumber, isInteger, isSafeInteger } = Number;

export const stringKind: Kind = described<Kind>(
  {
    name: 'string',
    label: 'string',
    wire: 'string',
    guard: 'string',
    decode: (data, run) => (typeof data === 'string' ? data : run.expected('a string', data)),
    encode(value, run) {
      if (typeof value === 'string') return value;
      const text = hasToJson(value) && onBehalfOf(run, () => value.toJSON());
      return typeof text === 'string' || text === FAILED ? text : run.expected('a string', value);
    },
    schema: () => ({ type: 'string' }),
  },
  { form: 'string' },
);

function checkBoolean(value: unknown, run: Run): unknown {
  return typeof value === 'boolean' ? value : run.expected('a boolean', value);
}

export const booleanKind: Kind = described<Kind>(
  {
    name: 'boolean',
    label: 'boolean',
    wire: 'boolean',
    guard: 'boolean',
    decode: checkBoolean,
    encode: checkBoolean,
    schema: () => ({ type: 'boolean' }),
  },
  { form: 'boolean' },
);

function checkNumber(value: unknown, run: Run): unknown {
  if (isFiniteNumber(value)) return value;
  return typeof value === 'number'
    ? run.expected('a finite number', value, 'range', 'number')
    : run.expected('a number', value);
}

/** Whether a long integer comes back with the same digits after a trip through a number. */
function survivesAsNumber(integer: bigint): boolean {
  const [mantissa = '', exponent] = Math.abs(Number(integer)).toExponential().split('e');
  return mantissa.replace('.', '').padEnd(Number(exponent) + 1, '0') === `${integer}`.replace('-', '');
}

export const numberKind: Kind = described<Kind>(
  {
    name: 'number',
    label: 'number',
    wire: 'number',
    guard: 'number',
    decode(data, run) {
      if (typeof data === 'bigint' && !isSafeInteger(Number(data))) {
        if (survivesAsNumber(data)) return Number(data);
        return run.expected(
          'a number that keeps its digits (t.int64 and BigInt hold longer ones)',
          data,
          'range',
          'integer',
        );
      }
      return checkNumber(data, run);
    },
    encode: checkNumber,
    schema: () => ({ type: 'number' }),
  },
  { form: 'number' },
);

function checkInteger(value: unknown, run: Run): unknown {
  if (isSafeInteger(value)) return value;
  const tooLong = isInteger(value) || (typeof value === 'bigint' && !isSafeInteger(Number(value)));
  return tooLong
    ? run.expected('a safe integer', value, 'range', 'integer')
    : run.expected('an integer', value);
}

export const intKind: Kind = described<Kind>(
  {
    name: 'int',
    label: 'integer',
    wire: 'number',
    guard: 'integer',
    decode: checkInteger,
    encode: checkInteger,
    schema: () => ({ type: 'integer', minimum: -MAX_SAFE_INTEGER, maximum: MAX_SAFE_INTEGER }),
  },
  { form: 'integer' },
);
