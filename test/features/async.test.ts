import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Convert,
  DateFormat,
  DecodeError,
  DefinitionError,
  EncodeError,
  Field,
  JsonName,
  JsonString,
  Nullable,
  Omit,
  OmitEmpty,
  Optional,
  Serializable,
  serializer,
  TagwireError,
  t,
} from 'tagwire';
import { encodeError, faultsOf } from '../support/issues';
import { holder, make, readX, writeX } from '../support/values';

class Author {
  @Field(String) name = 'Kit';
  @Omit() hash = 'h';
}
const later = (value) => new Promise((resolve) => setImmediate(resolve, value));

test('the async writers await promises wherever they stand, and go on writing what they give', async () => {
  const author = { name: 'Kit' };
  for (const [decorators, value, wire] of [
    [[Field(Author)], later(new Author()), author],
    [[Field([Author])], later([later(new Author())]), [author]],
    [[Field(t.map(String, Number))], new Map([['a', later(1)]]), { a: 1 }],
    [[JsonName('x')], { a: later({ b: later(new Author()) }) }, { a: { b: author } }],
    [[DateFormat('unix')], later(new Date(1000)), 1],
    [[Nullable(String)], later(null), null],
    [[Nullable(String)], later(undefined), null],
    [[Field(String), Optional()], later(undefined), undefined],
    [[Field([String]), OmitEmpty()], later([]), undefined],
    [[Field(Number), Convert<number, unknown>({ encode: (n) => n + 1 })], later(1), 2],
    [[JsonString(Author)], later(new Author()), '{"name":"Kit"}'],
    [[Field(t.union('type', { a: Author }))], later(new Author()), { type: 'a', ...author }],
    [[Field(t.oneOf(Number, Author))], later(1), 1],
  ] as any) {
    const owner = make(holder(...decorators), { x: value });
    assert.deepEqual(await serializer.toJSONAsync(owner), wire === undefined ? {} : { x: wire });
    assert.equal(await serializer.stringifyAsync(owner), JSON.stringify({ x: wire }));
    assert.equal(owner.x, value);
  }
  assert.deepEqual(await serializer.toJSONAsync(later([new Author()])), [author]);
});

test('a sync writer refuses a promise before any step sees it, and names the remedy', () => {
  for (const decorators of [[], [Convert({ encode: (name) => `/img/${name}` })]])
    assert.match(
      encodeError(() => writeX(holder(Field(String), ...decorators), later('a'))).message,
      /toJSONAsync/,
    );
});

test('an async getter runs once, and keeps its place', async () => {
  class Post {
    #loads = 0;
    @Field(Number) get loads(): any {
      return later(++this.#loads);
    }
    @Field(t.int64) get id(): any {
      return 9007199254740993n;
    }
  }
  assert.equal(
    await serializer.stringifyAsync(new Post(), { indent: 1 }),
    '{\n "loads": 1,\n "id": 9007199254740993\n}',
  );
});

test('a hidden promise is not awaited', async () => {
  assert.deepEqual(await serializer.toJSONAsync(make(holder(Omit()), { x: new Promise(() => {}) })), {});
});

test('a rejection and a wrong value are issues at their paths', async () => {
  const cause = new Error('gone');
  const error = await serializer
    .toJSONAsync([later('a'), Promise.reject(cause), 1], { type: [Number] })
    .catch((thrown) => thrown);
  assert.ok(error instanceof EncodeError);
  assert.deepEqual(faultsOf(error).sort(), ['custom at 1', 'type at 0']);
  assert.equal(error.cause, cause);
});

test('a cycle through a promise is an error', async () => {
  const node: any = {};
  node.next = later(node);
  await assert.rejects(serializer.toJSONAsync(node), (error: any) => error.issues[0].code === 'cycle');
});

test('calls in flight keep their own context', async () => {
  const Holder = holder(Field(String), Convert({ encode: (_, { context }) => context }));
  const write = (context) => serializer.toJSONAsync(make(Holder, { x: later('') }), { context });
  assert.deepEqual(await Promise.all([write('a'), write('b')]), [{ x: 'a' }, { x: 'b' }]);
});

test('the async readers give what the others give, and reject in place of throwing', async () => {
  assert.deepEqual(await serializer.fromJSONAsync(Author, {}), new Author());
  assert.deepEqual(await serializer.parseAsync([t.int64], '[9007199254740993]'), [9007199254740993n]);
  await assert.rejects(serializer.fromJSONAsync(Author, { name: 1 }), DecodeError);
  await assert.rejects(serializer.parseAsync(Author, '{'), DecodeError);
  await assert.rejects(serializer.parseAsync(Author, '{}', { profile: 'none' }), DefinitionError);
  await assert.rejects(serializer.toJSONAsync({}, { profile: 'none' }), DefinitionError);
});

test('a promise from a step of reading is never left in a field, or dropped', () => {
  const Checked = holder(Field(Number));
  Serializable({ afterRead: () => later(1) as any })(Checked);
  for (const Holder of [holder(Field(Number), Convert({ decode: later })), Checked])
    assert.throws(() => readX(Holder, 1), TagwireError);
});

test("an asynchronous write awaits what a value's toJSON or a custom type gives", async () => {
  const value = { toJSON: async () => new Date(0) };
  assert.equal(await serializer.stringifyAsync([value]), '["1970-01-01T00:00:00.000Z"]');
  const type = t.custom(Number, { encode: (async (text) => text.length) as any, decode: String });
  assert.equal(await serializer.toJSONAsync('four', { type }), 4);
});

test('a promise is never written as an empty object', async () => {
  const Inner = holder(Field(Number));
  const x = Promise.resolve(make(Inner, { x: 1 }));
  for (const type of [
    holder(JsonName('x')),
    holder(Field(Inner)),
    holder(Field(t.json)),
    holder(Field(t.record(Number)), OmitEmpty()),
    class {},
  ]) {
    encodeError(() => serializer.toJSON(make(type, { x })));
    encodeError(() => serializer.stringify(make(type, { x })));
  }
  assert.deepEqual(await serializer.toJSONAsync(make(holder(Field(Inner)), { x })), { x: { x: 1 } });
});
