// The rules of `@Check`, which are JSON Schema's keywords.
import { FAILED, type Run } from '../errors/run.js';
import { deriveKind, type JsonSchema, type Kind } from './kind.js';
import { type Bounds, described, nodeOf } from './type-node.js';

export type Keyword = keyof Bounds;

/** The rules of a field, each with the message of the `@Check` that set it. */
export type Rules = {
  readonly [Name in Keyword]?: { readonly bound: Bounds[Name]; readonly message?: string };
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
  const bounds: Bounds = Object.fromEntries(keywords.map((keyword) => [keyword, rules[keyword]?.bound]));

  function decode(data: unknown, run: Run): unknown {
    let result = kind.decode(data, run);
    const value = result;
    if (value === FAILED || value === undefined || value === null) return value;
    for (const keyword of keywords) {
      const [, demand, holds] = KEYWORDS[keyword];
      if (holds(value as never, bounds[keyword] as never)) continue;
      const message =
        rules[keyword]?.message ?? `must ${demand.replace('#', () => `${spelled(bounds[keyword])}`)}`;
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
