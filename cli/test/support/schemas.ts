// Random schemas, made only of what can be declared, apart from their unions.
import { FORMATTED, type Schema } from './instances';
import type { Random } from './random';

const KEYS = ['id', 'name', 'user_id', 'userId', 'x-a', '+1', 'class', 'toJSON', "it's", '2fa', 'é'];

export function randomSchemas(random: Random, count: number): Record<string, Schema> {
  const sometimes = (options: object): object =>
    Object.fromEntries(Object.entries(options).filter(() => random.oneIn(4)));
  const reference = (limit: number): Schema => ({
    $ref: `#/$defs/S${Math.max(0, limit - 1 - random.below(6))}`,
  });

  function scalar(): Schema {
    return random.pick([
      () => ({ type: 'string', ...sometimes({ minLength: 1, maxLength: 2, pattern: '^[ab]' }) }),
      () => ({ type: 'string', format: random.pick(Object.keys(FORMATTED)) }),
      () => ({
        type: 'integer',
        ...sometimes({
          minimum: 1,
          exclusiveMaximum: 6,
          multipleOf: 2,
          format: random.pick(['int32', 'int64']),
        }),
      }),
      () => ({ type: 'number', ...sometimes({ exclusiveMinimum: 0, maximum: 4, multipleOf: 0.5 }) }),
      () => ({ type: 'boolean' }),
      () => ({
        type: ['null', ...random.some(['string', 'integer', 'boolean'])],
        ...sometimes({ minimum: 1, minLength: 2 }),
      }),
      () => ({ enum: ['cat', ...random.some(['a', 1, true, null, 2.5])] }),
      () => ({ const: random.pick(['a', 1, false, null, [1], { a: 1 }]) }),
      () => sometimes({ minimum: 2, maxLength: 1, minItems: 1 }),
    ])();
  }

  function object(index: number, depth: number, tag?: unknown): Schema {
    const keys = KEYS.filter(() => random.oneIn(4));
    // A property may lead to a later schema, and so into a cycle.
    const properties = Object.fromEntries(
      keys.map((key) => [
        key,
        random.oneIn(6) ? reference(Math.min(count, index + 4)) : any(index, depth + 1),
      ]),
    );
    const others = random.pick([{}, {}, { additionalProperties: false }, { additionalProperties: scalar() }]);
    return {
      type: 'object',
      properties: tag === undefined ? properties : { kind: { const: tag }, ...properties },
      required: [...random.some(keys), ...(tag === undefined ? [] : ['kind'])],
      ...others,
      ...(random.oneIn(5) &&
        sometimes({
          minProperties: 1,
          maxProperties: 2,
          propertyNames: { maxLength: 5 },
          dependentRequired: { id: ['name'] },
        })),
    };
  }

  function any(index: number, depth: number): Schema {
    if (depth > 2 || (depth > 0 && random.oneIn(2))) return scalar();
    const inner = (): Schema => any(index, depth + 1);
    const union = random.pick(['oneOf', 'anyOf']);
    return random.pick([
      () => object(index, depth),
      () => object(index, depth),
      () => ({
        type: 'array',
        items: inner(),
        ...sometimes({ minItems: 1, maxItems: 1, uniqueItems: true }),
      }),
      () => ({ type: 'array', prefixItems: [inner(), inner()], minItems: 2, items: false }),
      () => ({ type: 'object', additionalProperties: inner() }),
      () => ({ allOf: [object(index, depth + 1), object(index, depth + 1)] }),
      () => ({
        [union]: random
          .pick([
            ['cat', 'dog'],
            [1, 2, 3],
          ])
          .map((tag) => object(index, depth + 1, tag)),
      }),
      () => ({ [union]: random.times(2 + random.below(2), inner) }),
      () => ({ [union]: [object(index, depth + 1), object(index, depth + 1)] }),
      () => ({ ...object(index, depth), [union]: [{ required: ['id'] }, { required: ['name'] }] }),
      () => (index ? reference(index) : scalar()),
      () => (index ? { allOf: [reference(index), inner()] } : scalar()),
      () => (index ? { [union]: [reference(index), inner()] } : scalar()),
    ])();
  }

  return Object.fromEntries(random.times(count, (index) => [`S${index}`, any(index, 0)]));
}
