// The quick ways of writing, each against the general one.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { decorate, Enum, Field, Nullable, Omit, Optional, Serializer, t } from 'tagwire';

const generated = new Serializer();
const loop = new Serializer({ compile: false });

/** Past the uses after which a class gets generated code. */
const ROUNDS = 20;

function outcomeOf(call: () => unknown): string {
  try {
    return inspect(call(), { depth: null });
  } catch (error) {
    return `${error}`;
  }
}

const odd = fc.constantFrom<unknown>(
  undefined,
  null,
  Number.NaN,
  2 ** 60,
  7n,
  '',
  0.5,
  true,
  [null],
  {},
  () => 1,
);

const fieldTypes: [type: unknown, right: fc.Arbitrary<unknown>][] = [
  [String, fc.string()],
  [Number, fc.double({ min: -1e9, max: 1e9, noNaN: true })],
  [t.int, fc.integer()],
  [Boolean, fc.boolean()],
  [[String], fc.array(fc.string(), { maxLength: 3 })],
  [[t.int], fc.array(fc.integer(), { maxLength: 3 })],
  [t.enum({ Low: 0, High: 1 }), fc.constantFrom(0, 1)],
];

const flatField = fc.constantFrom(...fieldTypes).chain(([type, right]) =>
  fc.record({
    decorators: fc.constantFrom(
      () => [Field(type as never)],
      () => [Nullable(type as never)],
      () => [Optional(), Field(type as never)],
      () => [Optional(), Nullable(type as never)],
    ),
    value: fc.oneof({ arbitrary: right, weight: 6 }, { arbitrary: odd, weight: 1 }),
  }),
);

class Badge {
  @Field(String) name = 'gold';
  @Enum(['a', 'b']) grade = 'a';
  @Omit() pin = 'secret';
}

const leaf = fc.oneof(
  fc.string(),
  fc.double(),
  odd,
  fc.constantFrom<unknown>(new Badge(), new Date(0), new Date(Number.NaN), new Set([1]), /x/, {
    toJSON: () => [1],
  }),
);
const key = fc.constantFrom('a', 'b', '7', '__proto__', 'constructor', 'toJSON', 'then');
const { plain } = fc.letrec((tie) => ({
  plain: fc.oneof(
    { maxDepth: 4 },
    leaf,
    fc.array(tie('plain'), { maxLength: 3 }),
    fc.array(fc.tuple(key, tie('plain')), { maxLength: 4 }).map(Object.fromEntries),
  ),
}));

export const properties = {
  'a flat instance, or a row of its class, is written as the loop writes it': fc.property(
    fc.array(flatField, { minLength: 1, maxLength: 6 }),
    fc.boolean(),
    (fields, partial) => {
      const decorators = Object.fromEntries(fields.map((field, index) => [`f${index}`, field.decorators()]));
      const type = decorate(class Flat {}, decorators as never);
      const row = Object.fromEntries(fields.map(({ value }, index) => [`f${index}`, value]));
      const instance = Object.assign(new type(), row);
      const outcomes = (api: Serializer): string[] =>
        [
          () => api.toJSON(instance, { partial }),
          () => api.toJSON(row, { type, partial }),
          () => api.stringify(instance, { partial }),
          () => api.stringify([instance], { partial, indent: 1 }),
        ].map(outcomeOf);
      const expected = outcomes(loop);
      for (let round = 0; round < ROUNDS; round++) assert.deepEqual(outcomes(generated), expected);
    },
  ),

  // To look out for cycles, a call takes each value through its kind.
  'plain data is copied as its kinds write it': fc.property(plain, (value) => {
    for (const call of ['toJSON', 'stringify'] as const) {
      assert.equal(
        outcomeOf(() => generated[call]({ value })),
        outcomeOf(() => loop[call]({ value }, { cycles: 'omit' })),
      );
    }
  }),
};
