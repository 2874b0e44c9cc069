// What an absent key means: in a partial read, for a zero that was left out, and under the option `absent`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  AsString,
  Check,
  Convert,
  Embedded,
  Enum,
  Field,
  JsonName,
  Nullable,
  Omit,
  OmitEmpty,
  OmitZero,
  Optional,
  ReadOnly,
  Rest,
  Serializable,
  serializer,
  t,
} from 'tagwire';
import { read, refusesToRead, written } from '../../support/calls';
import { mistake, readFaults } from '../../support/issues';
import { holder, make, rewritten, setOn } from '../../support/values';

const partial = { partial: true };

test('a partial read leaves no property for an absent key, so assigning it changes only what was sent', async () => {
  class Size {
    @Field(Number) width = 1;
    @Field(Number) height!: number;
  }
  class Item {
    @Field(String) name!: string;
    @Field(Number) stock = 0;
    @Nullable(String) note: string | null = null;
    @Field(Number) @OmitZero() sold!: number;
    @ReadOnly() id = 0;
    @Omit() cost = 0;
    @Field(Size) size = new Size();
    @Embedded(Size, { prefix: 'box_' }) box = new Size();
    _level = 1;
    @Field(Number) get level() {
      return this._level;
    }
    set level(level) {
      this._level = level;
    }
  }
  const stored = { name: 'a', stock: 5, note: 'n', sold: 2, id: 7, cost: 3, _level: 4 };
  for (const changes of [
    await read(Item, { name: 'b', id: 1 }, partial),
    serializer.fromQuery(Item, 'name=b', partial),
  ]) {
    assert.deepEqual(Object.keys(changes), ['name']);
    assert.deepEqual(Object.assign(make(Item, stored), changes), make(Item, { ...stored, name: 'b' }));
  }
  assert.deepEqual({ ...(await read(Item, { size: { height: 2 } }, partial)).size }, { height: 2 });
  assert.deepEqual({ ...(await read(Item, { level: 2 }, partial)) }, { _level: 2 });
});

test('nor does it leave an empty @Rest', async () => {
  class Open {
    @Field(String) name = '';
    @Rest() others = {};
  }
  assert.deepEqual({ ...(await read(Open, { name: 'a' }, partial)) }, { name: 'a' });
  assert.deepEqual({ ...(await read(Open, { more: 1 }, partial)) }, { others: { more: 1 } });
  assert.deepEqual(serializer.patch(make(Open, { others: { more: 1 } }), { name: 'a' }).others, { more: 1 });
});

test('so too where a constructor or `create` makes the instance', async () => {
  @Serializable({ construct: ['from', 'to'] })
  class Span {
    @Field(Number) from: number;
    @Field(Number) to: number;
    @Field(String) unit = 'm';
    constructor(from: number, to: number) {
      this.from = from;
      this.to = to;
    }
  }
  @Serializable({ create: ({ from, to }: any) => new Made(from, to) })
  class Made {
    @Field(Number) from: number;
    @Field(Number) to: number;
    constructor(from: number, to = 9) {
      this.from = from;
      this.to = to;
    }
  }
  for (const type of [Span, Made])
    assert.deepEqual({ ...(await read(type, { from: 1 }, partial)) }, { from: 1 });
});

test('a nullable field omits only null, so its zero comes back', async () => {
  for (const [type, x] of [
    [Number, 0],
    [Boolean, false],
    [String, ''],
    [[Number], []],
  ] as any) {
    for (const decorators of [
      [Nullable(type), OmitZero()],
      [Nullable(type), OmitEmpty()],
      [Field(t.nullable(type)), OmitZero()],
    ]) {
      const Holder = holder(...decorators);
      assert.deepEqual([await written(make(Holder, { x })), (await read(Holder, { x })).x], [{ x }, x]);
      assert.deepEqual([await written(make(Holder, { x: null })), (await read(Holder, {})).x], [{}, null]);
    }
  }
});

test('an optional one must start as null or unset, or its null would come back as the initial value', async () => {
  class Stats {
    @Nullable(Number) @Optional() @OmitZero() views?: number | null = 0;
    @Nullable(t.json) @Optional() @OmitEmpty() notes?: any = {};
    @Nullable(Number) @Optional() @OmitZero() likes?: number | null = null;
  }
  await refusesToRead(Stats, {}, /Stats\.views: what @OmitZero leaves out.*\nStats\.notes: [^\n]*$/);
});

test('a zero that was left out is read as zero, unless the field is optional or the read is partial', async () => {
  enum Level {
    Off,
    On,
  }
  for (const [x, ...decorators] of [
    [0, Field(Number)],
    [0, Field(t.int), AsString()],
    [0, Field(Number), Check({ minimum: 0 })],
    [0, Field(Number), JsonName(['a', 'b'])],
    [0n, Field(t.int64)],
    [0n, Field(BigInt)],
    ['', Field(String)],
    [false, Field(Boolean)],
    [Level.Off, Enum(Level)],
    [0, Field(String), Convert({ encode: String, decode: Number })],
  ] as any) {
    const Holder = holder(...decorators, OmitZero());
    assert.deepEqual(await written(make(Holder, { x })), {});
    assert.deepEqual([(await read(Holder, {})).x, serializer.fromQuery(Holder, '').x], [x, x]);
    assert.deepEqual(setOn(await read(Holder, {}, partial)), {});
    assert.deepEqual(setOn(await read(holder(...decorators, OmitZero(), Optional()), {})), {});
  }
  const Counter = holder(Field(Number), OmitZero());
  assert.equal(serializer.patch(make(Counter, { x: 5 }), {}).x, 5);
});

test("a field whose values are of another type never gets its wire type's zero", async () => {
  const toUrl = { encode: String, decode: (text: string) => new URL(text) };
  const toWords = { encode: String, decode: (text: string) => text.split(' ') };
  for (const decorators of [
    [Field(String), Convert(toUrl)],
    [Field(String), Convert(toWords)],
    [Field(t.custom(String, toUrl))],
  ] as any)
    assert.deepEqual(setOn(await read(holder(...decorators, OmitZero()), {})), {});
});

class Form {
  @Optional() @Field(String, { absent: [null, ''] }) @Check({ minLength: 3 }) site?: string;
  @Field(Number, { absent: [null, -1] }) limit = 10;
  @Nullable(Date, { absent: [''] }) due!: Date | null;
  @Field(String, { absent: [null, ''] }) name!: string;
}

test('a value that `absent` lists counts as an absent key', async () => {
  const expected = { limit: 10, due: null, name: 'a' };
  assert.deepEqual(setOn(await read(Form, { site: '', limit: -1, due: '', name: 'a' })), expected);
  assert.deepEqual(setOn(await read(Form, { site: null, limit: null, name: 'a' })), expected);
  assert.deepEqual(setOn(serializer.fromQuery(Form, 'site=&limit=-1&due=&name=a')), expected);
  assert.deepEqual({ ...(await read(Form, { site: '', limit: null, due: '', name: '' }, partial)) }, {});
  await refusesToRead(Form, { name: '' }, /name: required/);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Form, { site: 'a', limit: '', name: 'a' })),
    ['validation at site', 'type at limit'],
  );
});

test('it holds on a path, for an alias, and for a class', async () => {
  const Path = holder(
    Field(String, { absent: [null] }),
    Optional(),
    JsonName(['a', 'b'], { aliases: ['c'] }),
  );
  for (const data of [{ a: null }, { a: { b: null } }, { c: null }])
    assert.deepEqual(setOn(await read(Path, data)), {});
  assert.deepEqual(setOn(await read(holder(Field(Form, { absent: [null] }), Optional()), { x: null })), {});
});

test('an alias is read behind it, and an embedded object that has nothing else is absent', async () => {
  const Aliased = holder(Field(String, { absent: [null, ''] }), JsonName('a', { aliases: ['b'] }));
  for (const a of [null, '']) {
    assert.equal((await read(Aliased, { a, b: 'x' })).x, 'x');
    assert.equal(serializer.patch(make(Aliased, { x: 'old' }), { a, b: 'x' }).x, 'x');
  }
  await refusesToRead(Aliased, { a: '', b: null }, /a: required/);
  const Outer = holder(Embedded(Form), Optional());
  assert.deepEqual(setOn(await read(Outer, { site: '', limit: -1, name: '' })), {});
});

test('in a patch it unsets the field, which must be able to do without', () => {
  const form = () => make(Form, { site: 'abc', limit: 5, due: new Date(0), name: 'a' });
  const patched = serializer.patch(form(), { site: '', limit: null, due: '' });
  assert.deepEqual(setOn(patched), { limit: 10, due: null, name: 'a' });
  assert.deepEqual(
    readFaults(() => serializer.patch(form(), { name: null })),
    ['required at name'],
  );
});

test('the input schema allows it, and the output schema does not', () => {
  const { properties: input } = serializer.schema(Form, { direction: 'input' }) as any;
  assert.match(JSON.stringify(input.limit), /"enum":\[-1\].*null/);
  // Where the key is required, a value that counts as absent is refused too.
  assert.deepEqual(input.name, { type: 'string', not: { enum: [''] } });
  assert.doesNotMatch(JSON.stringify((serializer.schema(Form) as any).properties.limit), /-1|null/);
});

test('`absent` takes a list of scalars', () => {
  for (const absent of [null, '', [[]], [{}]] as any)
    assert.match(
      mistake(() => holder(Field(String, { absent }))),
      /takes a list of scalars in `absent`/,
    );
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
