// What each keyword of `@Check` demands. They are JSON Schema's.

import { listOf } from '../../core/issues/describe.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { compareDecimals, decimalParts } from '../../core/json/decimal-parts.js';
import { type TypeNode } from '../../core/model/model.js';
import { isDate } from '../../types/time/date.js';
import { type Bound, baseOf, type Keyword, type Rule, type Subject } from '../../types/type-node.js';
import { FORMATS, type StringFormat } from './formats.js';
import { uniqueIn } from './unique.js';

type Test = (value: never) => boolean;

/** What a keyword makes of its value: the words after "must", and the test. */
type Meaning = (bound: never, type: TypeNode) => [demand: string, holds: Test];

/** JSON Schema counts code points, of which a text has at least half as many as it has units. */
function lengthOf(text: string): number {
  let length = 0;
  for (let at = 0; at < text.length; at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1) length++;
  return length;
}

const sizeOf = (list: unknown[] | Set<unknown>): number => (Array.isArray(list) ? list.length : list.size);

function order(ofNumber: string, ofDate: string, holds: (value: number, bound: number) => boolean): Meaning {
  return (bound: number | Date, type) => {
    if (isDate(bound)) return [`${ofDate} ${bound.toISOString()}`, (date: Date) => holds(+date, +bound)];
    const byDigits = (value: unknown): boolean => holds(compareDecimals(`${value}`, `${bound}`), 0);
    return [
      `${ofNumber} ${bound}`,
      baseOf(type).form === 'decimal' ? byDigits : (value) => holds(value, bound),
    ];
  };
}

/** Goes by digits, where division would find that 0.07 is no multiple of 0.01. */
function multipleOf(step: number): Test {
  const [, stepPower, stepDigits] = decimalParts(`${step}`);
  const places = stepDigits.length - stepPower;
  const scale = Number(`1e${Math.max(places, 0)}`);
  const units = Math.round(step * scale);
  return (value: unknown) => {
    // A double tells apart all decimals of fifteen digits.
    const scaled =
      typeof value === 'number' && scale < 1e15 && units < 1e15 ? Math.round(value * scale) : Infinity;
    if (Math.abs(scaled) < 1e15) return scaled / scale === value && scaled % units === 0;
    const [sign, power, digits] = decimalParts(`${value}`);
    const zeros = power - digits.length + places;
    // The step has fewer than 64 factors of 2 or 5, so further zeros change nothing.
    return (
      !sign || (zeros >= 0 && BigInt(digits + '0'.repeat(Math.min(zeros, 64))) % BigInt(stepDigits) === 0n)
    );
  };
}

const AT_LEAST = 'have a length of at least';
const AT_MOST = 'have a length of at most';

/** In the order in which they run: a length that is exceeded spares the later ones the value. */
export const KEYWORDS: Readonly<Record<Keyword, readonly [Subject, Meaning]>> = {
  minimum: ['number', order('be at least', 'not be before', (value, bound) => value >= bound)],
  maximum: ['number', order('be at most', 'not be after', (value, bound) => value <= bound)],
  exclusiveMinimum: ['number', order('be more than', 'be after', (value, bound) => value > bound)],
  exclusiveMaximum: ['number', order('be less than', 'be before', (value, bound) => value < bound)],
  multipleOf: ['number', (step) => [`be a multiple of ${step}`, multipleOf(step)]],
  minLength: [
    'string',
    (least) => [
      `${AT_LEAST} ${least}`,
      (text: string) => text.length >= 2 * least || lengthOf(text) >= least,
    ],
  ],
  maxLength: [
    'string',
    (most) => [`${AT_MOST} ${most}`, (text: string) => text.length <= most || lengthOf(text) <= most],
  ],
  minItems: ['list', (least) => [`${AT_LEAST} ${least}`, (list) => sizeOf(list) >= least]],
  maxItems: ['list', (most) => [`${AT_MOST} ${most}`, (list) => sizeOf(list) <= most]],
  format: ['string', (name: StringFormat) => [`be ${FORMATS[name].noun}`, FORMATS[name].holds]],
  pattern: [
    'string',
    (pattern: RegExp) => [`match the pattern ${pattern.source}`, (text) => pattern.test(text)],
  ],
  uniqueItems: ['list', (_, type) => ['hold no item twice', uniqueIn(type)]],
};

/** What a rule measures, unless it is a function or a schema. */
export function subjectOf({ keyword, bound }: Rule): Subject | undefined {
  const subject = KEYWORDS[keyword as Keyword]?.[0];
  return subject === 'number' && keyword !== 'multipleOf' && isDate(bound) ? 'date' : subject;
}

export function patternOf(given: unknown): RegExp | undefined {
  const isUsable = typeof given === 'string' || (given instanceof RegExp && /^u?$/.test(given.flags));
  try {
    return isUsable ? new RegExp(given, 'u') : undefined;
  } catch {
    return undefined;
  }
}

/** A keyword's value as it is used. */
function checkedValue(rule: Rule): Bound['bound'] {
  const { keyword, bound, message = '' } = rule;
  const number = bound as number;
  function demand<T>(isFit: unknown, what: string, value = bound, option: string = keyword): T {
    if (!isFit) throw new DefinitionError(`@Check takes ${what} in \`${option}\``);
    return value as T;
  }
  demand(typeof message === 'string', 'a string', message, 'message');
  if (keyword === 'pattern')
    return demand(
      patternOf(bound),
      'a regular expression that is valid with the flag u, and has no other',
      patternOf(bound),
    );
  if (keyword === 'format')
    return demand(Object.hasOwn(FORMATS, `${bound}`), `one of ${listOf(Object.keys(FORMATS))}`);
  if (keyword === 'uniqueItems') return demand(bound === true, 'true or false');
  if (keyword === 'multipleOf') return demand(Number.isFinite(number) && number > 0, 'a number above 0');
  if (subjectOf(rule) === 'date') return demand(Number.isFinite(+number), 'a valid Date', new Date(number));
  if (subjectOf(rule) === 'number') return demand(Number.isFinite(number), 'a finite number');
  return demand(Number.isSafeInteger(number) && number >= 0, 'a whole number, 0 or more,');
}

/** A keyword, made ready for the values of a type. */
export function boundFor(rule: Rule, type: TypeNode): Bound {
  const keyword = rule.keyword as Keyword;
  const bound = checkedValue(rule);
  const [demand, holds] = KEYWORDS[keyword][1](bound as never, type);
  return {
    keyword,
    bound,
    type,
    holds: holds as Bound['holds'],
    message: rule.message ?? `must ${demand}`,
  };
}
