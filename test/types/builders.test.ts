import assert from 'node:assert/strict';
import { test } from 'node:test';
import { EncodeError, Field, JsonName, Nullable, Serializable, serializer, t } from 'tagwire';
import { decodeError, encodeError, mistake, readFaults, writeFaults } from '../support/issues';
import { frozen, holder, make, readX, rewritten, writeX } from '../support/values';

enum Level {
  Low,
  High,
}
class Point {
  @Field(Number) n = 0;
}
const point = make(Point, { n: 1 });
const bytes = new Uint8Array([251, 255, 0, 1]);
const cents = t.custom(String, {
  encode: (amount: number) => (amount / 100).toFixed(2),
  decode: (text) => Math.round(Number(text) * 100),
});

const carried: [string, any, unknown, unknown][] = [
  ['String', String, '', ''],
  ['Number', Number, -1.5, -1.5],
  ['Boolean', Boolean, false, false],
  ['BigInt', BigInt, -(10n ** 30n), `-1${'0'.repeat(30)}`],
  ['Date', Date, new Date(1), '1970-01-01T00:00:00.001Z'],
  ['[[type]]', [[Point]], [[point], []], [[{ n: 1 }], []]],
  ['an arrow', () => [() => Point], [point], [{ n: 1 }]],
  ['t.int', t.int, Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
  ['t.int64', t.int64, -5n, -5],
  ['t.uint64', t.uint64, 2n ** 64n - 1n, '18446744073709551615'],
  ['t.bytes', t.bytes(), bytes, '+/8AAQ=='],
  ['t.bytes as base64url', t.bytes('base64url'), bytes, '-_8AAQ'],
  ['t.bytes as hex', t.bytes('hex'), bytes, 'fbff0001'],
  ['t.bytes as an array', t.bytes('array'), bytes, [251, 255, 0, 1]],
  ['t.date', t.date('unix'), new Date(1000), 1],
  ['t.enum', t.enum(Level), Level.High, 'High'],
  ['t.nullable', [t.nullable(Point)], [null, point], [null, { n: 1 }]],
  ['t.array', t.array(Number), [1], [1]],
  ['t.set', t.set(Point), new Set([point]), [{ n: 1 }]],
  ['t.tuple', t.tuple(String, Point, t.nullable(Number)), ['a', point, null], ['a', { n: 1 }, null]],
  ['t.record', t.record(Point), { a: point }, { a: { n: 1 } }],
  [
    't.map with string keys',
    t.map(String, Point),
    new Map([['__proto__', point]]),
    { ['__proto__']: { n: 1 } },
  ],
  ['t.map with number keys', t.map(Number, String), new Map([[-1.5, 'a']]), { '-1.5': 'a' }],
  [
    't.map with bigint keys',
    t.map(t.int64, String),
    new Map([[2n ** 60n, 'a']]),
    { '1152921504606846976': 'a' },
  ],
  ['t.map with enum keys', t.map(t.enum(Level), String), new Map([[Level.Low, 'a']]), { Low: 'a' }],
  [
    't.map with enum values as keys',
    t.map(t.enum(Level, { as: 'value' }), String),
    new Map([[Level.High, 'a']]),
    { 1: 'a' },
  ],
  ['t.delimited', t.delimited(Number), [1, 2.5], '1,2.5'],
  ['t.delimited with a separator', t.delimited(t.enum(Level), ' | '), [0, 1], 'Low | High'],
  ['t.delimited with no items', t.delimited(String), [], ''],
  ['t.json', t.json, { a: [1, null, 'b', {}] }, { a: [1, null, 'b', {}] }],
  ['t.json with null', t.json, null, null],
  ['t.custom', cents, 1250, '12.50'],
];

for (const [name, type, value, wire] of carried) {
  test(`${name} travels as a field and as the root of a call`, () => {
    assert.deepEqual(serializer.toJSON(value, { type }), wire);
    assert.deepEqual(serializer.fromJSON(type, frozen(wire)), value);
    assert.deepEqual(serializer.parse(type, serializer.stringify(value, { type })), value);
    assert.deepEqual(writeX(holder(Field(type)), value), wire);
    assert.deepEqual(readX(holder(Field(type)), wire), value);
  });
}

test('each type refuses input that does not fit, with a code that says why', () => {
  for (const [type, fault, ...inputs] of [
    [Number, 'range', Number.NaN, Infinity],
    [t.int, 'type', 1.5, '1'],
    [t.int, 'range', 2 ** 53],
    [t.int64, 'range', '9223372036854775808', '-9223372036854775809'],
    [t.uint64, 'range', -1, '18446744073709551616'],
    [BigInt, 'format', '', ' 1', '0x10', '1.0', '1n'],
    [BigInt, 'type', 1.5, true],
    [t.bytes(), 'format', 'A', 'AA=A', '$$$$', 'AA==='],
    [t.bytes('hex'), 'format', 'f', 'zz', '0x00'],
    [t.bytes(), 'type', 1, [1]],
    [[Number], 'type', 1, {}, { length: 1, 0: 1 }, null],
    [t.set(Number), 'type at 1', [1, 'a']],
    [t.tuple(String, Number), 'type', ['a'], ['a', 1, 2], {}],
    [t.tuple(String, Number), 'type at 1', ['a', 'b']],
    [t.record(Number), 'type', [], null, new Date(0)],
    [t.record(Number), 'type at a', { a: null }],
    [t.map(t.enum(Level), Number), 'enum at Mid', { Mid: 1 }],
    [t.delimited(t.enum(Level)), 'enum at 1', 'Low,Mid'],
    [t.delimited(String), 'type', ['a']],
    [t.json, 'type', () => 1, new Map()],
    [cents, 'type', 12.5],
  ] as any) {
    for (const input of inputs)
      assert.deepEqual([input, readFaults(() => serializer.fromJSON(type, input))], [input, [fault]]);
  }
  for (const input of [[256], [-1], [1.5], ['1']])
    decodeError(() => serializer.fromJSON(t.bytes('array'), input));
});

test('each type refuses to write a value that does not fit', () => {
  for (const [type, ...values] of [
    [t.int, 1.5, 2 ** 53],
    [t.int64, 2n ** 63n, 1.5, 'a'],
    [t.uint64, -1n],
    [t.bytes(), 'AAAA', [1]],
    [t.set(Number), 1, new Set(['a'])],
    [t.tuple(Number), [], [1, 2]],
    [t.record(Number), [], new Set([1]), { a: 'b' }],
    [t.map(Number, Number), [], new Map([['a', 1]]), new Map([[Number.NaN, 1]])],
    [t.delimited(String), ['a,b'], 'a', ['']],
    [t.delimited(String, '::'), ['a:', 'b']],
    [t.raw, Number.NaN],
  ] as any) {
    for (const value of values)
      assert.throws(() => serializer.toJSON(value, { type }), EncodeError, String(value));
  }
});

test('two keys never silently become one key of a map', () => {
  for (const [key, data] of [
    [Number, { 1: 'a', '1.0': 'b' }],
    [t.enum(Level, { ignoreCase: true }), { low: 'a', LOW: 'b' }],
  ] as any)
    decodeError(() => serializer.fromJSON(t.map(key, String), data));
  encodeError(() =>
    serializer.toJSON(
      new Map<unknown, string>([
        [1, 'a'],
        ['1', 'b'],
      ]),
    ),
  );
  for (const key of ['', 'a', ' 1', '0x1'])
    decodeError(() => serializer.fromJSON(t.map(Number, String), { [key]: 'a' }));
});

test('a set drops repeated items', () => {
  assert.deepEqual(serializer.fromJSON(t.set(Number), [1, 2, 1]), new Set([1, 2]));
});

test('bytes of every length agree with Buffer', () => {
  for (const length of [0, 1, 2, 3, 4, 200_000]) {
    const buffer = Buffer.from(Array.from({ length: length + 1 }, (_, index) => (index * 89) % 256)).subarray(
      1,
    );
    for (const encoding of ['base64', 'base64url', 'hex'] as const) {
      assert.equal(serializer.toJSON(buffer, { type: t.bytes(encoding) }), buffer.toString(encoding));
      assert.ok(buffer.equals(serializer.fromJSON(t.bytes(encoding), buffer.toString(encoding))));
    }
  }
});

test('what is read shares no object with the input', () => {
  const data = { a: [{ b: 1 }] };
  for (const type of [t.json, t.record(t.json)])
    assert.notEqual((serializer.fromJSON(type, data) as any).a[0], data.a[0]);
  assert.notEqual(serializer.fromJSON([t.json], data.a), data.a);
});

test('classes can hold themselves and each other', () => {
  class Author {
    @Field([() => Book]) books: any[] = [];
  }
  class Book {
    @Nullable(() => Author) editor: any = null;
    @Field(() => [Book]) sequels: any[] = [];
  }
  const wire = { books: [{ editor: { books: [] }, sequels: [{ editor: null, sequels: [] }] }] };
  const [book] = serializer.fromJSON(Author, wire).books;
  assert.ok(book.editor instanceof Author && book.sequels[0] instanceof Book);
  assert.deepEqual(rewritten(Author, wire), wire);
});

test('t.generic fills in types for one use of a class', () => {
  class Page<T> {
    @JsonName('data') items!: T[];
    @Field(Number) total = 0;
  }
  const points = t.generic(Page, { items: [Point] });
  assert.deepEqual(serializer.fromJSON(points, { data: [{ n: 1 }] }), make(Page, { items: [point] }));
  assert.deepEqual(rewritten(t.generic(Page, { items: [t.date('unix')] }), { data: [1] }), {
    data: [1],
    total: 0,
  });
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(t.generic(Page, { items: [points] }), { data: [{ data: [1] }] })),
    ['type at data.0.data.0'],
  );
  assert.deepEqual(serializer.toJSON({ items: [{ n: 1, hash: 'h' }] }, { type: points }), {
    data: [{ n: 1 }],
  });
  assert.match(
    mistake(() => serializer.fromJSON(Page, { data: [] })),
    /items/,
  );
});

test('t.custom checks both sides with its wire type, and gets the context', () => {
  const type = t.custom(t.int, {
    encode: (text: string) => Number(text),
    decode: (n, { context }) => `${context}${n}`,
  });
  assert.equal(serializer.fromJSON(type, 1, { context: '#' }), '#1');
  assert.deepEqual(
    writeFaults(() => serializer.toJSON('1.5', { type })),
    ['type'],
  );
  const url = t.custom(String, { encode: (value: URL) => value.href, decode: (text) => new URL(text) });
  assert.deepEqual(
    readFaults(() => serializer.fromJSON([url], ['nowhere'])),
    ['custom at 0'],
  );
});

test('"false" is false in a query and a fault in JSON', () => {
  const Door = holder(Field(Boolean));
  assert.equal(serializer.fromQuery(Door, 'x=false').x, false);
  for (const x of ['false', 'true', 0, 1, ''])
    assert.deepEqual(
      readFaults(() => readX(Door, x)),
      ['type at x'],
    );
});

test('no value is coerced to another type, in a decorated field or an undecorated one', () => {
  const samples = [
    [String, '41'],
    [Number, 41],
    [Boolean, true],
  ] as const;
  for (const [type, own] of samples) {
    @Serializable({ fields: 'all' })
    class Undecorated {
      x = own;
    }
    for (const x of ['41', 41, true, [own], { own }, null].filter((other) => other !== own)) {
      for (const Holder of [holder(Field(type)), Undecorated])
        assert.deepEqual(
          readFaults(() => readX(Holder, x)),
          ['type at x'],
        );
    }
  }
});

test('scenario: a list in a string', () => {
  const roundTrip = (type, text) => serializer.stringify(serializer.parse(type, text), { type });
  const type = t.delimited(String);
  assert.deepEqual(serializer.fromJSON([type], ['a,b,c', '']), [['a', 'b', 'c'], []]);
  assert.equal(roundTrip([type], '["a,b,c",""]'), '["a,b,c",""]');
});

test('scenario: a tuple', () => {
  const roundTrip = (type, text) => serializer.stringify(serializer.parse(type, text), { type });
  const type = t.tuple(t.bytes('array'), Boolean);
  const text = '[[234,50,7,116,194,41,64,225,177,151,60,195,60,45,123,106],true]';
  assert.deepEqual(serializer.parse(type, text), [Uint8Array.from(JSON.parse(text)[0]), true]);
  assert.equal(roundTrip(type, text), text);
});

test('a live Map or Set is read as a live date is, and checked', () => {
  const scores = new Map([[1, new Set(['a'])]]);
  const read = readX(holder(Field(t.map(t.int, t.set(String)))), scores);
  assert.deepEqual(read, scores);
  assert.notEqual(read.get(1), scores.get(1));
  assert.deepEqual(serializer.fromJSON(t.record(Number), new Map([['a', 1]])), { a: 1 });
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(t.map(String, t.set(Number)), new Map([['a', new Set(['x'])]]))),
    ['type at a.0'],
  );
  for (const entries of [
    [[{}, 1]],
    [
      [1, 1],
      ['1', 2],
    ],
  ] as any)
    assert.deepEqual(
      readFaults(() => serializer.fromJSON(t.map(String, Number), new Map(entries))),
      ['type'],
    );
});
