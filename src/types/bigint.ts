import { FAILED, Run } from '../core/issues/run.js';
import { readInteger } from '../core/json/exact.js';
import { type JsonSchema, type Kind } from './kind.js';
import { defineKind } from './type-node.js';

const DIGITS = /^-?\d+$/;

/** A `bigint` as a bare JSON number. Plain data cannot hold an unsafe one, and gets its digits in a string. */
function writeBare(value: bigint, run: Run): unknown {
  const number = Number(value);
  if (Number.isSafeInteger(number)) return number;
  if (run.medium === 'data') return `${value}`;
  run.wroteExact = true;
  return value;
}

function bigintKind(name: string, bare: boolean, range?: readonly [bigint, bigint]): Kind {
  function checkRange(value: bigint, run: Run): unknown {
    if (!range || (value >= range[0] && value <= range[1])) return value;
    return run.expected(`an integer from ${range[0]} to ${range[1]}`, value, 'range', 'integer');
  }

  return defineKind({
    is: { form: 'bigint' },
    name,
    label: name,
    wire: bare ? 'number' : 'string',
    alsoReads: ['number', 'string'],
    decode(data, run) {
      if (typeof data === 'string' && !DIGITS.test(data)) return run.expected('an integer', data, 'format');
      // A reader of text has counted the digits of a bigint.
      const isUncounted = typeof data === 'string' || (typeof data === 'bigint' && run.medium === 'data');
      const integer = isUncounted ? readInteger(`${data}`, run) : data;
      if (integer === FAILED) return FAILED;
      if (typeof integer === 'bigint' || Number.isSafeInteger(integer))
        return checkRange(BigInt(integer as number), run);
      if (!Number.isInteger(integer)) return run.expected('an integer', data);
      const remedy = run.medium === 'data' && !run.source ? ' (use parse, or send a string)' : '';
      return run.expected(`an integer with all its digits, not rounded${remedy}`, data, 'range', 'integer');
    },
    encode(value, run) {
      if (typeof value !== 'bigint') return run.expected('a bigint', value, 'type', 'integer');
      if (checkRange(value, run) === FAILED) return FAILED;
      return bare ? writeBare(value, run) : `${value}`;
    },
    schema({ input }) {
      const text = { type: 'string', pattern: range?.[0] === 0n ? '^\\d+$' : DIGITS.source };
      const number: JsonSchema = { type: 'integer' };
      if (range) Object.assign(number, { minimum: Number(range[0]), maximum: Number(range[1]) });
      if (name === 'int64') number.format = name;
      return bare || input ? { anyOf: [number, text] } : text;
    },
  });
}

export const bigintTextKind: Kind = /* @__PURE__ */ bigintKind('bigint', false);
export const bareBigintKind: Kind = /* @__PURE__ */ bigintKind('bigint', true);
export const int64Kind: Kind = /* @__PURE__ */ bigintKind('int64', true, [-(2n ** 63n), 2n ** 63n - 1n]);
export const uint64Kind: Kind = /* @__PURE__ */ bigintKind('uint64', true, [0n, 2n ** 64n - 1n]);
