// The keywords of `@Check` in a schema.

import { type JsonSchema } from '../../types/kind.js';
import { type Bound } from '../../types/type-node.js';
import { FORMATS, type StringFormat } from './formats.js';

/** A bound as a schema or an issue shows it. */
export function spelled({ bound }: Bound): Exclude<Bound['bound'], RegExp> {
  if (bound instanceof RegExp) return bound.source;
  return typeof bound === 'object' ? new Date(bound) : bound;
}

export function keywordsOf(rule: Bound): JsonSchema {
  return rule.keyword === 'format'
    ? FORMATS[rule.bound as StringFormat].schema
    : { [rule.keyword]: spelled(rule) };
}

/** OpenAPI 3.0 has an exclusive bound as a switch beside the inclusive one, so the tighter of the two stands. */
function forOpenApi(given: JsonSchema): JsonSchema {
  const schema = { ...given };
  for (const [exclusive, inclusive, sign] of [
    ['exclusiveMinimum', 'minimum', 1],
    ['exclusiveMaximum', 'maximum', -1],
  ] as const) {
    const bound = schema[exclusive];
    if (typeof bound !== 'number') continue;
    if (sign * (schema[inclusive] as number) > sign * bound) delete schema[exclusive];
    else Object.assign(schema, { [inclusive]: bound, [exclusive]: true });
  }
  return schema;
}

/** Of two bounds under one keyword, the tighter stands. A second pattern, format or step needs a schema of its own. */
export function withKeywords(base: JsonSchema, more: readonly JsonSchema[], isOpenApi: boolean): JsonSchema {
  // A decimal or a long integer may come as a string, of which a number's keywords say nothing.
  if (Array.isArray(base.anyOf)) {
    const [number, ...others] = base.anyOf;
    return { ...base, anyOf: [withKeywords(number, more, isOpenApi), ...others] };
  }
  const schema = { ...base };
  for (const [keyword, bound] of more.flatMap(Object.entries)) {
    const held = schema[keyword] ?? bound;
    if (held === bound) schema[keyword] = bound;
    else if (/min|max/i.test(keyword))
      schema[keyword] = Math[/min/i.test(keyword) ? 'max' : 'min'](held, bound);
    else schema.allOf = [...((schema.allOf ?? []) as JsonSchema[]), { type: typeof bound, [keyword]: bound }];
  }
  return isOpenApi ? forOpenApi(schema) : schema;
}
