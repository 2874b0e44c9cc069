import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Embedded, Field, JsonName, JsonString, RawJson, Rest, serializer, t } from 'tagwire';
import { readFaults, writeFaults } from '../../support/issues';
import { holder, make } from '../../support/values';

const Envelope = holder(Field(t.raw));

test('raw text goes from parse to stringify byte for byte', () => {
  for (const text of [
    '{ "b" : 1.10,\n"1":[ ], "b":"\\u00e9\\/" }',
    '1.0E+2',
    '-0',
    '123456789012345678901234567890',
    '1e999',
    '"a\\"}"',
    'null',
    'true',
  ]) {
    const envelope = serializer.parse(Envelope, `{"x": ${text} }`);
    assert.ok(envelope.x instanceof RawJson);
    assert.equal(envelope.x.text, text);
    assert.equal(serializer.stringify(envelope), `{"x":${text}}`);
    assert.equal(serializer.stringify(envelope, { indent: 1 }), `{\n "x": ${text}\n}`);
  }
});

test('it is found wherever it stands', () => {
  for (const [type, text] of [
    [t.raw, '[ 1.0 ]'],
    [[t.raw], '[1.0,1.00,{ }]'],
    [t.tuple(Number, t.raw), '[1,1.0]'],
    [t.record(t.raw), '{"a":1.0,"__proto__":1.00}'],
    [t.map(Number, t.nullable(t.raw)), '{"1":1.0,"2":null}'],
    [t.oneOf(String, [t.raw]), '[1.0]'],
    [t.union('type', { a: Envelope }), '{"type":"a","x":1.0}'],
    [t.union('type', { a: Envelope }, { content: 'data' }), '{"type":"a","data":{"x":1.0}}'],
    [holder(Embedded(Envelope, { prefix: 'p' })), '{"px":1.0}'],
    [holder(Rest(), Field(t.record(t.raw))), '{"a":1.0}'],
    [holder(JsonString([t.raw])), '{"x":"[1.0]"}'],
  ] as any)
    assert.equal(serializer.stringify(serializer.parse(type, text), { type }), text);
});

test('an alias and a repeated key give the text of the value that won', () => {
  const Aliased = holder(Field(t.raw), JsonName('x', { aliases: ['y'] }));
  assert.equal(serializer.parse(Aliased, '{"y":1.0,"y":2.0}').x.text, '2.0');
});

test('without text, it is the data', () => {
  const envelope = serializer.fromJSON(Envelope, { x: { a: [1] } });
  assert.equal(envelope.x.text, '{"a":[1]}');
  assert.deepEqual(serializer.toJSON(envelope), { x: { a: [1] } });
  assert.deepEqual(serializer.toJSON([new RawJson('9007199254740993')]), ['9007199254740993']);
});

test('a RawJson is one JSON value for good, so it cannot break the text around it', () => {
  for (const text of ['', '1,"admin":true', '{'])
    assert.deepEqual(
      readFaults(() => new RawJson(text)),
      ['syntax'],
    );
  assert.throws(() => Object.assign(new RawJson('1'), { text: '}' }), TypeError);
  assert.equal(serializer.stringify([new RawJson('1.0'), { text: '1.0' }]), '[1.0,{"text":"1.0"}]');
});

test('what is picked of it keeps its spelling', () => {
  const kept = '"a":1.23456789012345678901,"b":[{"c":123456789012345678901},{"c":{ "d": 1.0 }},1.50]';
  const envelope = serializer.parse(Envelope, `{"x":{${kept.replace('{"c"', '{"z":0,"c"')},"z":0}}`);
  assert.equal(serializer.stringify(envelope, { pick: ['x.a', 'x.b.c'] }), `{"x":{${kept}}}`);
});

test('as data, a number that would lose digits is refused', () => {
  const data = (text: string, pick?: string[]) => serializer.toJSON(new RawJson(text), { pick }) as unknown;
  for (const text of ['1.23456789012345678901', '1234567890123456.78', '1.00000000000000000001e3'])
    assert.deepEqual(
      writeFaults(() => data(`{"a":[${text}]}`)),
      ['range at a.0'],
    );
  assert.deepEqual(
    data('[0.30000000000000004,0.10000000000000001,1.5000000000000000000,"1.23456789012345678901"]'),
    [0.1 + 0.2, 0.1, 1.5, '1.23456789012345678901'],
  );
  assert.deepEqual(data('{"a":1.23456789012345678901,"b":1}', ['b']), { b: 1 });
});

test('scenario: free-form metadata', () => {
  class Item {
    @Field(t.json) any!: unknown;
    @Field(t.raw) raw!: RawJson;
    @Field(t.record(t.json)) more!: Record<string, unknown>;
  }
  const text = '{"any":[{"a":"A"},{"b":"B"}],"raw":[{"a": "A"}, {"b":1.50}],"more":{"x":[1],"y":null}}';
  const item = serializer.parse(Item, text);
  assert.deepEqual(
    [item.any, item.raw.text, item.more],
    [[{ a: 'A' }, { b: 'B' }], '[{"a": "A"}, {"b":1.50}]', { x: [1], y: null }],
  );
  assert.equal(serializer.stringify(item), text);
});

test("the platform's raw JSON is written as its text", {
  skip: !('rawJSON' in JSON) && 'this Node has no JSON.rawJSON',
}, () => {
  const price = (JSON as any).rawJSON('1.10');
  assert.equal(serializer.stringify({ price, list: [price] }), '{"price":1.10,"list":[1.10]}');
  assert.equal(serializer.stringify(make(holder(Field(t.raw)), { x: price })), '{"x":1.10}');
  assert.deepEqual(serializer.toJSON({ price }), { price: 1.1 });
});
