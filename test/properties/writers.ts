// The quick ways of writing, each against the general one.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { Convert, decorate, Enum, Field, Nullable, Omit, Optional, Serializer, t } from 'tagwire';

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

/** Past the objects after which a list of keys gets a copier. */
const REPEATS = 600;
const KEY_LISTS = [
  ['a'],
  ['a', 'b'],
  ['b', 'a'],
  ['a', 'b', '"\n\\`'],
  ['a', '__proto__'],
  ['a', 'toString'],
];
const THROWS = Symbol();

/** An object whose getters say when they run. */
function watched(keys: readonly string[], values: readonly unknown[], log: string[]): object {
  const getter = (key: string, value: unknown) => () => {
    log.push(key);
    return value === THROWS ? assert.fail(key) : value;
  };
  return Object.defineProperties(
    {},
    Object.fromEntries(keys.map((key, at) => [key, { enumerable: true, get: getter(key, values[at]) }])),
  );
}

const converted = fc.oneof(odd, fc.constantFrom<unknown>(1, 'a', THROWS, Promise.resolve(1), [1]));

export const properties = {
  'an object with keys that come often is copied as the loop copies it': fc.property(
    fc.constantFrom(...KEY_LISTS),
    fc.array(fc.oneof(plain, fc.constantFrom<unknown>(1, 'a', null, undefined, undefined, THROWS)), {
      minLength: 3,
      maxLength: 3,
    }),
    (keys, values) => {
      generated.toJSON(Array(REPEATS).fill(Object.fromEntries(keys.map((key) => [key, 1]))));
      const outcomes = (api: Serializer): unknown => {
        const log: string[] = [];
        const value = watched(keys, values, log);
        return [outcomeOf(() => api.toJSON([value])), outcomeOf(() => api.stringify(value)), log];
      };
      assert.deepEqual(outcomes(generated), outcomes(loop));
    },
  ),

  'a converted field is read and written as the loop does it, by one call': fc.property(
    flatField,
    converted,
    ({ decorators, value }, result) => {
      let calls: unknown[] = [];
      function convert(...given: unknown[]): unknown {
        calls.push(given);
        return result === THROWS ? assert.fail('no') : result;
      }
      const x = [...decorators(), Convert({ decode: convert, encode: convert })];
      const type = decorate(class Converted {}, { x } as never);
      const instance = Object.assign(new type(), { x: value });
      const outcomes = (api: Serializer): unknown => {
        calls = [];
        const results = [
          () => api.fromJSON(type, { x: value }, { context: 1 }),
          () => api.toJSON(instance, { context: 2 }),
          () => api.stringify(instance),
        ].map(outcomeOf);
        return [results, calls];
      };
      const expected = outcomes(loop);
      for (let round = 0; round < ROUNDS; round++) assert.deepEqual(outcomes(generated), expected);
    },
  ),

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
