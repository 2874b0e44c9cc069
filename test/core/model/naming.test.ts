import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decorate, Field, JsonName, Serializable, Serializer, serializer, t } from 'tagwire';
import { decodeError } from '../../support/issues';
import { holder, make } from '../../support/values';

const keyOf = (property, naming) =>
  Object.keys(
    new Serializer({ naming }).toJSON(
      make(decorate(class {}, { [property]: Field(Number) }), { [property]: 1 }),
    ),
  )[0];

test('each naming splits words as people do', () => {
  for (const [property, ...keys] of [
    ['firstName', 'first_name', 'first-name', 'firstName', 'FirstName'],
    ['first_name', 'first_name', 'first-name', 'firstName', 'FirstName'],
    ['FirstName', 'first_name', 'first-name', 'firstName', 'FirstName'],
    ['line2', 'line2', 'line2', 'line2', 'Line2'],
    ['line2Text', 'line2_text', 'line2-text', 'line2Text', 'Line2Text'],
    ['x', 'x', 'x', 'x', 'X'],
    ['étéÉtat', 'été_état', 'été-état', 'étéÉtat', 'ÉtéÉtat'],
  ])
    assert.deepEqual(
      ['snake', 'kebab', 'camel', 'pascal'].map((naming) => keyOf(property, naming)),
      keys,
    );
});

test('snake case keeps acronyms whole, and leading marks', () => {
  const names = {
    userID: 'user_id',
    HTTPServer: 'http_server',
    parseURLFast: 'parse_url_fast',
    userIDs: 'user_ids',
    _id: '_id',
    __v: '__v',
    $ref: '$ref',
  };
  for (const [property, key] of Object.entries(names)) assert.equal(keyOf(property, 'snake'), key);
});

test('a function names keys', () => {
  assert.equal(
    keyOf('id', (name) => `@${name}`),
    '@id',
  );
});

test('naming covers undecorated properties, and leaves @JsonName and the keys of data alone', () => {
  @Serializable({ fields: 'all' })
  class Item {
    @JsonName('keptAsIs') renamed = 1;
    @Field(t.record(Number)) byName = { someKey: 1 };
    @Field(t.map(String, Number)) byKey = new Map([['someKey', 1]]);
    plainObject = { someKey: 1 };
  }
  const snake = new Serializer({ naming: 'snake' });
  const wire = { keptAsIs: 1, by_name: { someKey: 1 }, by_key: { someKey: 1 }, plain_object: { someKey: 1 } };
  assert.deepEqual(snake.toJSON({ topKey: make(Item, { addedLater: 1 }) }), {
    topKey: { ...wire, added_later: 1 },
  });
  assert.deepEqual(snake.fromJSON(Item, wire, { unknownKeys: 'reject' }), new Item());
});

test("a class's naming beats the serializer's, and does not reach the classes that it holds", () => {
  class Inner {
    @Field(Number) innerId = 1;
  }
  @Serializable({ naming: 'kebab' })
  class Outer {
    @Field(Inner) theInner = new Inner();
  }
  assert.deepEqual(new Serializer({ naming: 'snake' }).toJSON(new Outer()), { 'the-inner': { inner_id: 1 } });
});

test('a property added later never takes a declared key', () => {
  @Serializable({ fields: 'all' })
  class Item {
    @JsonName('user_id') id = 1;
  }
  assert.deepEqual(new Serializer({ naming: 'snake' }).toJSON(make(Item, { userId: 2, user_id: 3 })), {
    user_id: 1,
  });
});

test('any string is a key', () => {
  for (const key of [
    '',
    '-',
    'a.b',
    'a"b\'c`$d\\',
    '\n\u2028',
    '0',
    '__proto__',
    'constructor',
    'toJSON',
    'hasOwnProperty',
  ]) {
    const Holder = holder(JsonName(key), Field(t.json));
    const text = `{${JSON.stringify(key)}:{"a":1}}`;
    const value = serializer.parse(Holder, text, { unknownKeys: 'reject' });
    assert.equal(serializer.stringify(value), text);
    assert.deepEqual(serializer.toJSON(value), JSON.parse(text));
    assert.deepEqual(decodeError(() => serializer.parse(Holder, '{}')).issues[0].path, [key]);
  }
});
