// Exact decimals: digits that never pass through a double.

import { describe, tagOf } from '../core/issues/describe.js';
import { DefinitionError } from '../core/issues/errors.js';
import { checkedOptions } from '../core/issues/options.js';
import { FAILED, type Failed, Run } from '../core/issues/run.js';
import { looksRounded, writeDecimal } from '../core/json/decimal-parts.js';
import { RawJson } from '../core/json/raw.js';
import { type Properties } from '../core/json/values.js';
import { type Kind } from './kind.js';
import { JSON_NUMBER } from './text.js';
import { type Site } from './type.js';
import { defineKind } from './type-node.js';

/** How `t.decimal` travels, and what holds it. */
export interface DecimalOptions<Value = string> {
  /** Whether it is written as a bare JSON number, which is the default, or as a string. Both are read. */
  wire?: 'number' | 'string';
  /** A class such as decimal.js's, in place of a string. It is made from the digits, and written by its `toString()`, with no exponent. */
  as?: new (
    digits: string,
  ) => Value;
}

/** The kind of a decimal, as a storage profile needs it. */
export interface DecimalKind extends Kind {
  /** The checked digits of a value. */
  toText(value: unknown, run: Run): string | Failed;
}

const NO_EXPONENT = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const EXPECTED = 'a decimal such as 19.90';

function checkedText(text: string, run: Run): string | Failed {
  if (text.length <= run.limits.maxDigits && NO_EXPONENT.test(text)) return text;
  const match = JSON_NUMBER.exec(text);
  if (!match) return run.expected(EXPECTED, text, 'format', 'decimal');
  const [, whole = '', fraction = '', exponent = 0] = match;
  // `1e999999999` is short, but not once a library or a database spells it out.
  const digits = Math.max(whole.length + fraction.length, Math.abs(Number(exponent)));
  return digits > run.limits.maxDigits ? run.exceed('maxDigits') : text;
}

/** A decimal's text with no exponent, which must be small enough to spell out. */
export function plainDigits(text: string): string {
  const [, whole = '', fraction = '', exponent] = JSON_NUMBER.exec(text) ?? [];
  if (!exponent) return text;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(1 - point, 0)) + (whole + fraction).padEnd(point, '0');
  const before = digits.slice(0, Math.max(point, 1));
  const after = digits.slice(before.length);
  return (text[0] === '-' ? '-' : '') + before.replace(/^0+(?=\d)/, '') + (after && `.${after}`);
}

/** An instance of any library's class of decimals, such as Prisma's own copy of decimal.js. */
const isDecimalObject = (value: unknown): value is object =>
  typeof value === 'object' &&
  typeof (value as Properties | null)?.toFixed === 'function' &&
  tagOf(value) !== 'Number';

function objectText(value: object, run: Run): string | Failed {
  const text = run.attempt(() => `${value.toString()}`);
  return text === FAILED ? FAILED : checkedText(text, run);
}

/** For the text of a value that has no spelling of its own. */
function spelledOut(text: string | Failed, run: Run): string | Failed {
  return text === FAILED || !/e/i.test(text) ? text : checkedText(plainDigits(text), run);
}

/** A form may hold `+5`, `007`, `.5` or `5.`, which JSON cannot. */
function inJsonGrammar(typed: string): string {
  return typed
    .replace(/^\+|\.(?!\d)/g, '')
    .replace(/^(-?)0*(\d|(?=\.))/, (_, sign, digit) => sign + (digit || 0));
}

function textIn(data: unknown, run: Run): string | Failed {
  if (typeof data === 'string') return checkedText(data, run);
  if (isDecimalObject(data)) return spelledOut(objectText(data, run), run);
  if (typeof data !== 'number' && typeof data !== 'bigint')
    return run.expected(EXPECTED, data, 'type', 'decimal');
  const spelling = run.spellingOf(data);
  if (spelling === FAILED) return FAILED;
  if (spelling !== undefined) return checkedText(inJsonGrammar(spelling), run);
  const whole = 'a decimal with all its digits, not rounded (use parse, or send a string)';
  if (typeof data === 'number' && looksRounded(data)) return run.expected(whole, data, 'range', 'decimal');
  return checkedText(Math.abs(Number(data)) < 1 ? plainDigits(`${data}`) : `${data}`, run);
}

export function decimalKind(site: Site, options: DecimalOptions<unknown> = {}): DecimalKind {
  // Enums have an option `as` too, with other values.
  const { as: type } = options ?? {};
  const { wire = 'number' } = checkedOptions(type ? { ...options, as: undefined } : options, ['wire', 'as']);
  if (wire !== 'number' && wire !== 'string')
    throw new DefinitionError(`the option wire is one of "number", "string", not ${describe(wire)}`);
  if (type !== undefined && (typeof type !== 'function' || (type as unknown) === Number))
    throw new DefinitionError(`the option as is a class that keeps every digit, not ${describe(type)}`);

  function toText(value: unknown, run: Run): string | Failed {
    if (!type && typeof value === 'string') return checkedText(value, run);
    if ((type && value instanceof type) || isDecimalObject(value)) return objectText(value as object, run);
    return run.expected(type ? `a ${type.name}` : `a string with ${EXPECTED}`, value, 'type', 'decimal');
  }

  const written = (value: unknown, run: Run): string | Failed =>
    typeof value === 'string' ? toText(value, run) : spelledOut(toText(value, run), run);
  // A driver that parses a JSON column would round a bare number.
  const isBare = wire === 'number' && !site.isInStoredJson;

  return defineKind<DecimalKind>({
    is: { form: 'decimal' },
    wire,
    alsoReads: ['number', 'string'],
    toText,
    decode(data, run) {
      if (type && data instanceof type) return toText(data, run) === FAILED ? FAILED : data;
      const text = textIn(data instanceof RawJson ? data.text : data, run);
      return text === FAILED || !type ? text : run.attempt(() => new type(text));
    },
    encode(value, run) {
      const text = written(value, run);
      return text === FAILED || !isBare ? text : writeDecimal(text, run);
    },
    print: isBare ? written : undefined,
    schema({ input }) {
      const text = { type: 'string', pattern: JSON_NUMBER.source };
      // `toJSON` gives a string for what a number cannot spell.
      return wire === 'number' || input ? { anyOf: [{ type: 'number' }, text] } : text;
    },
  });
}
