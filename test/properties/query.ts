// Queries: what a browser would send reads back, and nothing else does harm.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  DecodeError,
  decorate,
  EncodeError,
  Field,
  JsonName,
  JsonString,
  Optional,
  serializer,
  t,
} from 'tagwire';
import { assertPrototypesIntact } from './prototypes';
import { anyString, hostileName, soundOrDamaged } from './text';

const optional = (types) =>
  Object.fromEntries(Object.entries<any>(types).map(([key, type]) => [key, [Field(type), Optional()]]));
const Filter = decorate(class Filter {}, optional({ name: String, ids: [t.int64] }));
const Search = decorate(
  class Search {},
  optional({ text: String, page: Number, open: Boolean, tags: [String], filter: Filter, extra: t.json }),
);

const some = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 1, maxLength: 3 });
const wellFormed = anyString.filter((text) => !/\p{Surrogate}/u.test(text));
const search = fc.record(
  {
    text: wellFormed,
    page: fc.double({ noNaN: true, min: -1e15, max: 1e15 }).map((number) => number + 0),
    open: fc.boolean(),
    // `tags=` is an empty value for what is not a string, and so is absent.
    tags: some(wellFormed).filter((tags) => `${tags}` !== ''),
    filter: fc.record(
      { name: wellFormed, ids: some(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })) },
      { requiredKeys: ['name'] },
    ),
  },
  { requiredKeys: [] },
);

function pairsOf(key: string, value, style: string): [string, string][] {
  if (typeof value !== 'object') return [[key, `${value}`]];
  return Object.entries(value).flatMap(([step, item]) => {
    if (Array.isArray(value)) return pairsOf(key + style.replace('n', step), item, style);
    return pairsOf(key ? `${key}[${step}]` : step, item, style);
  });
}

const step = fc.oneof(
  fc.constantFrom('text', 'page', 'open', 'tags', 'filter', 'extra', 'ids', ''),
  hostileName,
);
const anyKey = some(step).map(([first, ...rest]) => first + rest.map((name) => `[${name}]`).join(''));
const anyQuery = fc
  .array(fc.tuple(anyKey, fc.oneof(anyString, fc.constantFrom('1', 'on', '1e999', '0x1'))), { maxLength: 6 })
  .map((pairs) => pairs.map((pair) => pair.join('=')).join('&'));

function outcome(type, query) {
  try {
    return serializer.fromQuery(type, query);
  } catch (error) {
    if (error instanceof DecodeError) return error.issues;
    throw error;
  }
}

/** A type, and its values. Some of those have no spelling in a query. */
type Typed = { type: any; values: fc.Arbitrary<unknown> };

const word = fc.oneof(
  { arbitrary: wellFormed, weight: 3 },
  { arbitrary: fc.constantFrom('', '1', 'on', '[]', '0'), weight: 1 },
);
const name = fc.oneof(
  { arbitrary: fc.constantFrom('a', 'b c', '0', '12', '007', 'é=&'), weight: 9 },
  { arbitrary: hostileName, weight: 1 },
);
const few = <T>(item: fc.Arbitrary<T>) =>
  fc.oneof({ arbitrary: some(item), weight: 9 }, { arbitrary: fc.constant([]), weight: 1 });
const LEAVES: Typed[] = [
  { type: String, values: word },
  { type: Number, values: fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0) },
  { type: Boolean, values: fc.boolean() },
  { type: t.int64, values: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }) },
  { type: t.decimal(), values: fc.constantFrom('19.990', '-0', '1e+30') },
  { type: Date, values: fc.integer().map((millis) => new Date(millis)) },
  { type: t.bytes(), values: fc.uint8Array() },
  { type: t.bytes('array'), values: fc.uint8Array() },
  {
    type: t.json,
    values: fc.oneof(
      word,
      fc.nat(),
      few(word),
      word.map((a) => ({ a: [a] })),
    ),
  },
  { type: t.oneOf(Number, String, [String]), values: fc.oneof(word, fc.nat(), few(word)) },
];

/** A class with two fields. The first is always written, so that an instance is never empty. */
function classOf({ type, values }: Typed, decorator): Typed {
  const Pair = decorate(class Pair {}, {
    id: [Field(t.int)],
    x: [Field(type), ...(decorator ? [decorator] : [])],
  });
  return { type: Pair, values: values.map((x) => Object.assign(new Pair(), { id: 1, x })) };
}

const decorator = fc.constantFrom(
  undefined,
  JsonName(['in', 'side']),
  JsonName('page[size]'),
  JsonName('ids[]'),
  JsonString(),
);
const { typed } = fc.letrec<{ typed: Typed; holding: Typed }>((tie) => ({
  typed: fc.oneof({ maxDepth: 3 }, fc.constantFrom(...LEAVES), tie('holding'), tie('holding')),
  holding: fc.tuple(tie('typed'), decorator, fc.nat(5)).map(([inner, chosen, sort]) => {
    const { type, values } = inner;
    const entries = few(fc.tuple(name, values));
    const pair = classOf(inner, chosen);
    return [
      { type: [type], values: few(values) },
      { type: t.tuple(type, String), values: fc.tuple(values, word) },
      { type: t.record(type), values: entries.map(Object.fromEntries) },
      { type: t.map(String, type), values: entries.map((pairs) => new Map(pairs)) },
      { type: t.union('kind', { pair: pair.type }), values: pair.values },
      pair,
    ][sort];
  }),
}));
const typedValue = fc
  .tuple(typed, decorator)
  .chain(([inner, chosen]) => classOf(inner, chosen).values as fc.Arbitrary<object>);

export const properties = {
  'what toQuery writes is read back equal': fc.property(typedValue, (value) => {
    let query: URLSearchParams;
    try {
      query = serializer.toQuery(value);
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      return fc.pre(false);
    }
    assert.deepEqual(
      serializer.fromQuery(value.constructor as any, `${query}`, { unknownKeys: 'reject' }),
      value,
    );
  }),

  'a query reads as the JSON that it spells': fc.property(
    search,
    fc.constantFrom('', '[]', '[n]'),
    (data, style) => {
      const query = new URLSearchParams(pairsOf('', data, style));
      assert.deepEqual(serializer.fromQuery(Search, `${query}`), serializer.fromJSON(Search, data));
    },
  ),

  'any query gives a value or a DecodeError, the same from text and from URLSearchParams': fc.property(
    fc.constantFrom<unknown>(Search, t.json, t.record([String])),
    soundOrDamaged(anyQuery, '[]&=%+?0'),
    (type, text) => {
      // Node misreads a letter that is not escaped, if a stray percent sign stands beside it.
      const parameters = new URLSearchParams(
        `&${text.replace(/[^\0-\x7f\p{Surrogate}]/gu, encodeURIComponent)}`,
      );
      const fromText: any = outcome(type, `&${text}&`);
      // URLSearchParams replaces bytes that are not UTF-8, where we refuse them.
      if (fromText?.[0]?.code === 'syntax') assert.match([...parameters].join(), /\ufffd/);
      else assert.deepEqual(fromText, outcome(type, parameters));
      assertPrototypesIntact();
    },
  ),
};
