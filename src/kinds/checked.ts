// The rules of `@Check`, which are JSON Schema's keywords.
import { DefinitionError } from '../errors/errors.js';
import { FAILED, type Run } from '../errors/run.js';
import { deriveKind, type JsonSchema, type Kind } from './kind.js';
import { type Bounds, described, formOf, nodeOf } from './type-node.js';

export type Keyword = keyof Bounds;

/** The rules of a field, each with the message of the `@Check` that set it. */
export type Rules = {
  readonly [Name in Keyword]?: { readonly bound: unknown; readonly message?: string };
};

/** What a keyword measures: a number, a string or a list. */
export type Subject = 'number' | 'string' | 'list';

/** JSON Schema counts code points. */
function lengthOf(text: string): number {
  let length = 0;
  for (const _ of text) length++;
  return length;
}

const sizeOf = (list: unknown[] | Set<unknown>): number => (Array.isArray(list) ? list.length : list.size);

type Rule = readonly [subject: Subject, demand: string, holds: (value: never, bound: never) => boolean];

export const KEYWORDS: Readonly<Record<Keyword, Rule>> = {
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

export function keywordsFor(subject: Subject, rules: Rules): Keyword[] {
  return (Object.keys(rules) as Keyword[]).filter((keyword) => KEYWORDS[keyword][0] === subject);
}

function patternOf(given: unknown): RegExp | undefined {
  const isUsable = typeof given === 'string' || (given instanceof RegExp && /^u?$/.test(given.flags));
  try {
    return isUsable ? new RegExp(given, 'u') : undefined;
  } catch {
    return undefined;
  }
}

/** A keyword's value as it is used. */
function boundOf(keyword: Keyword, rules: Rules): unknown {
  const { bound, message = '' } = rules[keyword] ?? {};
  const wrong = (demand: string, option: string = keyword): never => {
    throw new DefinitionError(`@Check takes ${demand} in \`${option}\``);
  };
  if (typeof message !== 'string') return wrong('a string', 'message');
  if (keyword === 'pattern')
    return patternOf(bound) ?? wrong('a regular expression that is valid with the flag u, and has no other');
  if (KEYWORDS[keyword][0] === 'number') return Number.isFinite(bound) ? bound : wrong('a finite number');
  return Number.isSafeInteger(bound) && (bound as number) >= 0 ? bound : wrong('a whole number, 0 or more,');
}

/** Two decimals as integers of one scale, which compare as they do. A double would round a long one. */
function inOneScale(...decimals: unknown[]): bigint[] {
  const parts = decimals.map((decimal) => {
    const [, whole, fraction = '', exponent = 0] = /([^.e]+)\.?(\d*)e?(.*)/i.exec(`${decimal}`) as string[];
    return [BigInt(whole + fraction), Number(exponent) - fraction.length] as const;
  });
  const least = Math.min(...parts.map(([, power]) => power));
  return parts.map(([digits, power]) => digits * 10n ** BigInt(power - least));
}

const spelled = (bound: Bounds[Keyword]): unknown => (bound instanceof RegExp ? bound.source : bound);

/** OpenAPI 3.0 has an exclusive bound as a switch beside the inclusive one, so the tighter of the two stands. */
function forOpenApi({ exclusiveMinimum, exclusiveMaximum, ...schema }: JsonSchema): JsonSchema {
  if (typeof exclusiveMinimum === 'number' && !((schema.minimum as number) > exclusiveMinimum))
    Object.assign(schema, { minimum: exclusiveMinimum, exclusiveMinimum: true });
  if (typeof exclusiveMaximum === 'number' && !((schema.maximum as number) < exclusiveMaximum))
    Object.assign(schema, { maximum: exclusiveMaximum, exclusiveMaximum: true });
  return schema;
}

/** A kind whose values, once read, must keep the rules of `keywords`. The schema gets those of `shown`. */
export function checkedKind(kind: Kind, rules: Rules, keywords: Keyword[], shown: Keyword[]): Kind {
  const bounds: Bounds = Object.fromEntries(keywords.map((keyword) => [keyword, boundOf(keyword, rules)]));
  const isDecimal = formOf(kind) === 'decimal';

  function decode(data: unknown, run: Run): unknown {
    let result = kind.decode(data, run);
    const value = result;
    if (value === FAILED || value === undefined || value === null) return value;
    for (const keyword of keywords) {
      const [, demand, holds] = KEYWORDS[keyword];
      const bound = bounds[keyword] as never;
      if (isDecimal ? holds(...(inOneScale(value, bound) as [never, never])) : holds(value as never, bound))
        continue;
      const message = rules[keyword]?.message ?? `must ${demand.replace('#', () => `${spelled(bound)}`)}`;
      result = run.fail('validation', message, { constraint: keyword });
    }
    return result;
  }

  const checked = deriveKind(kind, {
    decode,
    print: kind.print,
    schema(context) {
      const added = Object.fromEntries(shown.map((keyword) => [keyword, spelled(bounds[keyword])]));
      const schema = { ...kind.schema(context), ...added };
      return context.target === 'openapi-3.0' ? forOpenApi(schema) : schema;
    },
  });
  return described(checked, { form: 'checked', inner: nodeOf(kind), bounds });
}
