import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AsString, Field, JsonString, RawJson, Rest, Serializable, serializer, t } from 'tagwire';
import { decodeError, readFaults } from '../../support/issues';
import { holder } from '../../support/values';

const LONG = '9007199254740993';

test('a long integer reaches a bigint exactly, bare or quoted, and is written as its type says', () => {
  for (const [type, digits, written] of [
    [t.int64, '9223372036854775807', '9223372036854775807'],
    [t.int64, '-9223372036854775808', '-9223372036854775808'],
    [t.uint64, '18446744073709551615', '18446744073709551615'],
    [BigInt, '7'.repeat(400), `"${'7'.repeat(400)}"`],
  ] as any) {
    for (const text of [digits, `"${digits}"`]) {
      const value = serializer.parse(holder(Field(type)), `{"x":${text}}`);
      assert.equal(value.x, BigInt(digits));
      assert.equal(serializer.stringify(value), `{"x":${written}}`);
    }
  }
  assert.deepEqual(
    readFaults(() => serializer.parse(t.int64, '9223372036854775808')),
    ['range'],
  );
});

test('a fraction of zeros leaves it an integer, in text, in a string and in a query', () => {
  for (const text of [`${LONG}.0`, `-${LONG}.000`]) {
    const integer = BigInt(text.split('.')[0]);
    assert.deepEqual(serializer.parse([t.json], `[${text}]`), [integer]);
    assert.equal(serializer.parse(t.int64, text), integer);
    assert.equal(serializer.fromQuery(holder(Field(t.int64)), { x: text }).x, integer);
    for (const read of [
      () => serializer.parse(holder(Field(Number)), `{"x":${text}}`),
      () => serializer.parse(holder(AsString()), `{"x":"${text}"}`),
      () => serializer.fromQuery(holder(Field(Number)), { x: text }),
    ])
      assert.deepEqual(readFaults(read), ['range at x']);
  }
  const others = '[9007199254740994.0,2.0,-0.0,1e22,9007199254740993.5]';
  assert.deepEqual(serializer.parse([Number], others), JSON.parse(others));
});

test('it survives wherever it stands', () => {
  @Serializable({ fields: 'all' })
  class Loose {
    x: unknown = null;
  }
  for (const [type, text] of [
    [t.json, `{"a":[${LONG},-${LONG},1.5,"${LONG}"]}`],
    [Loose, `{"x":${LONG}}`],
    [holder(Rest()), `{"a":{"b":${LONG}}}`],
    [t.map(t.int64, t.set(t.int64)), `{"${LONG}":[${LONG}]}`],
    [t.oneOf(String, t.int64), LONG],
    [t.oneOf(Number, t.int64), LONG],
    [t.tuple(Number, t.nullable(t.int64)), `[0.1,${LONG}]`],
    [t.union('type', { a: holder(Field(t.int64)) }), `{"type":"a","x":${LONG}}`],
    [holder(JsonString(t.json)), `{"x":"[${LONG}]"}`],
    [t.custom(t.int64, { encode: BigInt, decode: String }), LONG],
    [t.delimited(t.int64), `"${LONG},1"`],
  ] as any)
    assert.equal(serializer.stringify(serializer.parse(type, text), { type }), text);
});

test('only unsafe integers become bigints in free-form data', () => {
  assert.deepEqual(
    serializer.parse(t.json, `[9007199254740991,9007199254740992,${LONG},1e21,0.12345678901234567890]`),
    [9007199254740991, 9007199254740992n, 9007199254740993n, 1e21, 0.12345678901234568],
  );
});

test('a Number refuses an integer that it would write back with other digits', () => {
  for (const type of [Number, t.int]) {
    for (const digits of [LONG, `-${LONG}`, '1152921504606846976']) {
      assert.deepEqual(
        readFaults(() => serializer.parse(holder(Field(type)), `{"x":${digits}}`)),
        ['range at x'],
      );
      assert.deepEqual(
        readFaults(() => serializer.parse([type], `[${digits}]`)),
        ['range at 0'],
      );
    }
  }
  assert.deepEqual(serializer.parse([Number], '[9007199254740992,100000000000000000000,1e300]'), [
    2 ** 53,
    1e20,
    1e300,
  ]);
  assert.match(decodeError(() => serializer.parse(Number, LONG)).message, new RegExp(LONG));
});

test('a number too large for any type is refused, not read as infinity', () => {
  for (const type of [Number, t.json, t.int64]) decodeError(() => serializer.parse(type, '1e999'));
});

test('toJSON writes a number when that is safe, and a string when not', () => {
  const values = [9007199254740991n, 9007199254740992n, -9007199254740992n];
  for (const type of [undefined, t.json, t.array(t.int64)])
    assert.deepEqual(serializer.toJSON(values, { type }), [
      9007199254740991,
      '9007199254740992',
      '-9007199254740992',
    ]);
});

test('fromJSON refuses an unsafe number for a bigint, since it is rounded already', () => {
  for (const type of [t.int64, t.uint64, BigInt]) {
    assert.deepEqual(
      readFaults(() => serializer.fromJSON(type, 2 ** 53)),
      ['range'],
    );
    assert.equal(serializer.fromJSON(type, BigInt(LONG)), BigInt(LONG));
  }
});

test('a long integer is indented like any other', () => {
  assert.equal(
    serializer.stringify({ a: [BigInt(LONG)], b: {} }, { indent: 2 }),
    `{\n  "a": [\n    ${LONG}\n  ],\n  "b": {}\n}`,
  );
});

test('the faults beside a long integer are listed once', () => {
  assert.deepEqual(
    readFaults(() => serializer.parse(t.tuple(String, t.int64, String), `[1,${LONG},${LONG}]`)),
    ['type at 0', 'type at 2'],
  );
});

test('a 64-bit integer keeps its digits', () => {
  const value = serializer.parse(holder(Field(t.int64)), '{"x":9007199254740995}');
  assert.equal(value.x, 9007199254740995n);
  assert.equal(serializer.stringify(value), '{"x":9007199254740995}');
});

test('scenario: 64-bit ids', () => {
  const roundTrip = (type, text) => serializer.stringify(serializer.parse(type, text), { type });
  class Row {
    @Field(t.uint64) id!: bigint;
  }
  const text = '{"id":18446744073709551615}';
  assert.equal(serializer.parse(Row, text).id, 18446744073709551615n);
  assert.equal(roundTrip(Row, text), text);
  assert.equal(serializer.parse(RawJson, text).text, text);
});
