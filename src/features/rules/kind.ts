// The rules of `@Check`, which are JSON Schema's keywords.

import { DefinitionError } from '../../core/issues/errors.js';
import { FAILED, Run } from '../../core/issues/run.js';
import { compareDecimals } from '../../core/json/decimal-parts.js';
import { isPlain } from '../../core/json/values.js';
import { type JsonSchema, type Kind } from '../../types/kind.js';
import {
  type Bound,
  deriveKind,
  described,
  formOf,
  type Keyword,
  type NodeOf,
  nodeOf,
  type Rule,
  type Subject,
} from '../../types/type-node.js';

/** JSON Schema counts code points. */
function lengthOf(text: string): number {
  let length = 0;
  for (const _ of text) length++;
  return length;
}

const sizeOf = (list: unknown[] | Set<unknown>): number => (Array.isArray(list) ? list.length : list.size);

type Meaning = readonly [subject: Subject, demand: string, holds: (value: never, bound: never) => boolean];

export const KEYWORDS: Readonly<Record<Keyword, Meaning>> = {
  minimum: ['number', 'be at least #', (value, bound) => value >= bound],
  maximum: ['number', 'be at most #', (value, bound) => value <= bound],
  exclusiveMinimum: ['number', 'be more than #', (value, bound) => value > bound],
  exclusiveMaximum: ['number', 'be less than #', (value, bound) => value < bound],
  minLength: ['string', 'have a length of at least #', (text, bound) => lengthOf(text) >= bound],
  maxLength: ['string', 'have a length of at most #', (text, bound) => lengthOf(text) <= bound],
  pattern: ['string', 'match the pattern #', (text, pattern: RegExp) => pattern.test(text)],
  minItems: ['list', 'have a length of at least #', (list, bound) => sizeOf(list) >= bound],
  maxItems: ['list', 'have a length of at most #', (list, bound) => sizeOf(list) <= bound],
};

function patternOf(given: unknown): RegExp | undefined {
  const isUsable = typeof given === 'string' || (given instanceof RegExp && /^u?$/.test(given.flags));
  try {
    return isUsable ? new RegExp(given, 'u') : undefined;
  } catch {
    return undefined;
  }
}

/** A keyword's value as it is used. */
function boundOf({ keyword, bound, message = '' }: Rule): number | RegExp {
  const wrong = (demand: string, option: string = keyword): never => {
    throw new DefinitionError(`@Check takes ${demand} in \`${option}\``);
  };
  if (typeof message !== 'string') return wrong('a string', 'message');
  if (keyword === 'pattern')
    return patternOf(bound) ?? wrong('a regular expression that is valid with the flag u, and has no other');
  const number = bound as number;
  if (KEYWORDS[keyword][0] === 'number') return Number.isFinite(number) ? number : wrong('a finite number');
  return Number.isSafeInteger(number) && number >= 0 ? number : wrong('a whole number, 0 or more,');
}

function holds({ keyword, bound }: Bound, value: unknown, isDecimal: boolean): boolean {
  const test = KEYWORDS[keyword][2] as (value: unknown, bound: unknown) => boolean;
  return isDecimal ? test(compareDecimals(`${value}`, `${bound}`), 0) : test(value, bound);
}

/** Whether a value that was never read, such as an initial one, breaks a rule of its type. */
export function breaksRule(node: NodeOf<unknown>, value: unknown): boolean {
  if (value === undefined || value === null) return false;
  if (node.form === 'opaque') return !!node.base && breaksRule(node.base, value);
  if (node.form === 'checked') {
    const isDecimal = formOf(node.kind) === 'decimal';
    const fits = (bound: Bound): boolean =>
      KEYWORDS[bound.keyword][0] !== 'string' || typeof value === 'string';
    if (node.bounds.some((bound) => fits(bound) && !holds(bound, value, isDecimal))) return true;
  }
  if (!('inner' in node)) return false;
  if (['checked', 'nullable', 'json-string'].includes(node.form)) return breaksRule(node.inner, value);
  const items = isPlain(value) ? Object.values(value) : [...((value as Set<unknown>).values?.() ?? [])];
  return items.some((item) => breaksRule(node.inner, item));
}

const spelled = (bound: Bound['bound']): unknown => (bound instanceof RegExp ? bound.source : bound);

/** OpenAPI 3.0 has an exclusive bound as a switch beside the inclusive one, so the tighter of the two stands. */
function forOpenApi({ exclusiveMinimum, exclusiveMaximum, ...schema }: JsonSchema): JsonSchema {
  if (typeof exclusiveMinimum === 'number' && !((schema.minimum as number) > exclusiveMinimum))
    Object.assign(schema, { minimum: exclusiveMinimum, exclusiveMinimum: true });
  if (typeof exclusiveMaximum === 'number' && !((schema.maximum as number) < exclusiveMaximum))
    Object.assign(schema, { maximum: exclusiveMaximum, exclusiveMaximum: true });
  return schema;
}

/** Of two bounds under one keyword, the tighter stands. A second pattern needs a schema of its own. */
function withKeywords(base: JsonSchema, bounds: readonly Bound[], isOpenApi: boolean): JsonSchema {
  // A decimal or a long integer may come as a string, of which a number's keywords say nothing.
  if (Array.isArray(base.anyOf)) {
    const [number, ...others] = base.anyOf;
    return { ...base, anyOf: [withKeywords(number, bounds, isOpenApi), ...others] };
  }
  const schema = { ...base };
  for (const { keyword, bound } of bounds) {
    const held = schema[keyword] as number | undefined;
    if (held === undefined) schema[keyword] = spelled(bound);
    else if (typeof bound === 'number')
      schema[keyword] = Math[/min/i.test(keyword) ? 'max' : 'min'](held, bound);
    else
      schema.allOf = [...((schema.allOf ?? []) as JsonSchema[]), { type: 'string', pattern: bound.source }];
  }
  return isOpenApi ? forOpenApi(schema) : schema;
}

/** A kind whose values, once read, must keep the rules. The schema gets those for which `isShown` holds. */
export function checkedKind(
  kind: Kind,
  rules: readonly Rule[],
  isShown: (keyword: Keyword) => boolean,
): Kind {
  // Patterns come last, so that a length which is exceeded spares them the text.
  const bounds = rules
    .map((rule) => ({ ...rule, bound: boundOf(rule) }))
    .sort((a, b) => Number(a.keyword === 'pattern') - Number(b.keyword === 'pattern'));
  const isDecimal = formOf(kind) === 'decimal';

  function decode(data: unknown, run: Run): unknown {
    let result = kind.decode(data, run);
    const value = result;
    if (value === FAILED || value === undefined || value === null) return value;
    let isTooLong = false;
    for (const rule of bounds) {
      const { keyword, bound, message } = rule;
      try {
        if ((isTooLong && keyword === 'pattern') || holds(rule, value, isDecimal)) continue;
      } catch {
        // A pattern with a repeated group takes stack for each round.
        return run.fail('limit', `too long to match against the pattern ${spelled(bound)}`);
      }
      isTooLong ||= keyword === 'maxLength';
      const demand = KEYWORDS[keyword][1].replace('#', () => `${spelled(bound)}`);
      result = run.fail('validation', message ?? `must ${demand}`, { constraint: keyword });
    }
    return result;
  }

  const shown = bounds.filter(({ keyword }) => isShown(keyword));
  const checked = deriveKind(kind, {
    decode,
    print: kind.print,
    schema: (context) => withKeywords(kind.schema(context), shown, context.target === 'openapi-3.0'),
  });
  return described(checked, { form: 'checked', inner: nodeOf(kind), bounds });
}
