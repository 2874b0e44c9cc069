import assert from 'node:assert/strict';
import { test } from 'node:test';
// Kinds of fault that users have reported of other serializers.
import { ObjectId } from 'bson';
import {
  Convert,
  DateFormat,
  decorate,
  Field,
  JsonName,
  Nullable,
  OmitEmpty,
  Optional,
  ReadOnly,
  Serializable,
  serializer,
  t,
} from 'tagwire';
import { decodeError, encodeError, faultsOf, readFaults, writeFaults } from '../support/issues';
import { holder, make, readX, rewritten, setOn, writeX } from '../support/values';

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

test('an impossible date does not roll over', () => {
  for (const x of ['2023-04-31', '2023-02-29', '1900-02-29', '2023-13-01', '2023-01-00']) {
    assert.deepEqual(
      readFaults(() => readX(holder(DateFormat('date')), x)),
      ['format at x'],
    );
    assert.deepEqual(
      readFaults(() => readX(holder(Field(Date)), `${x}T00:00:00Z`)),
      ['format at x'],
    );
  }
});

test('a strict format reads only its own spelling', () => {
  const Holder = holder(DateFormat('rfc3339', { strict: true }));
  for (const x of [
    '2024-03-10',
    '2024-03-10T01:02:03',
    '2024-03-10 01:02:03Z',
    '2024-03-10T01:02Z',
    '2024-03-10T01:02:03+0100',
  ])
    assert.deepEqual(
      readFaults(() => readX(Holder, x)),
      ['format at x'],
    );
  assert.deepEqual(readX(Holder, '2024-03-10T01:02:03+01:00'), new Date('2024-03-10T00:02:03Z'));
});

test('absent, null and a value are each written back as they came', () => {
  for (const [type, x] of [
    [String, 'x'],
    [String, ''],
    [Number, 0],
    [[String], []],
    [t.date('unix'), 0],
  ] as any) {
    for (const data of [{}, { x: null }, { x }])
      assert.deepEqual(rewritten(holder(Optional(), Nullable(type)), data), data);
  }
});

test('a partial read invents no default and no null', () => {
  @Serializable({ fields: 'all' })
  class Line {
    qty = 1;
    unit = 'kg';
    @Nullable(String) memo!: string | null;
    @Nullable([String], { empty: true }) skus!: string[];
    @ReadOnly() revision = 1;
  }
  assert.deepEqual(setOn(serializer.fromJSON(Line, { qty: 2 }, { partial: true })), { qty: 2 });
  assert.deepEqual(rewritten(Line, { qty: 2 }, { partial: true }), { qty: 2 });
});

test('a 64-bit integer keeps its digits', () => {
  const value = serializer.parse(holder(Field(t.int64)), '{"x":9007199254740995}');
  assert.equal(value.x, 9007199254740995n);
  assert.equal(serializer.stringify(value), '{"x":9007199254740995}');
});

test("Go's null for an empty slice reads as an empty array", () => {
  assert.deepEqual(readX(holder(Nullable([String], { empty: true })), null), []);
});

test('the first of a name and its aliases that is present wins, and the name is written', () => {
  const Holder = holder(JsonName('id', { aliases: ['_id', 'uid'] }), Nullable(String));
  for (const [data, id] of [
    [{ _id: 'k' }, 'k'],
    [{ _id: 'b', id: 'a' }, 'a'],
    [{ uid: 'c', _id: 'b' }, 'b'],
    [{ id: null, _id: 'b' }, null],
    [{ id: '', _id: 5 }, ''],
  ])
    assert.deepEqual(rewritten(Holder, data, { unknownKeys: 'reject' }), { id });
});

test('input cannot go around a setter', () => {
  class Volume {
    _level = 0;
    @Field(Number) get level() {
      return this._level;
    }
    set level(level) {
      this._level = Math.min(level, 10);
    }
  }
  const data = { level: 99, _level: 99 };
  for (const volume of [
    serializer.fromJSON(Volume, data),
    serializer.patch(new Volume(), data),
    serializer.fromQuery(Volume, 'level=99&_level=99'),
  ])
    assert.equal(serializer.stringify(volume), '{"level":10}');
});

test('@OmitEmpty leaves out an instance with nothing set, and keeps the epoch', () => {
  const Inner = holder(Optional(), Field(String));
  assert.equal(writeX(holder(OmitEmpty(), Field(Inner)), new Inner()), undefined);
  assert.equal(writeX(holder(OmitEmpty(), Field(Date)), new Date(0)), '1970-01-01T00:00:00.000Z');
});

test("a constructor's refusal is an issue that keeps the cause", () => {
  @Serializable({ create: ({ lo, hi }: any) => new Span(lo, hi) })
  class Span {
    @Field(Number) lo: number;
    @Field(Number) hi: number;
    constructor(lo: number, hi: number) {
      if (lo > hi) throw new RangeError('lo is above hi');
      this.lo = lo;
      this.hi = hi;
    }
  }
  const error = decodeError(() => serializer.parse([Span], '[{"lo":1,"hi":2},{"lo":5,"hi":2}]'));
  assert.deepEqual(faultsOf(error), ['custom at 1']);
  assert.ok(error.issues[0].cause instanceof RangeError);
});

test('a converter gets the context of each call', () => {
  const Image = holder(
    Field(String),
    Convert<string, unknown>({ encode: (name, { context }) => `${context}${name}` }),
  );
  assert.deepEqual(
    ['/img/', '/cdn/'].map((context) => writeX(Image, 'a.png', { context })),
    ['/img/a.png', '/cdn/a.png'],
  );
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

test('an ObjectId or a URL under String is its text', () => {
  const hex = '65f0a1b2c3d4e5f6a7b8c9d0';
  assert.equal(writeX(holder(Field(String)), new ObjectId(hex)), hex);
  assert.deepEqual(writeX(holder(Field([String])), [new ObjectId(hex), new URL('https://example.com')]), [
    hex,
    'https://example.com/',
  ]);
  assert.deepEqual(
    writeFaults(() => writeX(holder(Field(String)), { toJSON: () => 1 })),
    ['type at x'],
  );
});

test('two classes of one name are two definitions', () => {
  const [First, Second] = [String, Number].map((type) => decorate(class Row {}, { x: Field(type) }));
  const { $defs }: any = serializer.schema(t.tuple(First, Second, First, Second));
  assert.deepEqual(
    Object.values<any>($defs).map(({ properties }) => properties.x.type),
    ['string', 'number'],
  );
});
