import { describe } from '../core/issues/describe.js';
import { DefinitionError } from '../core/issues/errors.js';
import type { Run } from '../core/issues/run.js';
import type { Kind } from './kind.js';
import type { Site } from './type.js';
import { defineKind } from './type-node.js';

/** What `t.literal` takes. */
export type Literal = string | number | boolean | null;

/** Exactly one value. */
export function literalKind(_: Site, value: Literal): Kind {
  const type = typeof value as 'string' | 'number' | 'boolean';
  if (value !== null && type !== 'string' && type !== 'boolean' && !Number.isFinite(value)) {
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
          value !== null && typeof given === type ? 'enum' : 'type',
          'enum',
        );
  return defineKind({
    is: { form: 'literal', value },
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
  });
}
