// The keywords that bound a value, as rules.
import { FORMATS } from '../support/formats.js';
import type { Rules } from '../support/rules.js';
import { type Document, isObject, type Node } from './document.js';

/** A sort of JSON value, apart from `null`. */
export type Sort = 'string' | 'number' | 'integer' | 'boolean' | 'array' | 'object';

const OF_NUMBERS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'];
const BOUNDS: Readonly<Record<Sort, readonly string[]>> = {
  string: ['minLength', 'maxLength', 'pattern', 'format'],
  number: OF_NUMBERS,
  integer: OF_NUMBERS,
  boolean: [],
  array: ['minItems', 'maxItems', 'uniqueItems'],
  object: ['minProperties', 'maxProperties', 'dependentRequired'],
};

export const SORTS = Object.keys(BOUNDS) as Sort[];

/** The remedy for what is not checked. */
export const OWN_CODE = 'Check it in your own code';

/** The keywords that cannot be declared. */
export const UNCHECKED =
  `not if contains dependentSchemas unevaluatedItems $dynamicRef $recursiveRef formatMinimum
  formatMaximum formatExclusiveMinimum formatExclusiveMaximum`.split(/\s+/);

export const OF_OBJECTS = [
  'properties',
  'required',
  'additionalProperties',
  'patternProperties',
  'unevaluatedProperties',
];
export const OF_ARRAYS = ['items', 'prefixItems'];

const CONSTRAINING = new Set([
  ...Object.values(BOUNDS).flat(),
  ...UNCHECKED,
  ...OF_OBJECTS,
  ...OF_ARRAYS,
  ...['type', 'enum', 'const', 'oneOf', 'anyOf', 'propertyNames', 'dependencies'],
]);

/** The keywords by which a schema itself refuses values. `$ref` and `allOf` only lead to other schemas. */
export const constraintsOf = ({ data }: Node): string[] =>
  Object.keys(data).filter((keyword) => CONSTRAINING.has(keyword));

/** Formats that refuse no string. */
const HINTS = /^(binary|password|u?int(32|64)?|float|double)$/;

export function isPattern(source: unknown): source is string {
  try {
    return typeof source === 'string' && !!new RegExp(source, 'u');
  } catch {
    return false;
  }
}

export const isKeyList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((key) => typeof key === 'string' || typeof key === 'number');

/** What is wrong with a keyword's value, if anything. */
function faultOf(keyword: string, bound: unknown): string | false {
  if (keyword === 'pattern')
    return !isPattern(bound) && 'is no regular expression of JavaScript, with the flag u';
  if (keyword === 'format') return !FORMATS.has(bound as string) && 'is not known';
  if (keyword === 'uniqueItems') return bound !== true && 'is no boolean';
  if (keyword === 'dependentRequired')
    return !(isObject(bound) && Object.values(bound).every(isKeyList)) && 'holds more than lists of keys';
  if (keyword === 'multipleOf')
    return !(Number.isFinite(bound) && (bound as number) > 0) && 'is no positive number';
  if (OF_NUMBERS.includes(keyword)) return !Number.isFinite(bound) && 'is no number';
  return !(Number.isInteger(bound) && (bound as number) >= 0) && 'is no count';
}

/** A schema's bounds as JSON Schema 2020-12 spells them. */
function boundsOf({ data }: Node): Record<string, unknown> {
  const bounds: Record<string, unknown> = { dependentRequired: data.dependencies, ...data };
  for (const [inclusive, exclusive] of [
    ['minimum', 'exclusiveMinimum'],
    ['maximum', 'exclusiveMaximum'],
  ] as const) {
    if (data[exclusive] === true)
      Object.assign(bounds, { [inclusive]: undefined, [exclusive]: data[inclusive] });
    if (data[exclusive] === false) bounds[exclusive] = undefined;
  }
  return bounds;
}

function refusesNothing(keyword: string, bound: unknown): boolean {
  if (bound === undefined) return true;
  if (keyword === 'format') return HINTS.test(`${bound}`);
  if (/^max[LIP]/.test(keyword)) return (bound as number) > Number.MAX_SAFE_INTEGER;
  return keyword === 'uniqueItems' ? bound === false : /^min[LIP]/.test(keyword) && bound === 0;
}

/** Rules that hold when all of these do. */
export function joined(all: readonly Rules[]): Rules {
  const rules: Record<string, unknown> = {};
  const others: Rules[] = [];
  for (const [keyword, bound] of all.flatMap((each) => Object.entries(each))) {
    const held = rules[keyword] as number | undefined;
    if (keyword === 'allOf') others.push(...bound);
    else if (held === undefined || held === bound) rules[keyword] = bound;
    else if (/^(exclusiveM|m)in/.test(keyword)) rules[keyword] = Math.max(held, bound);
    else if (/^(exclusiveM|m)ax/.test(keyword)) rules[keyword] = Math.min(held, bound);
    else others.push({ [keyword]: bound });
  }
  return others.length ? { ...rules, allOf: others } : rules;
}

/** The rules of some schemas for some sorts of value. What cannot be a rule is noted. */
export function rulesOf(parts: readonly Node[], sorts: readonly Sort[], document: Document): Rules {
  const keywords = new Set(sorts.flatMap((sort) => BOUNDS[sort]));
  const all = parts.flatMap((part) => {
    const bounds = boundsOf(part);
    return [...keywords].flatMap((keyword) => {
      const bound = bounds[keyword];
      if (refusesNothing(keyword, bound)) return [];
      const fault = faultOf(keyword, bound);
      if (!fault) return [{ [keyword]: bound }];
      const spelled = keyword in part.data ? keyword : 'dependencies';
      const shown = isObject(bound) ? '' : ` ${JSON.stringify(bound)}`;
      document.note(part, spelled, `${spelled}${shown} ${fault}, so it is not checked`, OWN_CODE);
      return [];
    });
  });
  return joined(all);
}
