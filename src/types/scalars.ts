import { FAILED, type Run } from '../core/issues/run.js';
import { isSameDecimal } from '../core/json/decimal-parts.js';
import { hasToJson } from '../core/json/values.js';
import type { Guard, JsonSchema, Kind } from './kind.js';
import { onBehalfOf } from './outer-call.js';
import { defineKind } from './type-node.js';

const { MAX_SAFE_INTEGER, isInteger, isSafeInteger } = Number;

function scalarKind(
  form: Exclude<Guard, 'scalar'>,
  decode: Kind['decode'],
  encode = decode,
  bounds?: JsonSchema,
): Kind {
  const [name, wire] = form === 'integer' ? (['int', 'number'] as const) : [form, form];
  return defineKind({
    is: { form },
    name,
    wire,
    guard: form,
    decode,
    encode,
    schema: () => ({ type: form, ...bounds }),
  });
}

export const stringKind: Kind = /* @__PURE__ */ scalarKind(
  'string',
  (data, run) => (typeof data === 'string' ? data : run.expected('a string', data)),
  (value, run) => {
    const text =
      typeof value === 'string' ? value : hasToJson(value) && onBehalfOf(run, () => value.toJSON());
    return typeof text === 'string' || text === FAILED ? text : run.expected('a string', value);
  },
);

export const booleanKind: Kind = /* @__PURE__ */ scalarKind('boolean', (value, run) =>
  typeof value === 'boolean' ? value : run.expected('a boolean', value),
);

const isLong = (value: unknown): value is bigint =>
  typeof value === 'bigint' && !isSafeInteger(Number(value));

function checkNumber(value: unknown, run: Run): unknown {
  if (typeof value !== 'number') return run.expected('a number', value);
  return Number.isFinite(value) ? value : run.expected('a finite number', value, 'range', 'number');
}

/** A long integer is a number if it comes back from one with the same digits. */
function decodeNumber(data: unknown, run: Run): unknown {
  if (!isLong(data)) return checkNumber(data, run);
  const number = Number(data);
  if (Number.isFinite(number) && isSameDecimal(`${data}`, `${number}`)) return number;
  return run.expected(
    'a number that keeps its digits (t.int64 and BigInt hold longer ones)',
    data,
    'range',
    'integer',
  );
}

export const numberKind: Kind = /* @__PURE__ */ scalarKind('number', decodeNumber, checkNumber);

function checkInteger(value: unknown, run: Run): unknown {
  if (isSafeInteger(value)) return value;
  return isInteger(value) || isLong(value)
    ? run.expected('a safe integer', value, 'range', 'integer')
    : run.expected('an integer', value);
}

export const intKind: Kind = /* @__PURE__ */ scalarKind('integer', checkInteger, checkInteger, {
  minimum: -MAX_SAFE_INTEGER,
  maximum: MAX_SAFE_INTEGER,
});
