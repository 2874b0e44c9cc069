// Kinds that travel inside a string.

import { quote } from '../core/issues/describe.js';
import { DefinitionError } from '../core/issues/errors.js';
import { FAILED, Run } from '../core/issues/run.js';
import { readNumber } from '../core/json/exact.js';
import { RawJson } from '../core/json/raw.js';
import { listKind } from './array.js';
import { type Kind, passes, reads } from './kind.js';
import { type Site, type Type } from './type.js';
import { defineKind, deriveKind, formOf } from './type-node.js';

export const JSON_NUMBER: RegExp = /^-?(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
const TYPED_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;
export const TRUE_WORD: RegExp = /^(true|1|on|yes)$/i;
export const FALSE_WORD: RegExp = /^(false|0|off|no)$/i;

/**
 * Reads a scalar of any kind from its text. With `strict`, numbers and booleans are spelled as in JSON;
 * without, as people and forms spell them.
 */
export function decodeScalar(kind: Kind, text: string, strict: boolean, run: Run): unknown {
  if (kind.wire === 'boolean') {
    if (strict ? text === 'true' : TRUE_WORD.test(text)) return kind.decode(true, run);
    if (strict ? text === 'false' : FALSE_WORD.test(text)) return kind.decode(false, run);
  }
  if (!reads(kind, 'number') || !(strict ? JSON_NUMBER : TYPED_NUMBER).test(text))
    return kind.decode(text, run);
  if (kind.wire !== 'number') {
    const mark = run.count;
    const value = kind.decode(text, run);
    if (value !== FAILED || run.stopped) return value;
    run.rewind(mark);
  }
  const number = readNumber(text, run);
  if (number === FAILED || passes(kind.guard, number)) return number;
  // A kind that cares how the number was spelled, as a decimal does, can ask the run.
  const { source } = run;
  run.source = { spellingOf: () => text };
  const value = kind.decode(number, run);
  run.source = source;
  return value;
}

/** Runs a step whose result becomes part of a string: it keeps every digit, and cannot wait for a promise. */
export function insideText(run: Run, step: () => unknown): unknown {
  const { medium, wroteExact, awaited } = run;
  run.medium = 'text';
  run.wroteExact = false;
  run.awaited = undefined;
  const result = step();
  run.medium = medium;
  run.wroteExact = wroteExact;
  run.awaited = awaited;
  return result;
}

/** A scalar kind, spelled as a string. */
export function fromText(kind: Kind, strict: boolean): Kind {
  const form = formOf(kind);
  if (form === 'string') return kind;
  return deriveKind(kind, {
    label: kind.wire === 'string' ? kind.label : `${kind.label} as a string`,
    wire: 'string',
    alsoReads: undefined,
    decode: (data, run) =>
      typeof data === 'string' ? decodeScalar(kind, data, strict, run) : run.expected('a string', data),
    encode(value, run) {
      const data = passes(kind.guard, value) ? value : insideText(run, () => kind.encode(value, run));
      if (data === FAILED) return FAILED;
      if (data instanceof RawJson && kind.wire === 'number') return data.text;
      return typeof data === 'object' ? run.expected('a string, a number or a boolean', value) : `${data}`;
    },
    schema(context) {
      const schema = kind.schema(context);
      if (schema.type === 'string') return schema;
      const choices = kind.wire === 'boolean' ? [true, false] : (schema.enum as unknown[] | undefined);
      if (choices) return { type: 'string', enum: choices.map(String) };
      if (!reads(kind, 'number')) return { type: 'string' };
      const isInteger = form === 'bigint' || schema.type === 'integer';
      return { type: 'string', pattern: isInteger ? '^-?(0|[1-9]\\d*)$' : JSON_NUMBER.source };
    },
  });
}

export interface DelimitedKind extends Kind {
  readonly separator: string;
  /** The kind of its items. */
  readonly part: Kind;
}

/** An array of scalars inside one string. */
export function delimitedKind(site: Site, type: Type, separator: string): Kind {
  const item = site.inText.resolve(type);
  if (!separator || item.wire === 'array' || item.wire === 'object') {
    throw new DefinitionError('t.delimited takes a type of scalars, and a separator that is not empty');
  }
  const list = listKind(fromText(item, false));
  return defineKind<DelimitedKind>({
    is: { form: 'delimited' },
    separator,
    part: item,
    label: `${item.label}[] joined by ${quote(separator)}`,
    wire: 'string',
    decode(data, run) {
      if (typeof data !== 'string') return run.expected('a string', data);
      const { medium, source } = run;
      run.medium = 'data';
      run.source = undefined;
      const items = list.decode(data ? data.split(separator) : [], run);
      run.medium = medium;
      run.source = source;
      return items;
    },
    encode(value, run) {
      const texts = insideText(run, () => list.encode(value, run)) as string[] | typeof FAILED;
      if (texts === FAILED) return FAILED;
      const joined = texts.join(separator);
      // Splitting again also finds a lone empty item, and a separator that two neighbours form between them.
      const again = joined ? joined.split(separator) : [];
      const mark = run.count;
      const index = texts.findIndex((text, index) => text !== again[index]);
      if (index < 0) return joined;
      const demand = joined ? `without ${quote(separator)}` : 'that is not empty';
      run.expected(`an item ${demand}`, texts[index], 'format');
      run.nest(mark, index);
      return FAILED;
    },
    schema: () => ({ type: 'string', description: `items joined by ${quote(separator)}` }),
  });
}
