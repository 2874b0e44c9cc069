import { describe } from '../core/issues/describe.js';
import { DefinitionError } from '../core/issues/errors.js';
import type { Run } from '../core/issues/run.js';
import type { Kind } from './kind.js';
import { described } from './type-node.js';

/** What `t.literal` takes. */
export type Literal = string | number | boolean | null;

function isTagValue(value: unknown): value is string | number | boolean {
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

/** Exactly one value. */
export function literalKind(value: Literal): Kind {
  if (value !== null && !isTagValue(value)) {
    throw new DefinitionError(
      `t.literal takes a string, a number, a boolean or null, not ${describe(value)}`,
    );
  }
  const label = JSON.stringify(value);
  const check = (given: unknown, run: Run): unknown =>
    given === value
      ? value
      : run.expected(
          `exactly ${label}`,
          given,
          value !== null && typeof given === typeof value ? 'enum' : 'type',
          'enum',
        );
  const type = typeof value as 'string' | 'number' | 'boolean';
  const kind: Kind = {
    name: 'literal',
    label,
    wire: value === null ? 'any' : type,
    takesNull: value === null,
    decode: check,
    encode: check,
    schema: ({ target }) =>
      value !== null
        ? { type, enum: [value] }
        : target === 'openapi-3.0'
          ? { type: 'object', nullable: true, enum: [null] }
          : { type: 'null' },
  };
  return described(kind, { form: 'literal', value });
}
