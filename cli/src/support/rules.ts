// Keywords of JSON Schema. As there, each one lets pass the sorts of value that it does not speak of.
import { FORMATS } from './formats.js';

export interface Rules {
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly multipleOf?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
  readonly format?: string;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: boolean;
  readonly minProperties?: number;
  readonly maxProperties?: number;
  readonly required?: readonly string[];
  readonly dependentRequired?: Readonly<Record<string, readonly string[]>>;
  readonly propertyNames?: Rules;
  readonly enum?: readonly unknown[];
  readonly allOf?: readonly Rules[];
  readonly anyOf?: readonly Rules[];
  readonly oneOf?: readonly Rules[];
}

export interface Breach {
  readonly keyword: string;
  readonly message: string;
}

/** Gives what a value must do, if it does not. */
type Test<Value, Keyword extends keyof Rules> = (
  value: Value,
  bound: NonNullable<Rules[Keyword]>,
) => string | false;
type Tests<Value> = { readonly [Keyword in keyof Rules]?: Test<Value, Keyword> };

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The same text for equal JSON values. */
export function spellingOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(spellingOf)}]`;
  if (!isObject(value)) return typeof value === 'string' ? JSON.stringify(value) : `${value}`;
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${spellingOf(value[key])}`)}}`;
}

/** A number as its digits and a power of ten. */
function decimalOf(value: number | bigint): [digits: bigint, power: number] {
  const [mantissa = '', exponent = 0] = `${value}`.split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

/** Exact for decimals, where division would find that 0.07 is no multiple of 0.01. */
function isMultiple(value: number | bigint, step: number): boolean {
  const [digits, power] = decimalOf(value);
  const [stepDigits, stepPower] = decimalOf(step);
  const scale = 10n ** BigInt(Math.abs(power - stepPower));
  return (power >= stepPower ? (digits * scale) % stepDigits : digits % (stepDigits * scale)) === 0n;
}

const patterns = new Map<string, RegExp>();

function matches(text: string, source: string): boolean {
  const pattern = patterns.get(source) ?? new RegExp(source, 'u');
  patterns.set(source, pattern);
  return pattern.test(text);
}

function lacking(value: Record<string, unknown>, keys: readonly string[]): string | false {
  const key = keys.find((each) => !Object.hasOwn(value, each) || value[each] === undefined);
  return key !== undefined && `have the key ${JSON.stringify(key)}`;
}

const countKept = (value: unknown, choices: readonly Rules[]): number =>
  choices.filter((rules) => !breachOf(rules, value)).length;

const OF_NUMBERS: Tests<number | bigint> = {
  minimum: (value, bound) => value < bound && `be at least ${bound}`,
  maximum: (value, bound) => value > bound && `be at most ${bound}`,
  exclusiveMinimum: (value, bound) => value <= bound && `be more than ${bound}`,
  exclusiveMaximum: (value, bound) => value >= bound && `be less than ${bound}`,
  multipleOf: (value, step) => !isMultiple(value, step) && `be a multiple of ${step}`,
};

const OF_STRINGS: Tests<string> = {
  minLength: (text, bound) => [...text].length < bound && `have a length of at least ${bound}`,
  maxLength: (text, bound) => [...text].length > bound && `have a length of at most ${bound}`,
  pattern: (text, source) => !matches(text, source) && `match the pattern ${source}`,
  format: (text, name) => FORMATS.get(name)?.(text) === false && `have the format ${name}`,
};

const OF_ARRAYS: Tests<unknown[]> = {
  minItems: (items, bound) => items.length < bound && `have a length of at least ${bound}`,
  maxItems: (items, bound) => items.length > bound && `have a length of at most ${bound}`,
  uniqueItems: (items, isOn) =>
    isOn && new Set(items.map(spellingOf)).size < items.length && 'hold no item twice',
};

const OF_OBJECTS: Tests<Record<string, unknown>> = {
  minProperties: (value, bound) => Object.keys(value).length < bound && `have ${bound} or more keys`,
  maxProperties: (value, bound) => Object.keys(value).length > bound && `have ${bound} or fewer keys`,
  required: lacking,
  dependentRequired(value, needs) {
    const present = Object.entries(needs).filter(([key]) => !lacking(value, [key]));
    return lacking(
      value,
      present.flatMap(([, keys]) => keys),
    );
  },
  propertyNames(value, rules) {
    const breach = Object.keys(value)
      .map((key) => breachOf(rules, key))
      .find(Boolean);
    return !!breach && breach.message.replace('must', 'have only keys that');
  },
};

const OF_ALL: Tests<unknown> = {
  enum: (value, members) =>
    !members.map(spellingOf).includes(spellingOf(value)) &&
    (members.length ? `be one of ${members.map(spellingOf).join(', ')}` : 'be absent'),
  allOf(value, all) {
    const breach = all.map((rules) => breachOf(rules, value)).find(Boolean);
    return !!breach && breach.message.replace('must ', '');
  },
  anyOf: (value, choices) => !countKept(value, choices) && `fit one of ${JSON.stringify(choices)}`,
  oneOf: (value, choices) =>
    countKept(value, choices) !== 1 && `fit exactly one of ${JSON.stringify(choices)}`,
};

function testsFor(value: unknown): Tests<never> {
  if (typeof value === 'number' || typeof value === 'bigint') return OF_NUMBERS;
  if (typeof value === 'string') return OF_STRINGS;
  if (Array.isArray(value)) return OF_ARRAYS;
  return isObject(value) ? OF_OBJECTS : {};
}

/** The first rule that a value breaks. The message never quotes the value. */
export function breachOf(rules: Rules, value: unknown): Breach | undefined {
  const tests = testsFor(value);
  for (const keyword of Object.keys(rules) as (keyof Rules)[]) {
    const demand = (tests[keyword] ?? OF_ALL[keyword])?.(value as never, rules[keyword] as never);
    if (demand) return { keyword, message: `must ${demand}` };
  }
  return undefined;
}
