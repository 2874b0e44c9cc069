import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  AsString,
  DateFormat,
  decorate,
  Field,
  JsonName,
  Lowercase,
  Nullable,
  Omit,
  OmitEmpty,
  OmitZero,
  Optional,
  ReadOnly,
  Serializable,
  Serializer,
  serializer,
  Trim,
  Uppercase,
  WriteOnly,
} from 'tagwire';
import { read } from '../../support/calls';
import { decodeError, mistake, readFaults } from '../../support/issues';
import { frozen, holder, make, readX, rewritten, setOn } from '../../support/values';

test('reading calls the constructor once, with no arguments, and gives an instance', () => {
  const calls: unknown[] = [];
  class Item {
    @Field(String) name!: string;
    constructor(...given) {
      calls.push(given);
    }
    shout() {
      return this.name.toUpperCase();
    }
  }
  serializer.for(Item);
  calls.length = 0;
  assert.equal(serializer.fromJSON(Item, frozen({ name: 'a' })).shout(), 'A');
  assert.deepEqual(calls, [[]]);
});

test('an unknown key is never assigned, even over a method or a function', () => {
  class Item {
    @Field(Number) id = 0;
    handler = () => 'own';
    method() {
      return 'inherited';
    }
  }
  const item = serializer.parse(
    Item,
    '{"id":1,"admin":true,"handler":1,"method":1,"constructor":1,"__proto__":{"admin":true}}',
  );
  assert.deepEqual(
    [item.handler(), item.method(), item.constructor, 'admin' in item],
    ['own', 'inherited', Item, false],
  );
});

test('a decorated field is required unless something says otherwise', () => {
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(holder(Field(String)), {})),
    ['required at x'],
  );
  assert.deepEqual(
    readFaults(() => readX(holder(Field(String)), undefined)),
    ['required at x'],
  );
  for (const decorator of [Optional(), OmitEmpty(), ReadOnly(), Omit()])
    assert.deepEqual(setOn(serializer.fromJSON(holder(Field(String), decorator), {})), {});
  assert.equal(serializer.fromJSON(holder(Field(String), OmitZero()), {}).x, '');
  assert.equal(serializer.fromJSON(holder(Nullable(String)), {}).x, null);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(holder(Field(String), WriteOnly()), {})),
    ['required at x'],
  );
});

test('a key that the data only inherits is absent', () => {
  const Item = decorate(class {}, {
    a: [JsonName('toString'), Field(String)],
    b: [JsonName('constructor'), Field(String), Optional()],
  });
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Item, {})),
    ['required at toString'],
  );
});

test('an absent key keeps the initial value, which no two instances share', () => {
  class Item {
    @Field(Number) qty = 1;
    @Nullable(String) note: string | null = 'none';
    @Field([String]) tags: string[] = [];
  }
  const [first, second] = serializer.fromJSON([Item], [{}, { note: null }]);
  assert.deepEqual([first.qty, first.note, second.note], [1, 'none', null]);
  assert.notEqual(first.tags, second.tags);
});

test('null is refused without @Nullable', () => {
  for (const decorators of [[], [Optional()], [OmitEmpty()], [OmitZero()]])
    assert.deepEqual(
      readFaults(() => readX(holder(Field(String), ...decorators), null)),
      ['type at x'],
    );
  assert.deepEqual(
    readFaults(() => readX(holder(Nullable([String])), [null])),
    ['type at x.0'],
  );
});

test('a date that is already a Date is taken as it is', () => {
  const at = new Date(5);
  assert.equal(readX(holder(DateFormat('unix')), at), at);
  assert.equal(decodeError(() => readX(holder(Field(Date)), new Date(Number.NaN))).issues.length, 1);
});

test('only an object reads as a class', () => {
  for (const data of [null, undefined, 1, 'a', true, [], new Date(0), new Map([['x', 'a']])])
    assert.deepEqual(
      readFaults(() => serializer.fromJSON(holder(Field(String), Optional()), data)),
      ['type'],
    );
  assert.equal(
    serializer.fromJSON(holder(Field(String)), Object.assign(Object.create(null), { x: 'a' })).x,
    'a',
  );
});

test('the initial value gives the type if it is a primitive, a date or a decorated class', () => {
  class Inner {
    @Field(Number) n = 0;
  }
  class Item {
    @Field() text = '';
    @Field() count = 0;
    @Field() flag = false;
    @Field() big = 0n;
    @Field() at = new Date(0);
    @Field() inner = new Inner();
  }
  const item = serializer.fromJSON(Item, {
    text: 'a',
    count: 1,
    flag: true,
    big: '2',
    at: '2020-01-01',
    inner: { n: 3 },
  });
  assert.deepEqual(
    item,
    make(Item, {
      text: 'a',
      count: 1,
      flag: true,
      big: 2n,
      at: new Date('2020-01-01'),
      inner: make(Inner, { n: 3 }),
    }),
  );
  const keys = Object.keys(item);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Item, Object.fromEntries(keys.map((key) => [key, []])))),
    keys.map((key) => `type at ${key}`),
  );
});

test('failing all else, a format gives the type', () => {
  assert.deepEqual(readX(holder(DateFormat('unix')), 1), new Date(1000));
  assert.equal(readX(holder(AsString()), '1'), 1);
  for (const cleaner of [Trim(), Lowercase(), Uppercase()])
    assert.deepEqual(
      readFaults(() => readX(holder(cleaner), 1)),
      ['type at x'],
    );
});

test('an undecorated field of unknown type takes what its initial value suggests', () => {
  @Serializable({ fields: 'all' })
  class Item {
    list: unknown = [];
    bag: unknown = {};
    unset: unknown = undefined;
    nothing: unknown = null;
    cache: unknown = new Map();
  }
  const good = { list: [{ a: 1 }], bag: { a: [1] }, unset: [1, 'a'], nothing: 'a' };
  assert.deepEqual(
    { ...serializer.fromJSON(Item, { ...good, cache: { a: 1 } }) },
    { ...good, cache: new Map() },
  );
  const { issues } = decodeError(() =>
    serializer.fromJSON(Item, { list: {}, bag: [], unset: { $gt: '' }, nothing: [{}] }),
  );
  assert.deepEqual(
    issues.map(({ code, path }) => [code, path[0]]),
    Object.keys(good).map((key) => ['type', key]),
  );
});

test('with only decorated fields, the other properties are not read', () => {
  class Item {
    @Field(Number) id = 0;
    admin = false;
  }
  assert.equal(new Serializer({ fields: 'decorated' }).fromJSON(Item, { admin: true }).admin, false);
  assert.equal(serializer.fromJSON(Item, { admin: true }, { fields: 'all' }).admin, true);
});

test('@Omit, @ReadOnly and @WriteOnly each close their directions', () => {
  class Account {
    @Omit() hash = 'h';
    @ReadOnly() id = 1;
    @WriteOnly() password = '';
  }
  const account = serializer.fromJSON(Account, { hash: 'evil', id: 'not even a number', password: 'p' });
  assert.deepEqual({ ...account }, { hash: 'h', id: 1, password: 'p' });
  assert.deepEqual(serializer.toJSON(account), { id: 1 });
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Account, { hash: 'x', id: 2 }, { unknownKeys: 'reject' })),
    ['unknown_key at hash'],
  );
});

test('a renamed field is not read by its property name', () => {
  const Item = holder(JsonName('y'), Field(String), Optional());
  assert.equal(readX(Item, 'a'), undefined);
});

test('partial leaves absent fields unset, in nested classes too, but not in array items', () => {
  class Line {
    @Field(String) sku!: string;
    @Field(Number) qty = 1;
  }
  class Order {
    @Field(Number) id!: number;
    @Nullable(String) memo!: string | null;
    @Field() status = 'new';
    @Field(Line) main = new Line();
    @Field([Line]) lines: Line[] = [];
  }
  const partial = { partial: true };
  assert.deepEqual(setOn(serializer.fromJSON(Order, {}, partial)), {});
  assert.deepEqual(rewritten(Order, { main: { sku: 'a' } }, partial), { main: { sku: 'a' } });
  assert.deepEqual(rewritten(Order, { lines: [{ sku: 'a' }] }, partial), { lines: [{ sku: 'a', qty: 1 }] });
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Order, { id: null, lines: [{}] }, partial)),
    ['type at id', 'required at lines.0.sku'],
  );
});

test('unknown keys are rejected by the call, the class, a profile or the serializer', () => {
  class Item {
    @Field(String) colour = '';
  }
  @Serializable({ unknownKeys: 'reject' })
  class Strict extends Item {}
  const strict = new Serializer({ unknownKeys: 'reject' });
  const data = { color: 'red' };
  for (const read of [
    () => serializer.fromJSON(Item, data, { unknownKeys: 'reject' }),
    () => serializer.fromJSON(Strict, data),
    () =>
      new Serializer({ profiles: { exact: { unknownKeys: 'reject' } } }).fromJSON(Item, data, {
        profile: 'exact',
      }),
    () => strict.fromJSON(Item, data),
  ]) {
    assert.deepEqual(readFaults(read), ['unknown_key at color']);
    assert.match(decodeError(read).message, /"colour"/);
  }
  assert.deepEqual(
    readFaults(() => strict.fromJSON([holder(Field(Item))], [{ x: data }])),
    ['unknown_key at 0.x.color'],
  );
  assert.equal(strict.fromJSON(Strict, data, { unknownKeys: 'ignore' }).colour, '');
});

test('a hidden key is never suggested', () => {
  class Item {
    @Field(Number) id = 0;
    @Omit() password = '';
  }
  assert.doesNotMatch(
    decodeError(() => serializer.fromJSON(Item, { pasword: 1 }, { unknownKeys: 'reject' })).message,
    /password/,
  );
});

test('create gets the decoded fields by property, and only when they are all good', () => {
  const seen: unknown[] = [];
  @Serializable({
    create: (fields: any) => {
      seen.push(setOn(fields));
      return new Event(fields.at);
    },
  })
  class Event {
    @JsonName('at_unix') @DateFormat('unix') @Field(Date) readonly at: Date;
    constructor(at: Date) {
      this.at = new Date(at.getTime());
      Object.freeze(this);
    }
  }
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Event, { at_unix: true })),
    ['type at at_unix'],
  );
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Event, {})),
    ['required at at_unix'],
  );
  assert.deepEqual(serializer.fromJSON(Event, { at_unix: 1, other: 2 }), new Event(new Date(1000)));
  assert.deepEqual(seen, [{ at: new Date(1000) }]);
});

test('a class whose constructor needs arguments can be written without create', () => {
  class Name {
    @JsonName('text') value: string;
    constructor(value: string) {
      this.value = value.trim();
    }
  }
  assert.deepEqual(serializer.toJSON(new Name(' a ')), { text: 'a' });
  assert.match(
    mistake(() => serializer.fromJSON(Name, { text: 'a' })),
    /Name.*create/s,
  );
});

test('afterRead sees the finished instance, and what it throws is an issue at the instance', () => {
  @Serializable<Span>({
    afterRead(span) {
      if (span.lo > span.hi) throw new RangeError('lo is above hi');
    },
  })
  class Span {
    @Field(Number) lo = 0;
    @Field(Number) hi = 0;
  }
  assert.deepEqual(
    readFaults(() => serializer.fromJSON([Span], [{ hi: 1 }, { lo: 1 }, { lo: 1, hi: 'a' }])),
    ['custom at 1', 'type at 2.hi'],
  );
});

test('what a constructor makes of missing arguments is no initial value', () => {
  @Serializable({ create: ({ count }: any) => new Tally(count) })
  class Tally {
    @Field(Number) count: number;
    constructor(count: number) {
      this.count = Number(count);
    }
  }
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Tally, {})),
    ['required at count'],
  );
});

test('an initial string may hold any word', async () => {
  class Reply {
    @Field(String) text = 'undefined behaviour';
    constructor(text?: string) {
      if (text) this.text = text;
    }
  }
  assert.equal((await read(Reply, {})).text, 'undefined behaviour');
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
