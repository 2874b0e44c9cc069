import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Decimal } from 'decimal.js';
import {
  AsString,
  DateFormat,
  Embedded,
  Enum,
  Field,
  goLayout,
  JsonName,
  JsonString,
  Lowercase,
  Nullable,
  Omit,
  OmitEmpty,
  RawJson,
  Serializer,
  serializer,
  Trim,
  t,
} from 'tagwire';
import { decodeError, encodeError } from '../support/issues';

const roundTrip = (type, text) => serializer.stringify(serializer.parse(type, text), { type });

test('an integer enum with readable names', () => {
  enum Priority {
    None,
    Low,
    Medium,
    High,
  }
  class Task {
    @Enum(Priority, { names: 'lower' }) priority = Priority.None;
  }
  for (const [priority, name] of ['none', 'low', 'medium', 'high'].entries()) {
    const task = serializer.fromJSON(Task, { priority: name });
    assert.equal(task.priority, priority);
    assert.deepEqual(serializer.toJSON(task), { priority: name });
  }
  assert.deepEqual(decodeError(() => serializer.fromJSON(Task, { priority: 'urgent' })).issues, [
    {
      path: ['priority'],
      code: 'enum',
      message: 'expected one of "none", "low", "medium", "high", got "urgent"',
    },
  ]);
  assert.match(
    encodeError(() => serializer.toJSON(Object.assign(new Task(), { priority: 9 }))).message,
    /priority: .* got 9/,
  );
});

test('an enum with a fallback', () => {
  enum Count {
    Zero,
    One,
    Two,
  }
  const type = t.enum(Count, { names: 'lower', fallback: Count.Zero });
  assert.deepEqual(serializer.fromJSON([type], ['two', 'seven']), [2, 0]);
  assert.equal(serializer.toJSON(7, { type }), 'zero');
});

test('an awkward third-party API', () => {
  enum Status {
    Inactive,
    Active,
  }
  class Preferences {
    @Field(String) theme!: string;
    @Field(Boolean) notifications!: boolean;
  }
  class User {
    @JsonName('user_id') @AsString() id!: number;
    @JsonName('created_at') @DateFormat('rfc3339') created!: Date;
    @Enum(Status, { names: 'lower' }) status!: Status;
    @JsonString(Preferences) preferences!: Preferences;
  }
  const text =
    '{"user_id":"12345","created_at":"2023-12-25T10:30:00Z","status":"active","preferences":"{\\"theme\\":\\"dark\\",\\"notifications\\":true}"}';
  const user = serializer.parse(User, text);
  assert.deepEqual([user.id, user.created.getTime(), user.status], [12345, 1703500200000, Status.Active]);
  assert.deepEqual(
    user.preferences,
    Object.assign(new Preferences(), { theme: 'dark', notifications: true }),
  );
  assert.equal(serializer.stringify(user), text);
});

test('a list in a string', () => {
  const type = t.delimited(String);
  assert.deepEqual(serializer.fromJSON([type], ['a,b,c', '']), [['a', 'b', 'c'], []]);
  assert.equal(roundTrip([type], '["a,b,c",""]'), '["a,b,c",""]');
});

test('clean on the way in, from JSON and from a query', () => {
  class Form {
    @Lowercase() name!: string;
    @Trim() foo!: string;
  }
  const clean = { name: 'testfirstname', foo: 'bar' };
  assert.deepEqual({ ...serializer.fromJSON(Form, { name: 'TestFirstNAME', foo: ' bar ' }) }, clean);
  assert.deepEqual({ ...serializer.fromQuery(Form, '?name=TestFirstNAME&foo=%20bar%20') }, clean);
});

test('null, not an empty string', () => {
  class Person {
    @Nullable(String) middle?: string | null;
    @Nullable({ empty: true }) title = '';
  }
  assert.equal(serializer.stringify(new Person()), '{"middle":null,"title":null}');
  assert.equal(serializer.fromJSON(Person, { title: null }).title, '');
});

test('zero is not unset', () => {
  class Stats {
    @OmitEmpty() @Field(Number) count?: number;
    @OmitEmpty() @Field(Date) at?: Date;
  }
  assert.deepEqual(serializer.toJSON(new Stats()), {});
  assert.deepEqual(serializer.toJSON(serializer.fromJSON(Stats, { count: 0 })), { count: 0 });
});

test('free-form metadata', () => {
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

test('Unix time everywhere', () => {
  class Inner {
    @Field([Date]) dates = [new Date(2000)];
  }
  class Outer {
    at = new Date(1000);
    inner = new Inner();
  }
  const unix = new Serializer({ dateFormat: 'unix' });
  assert.deepEqual(unix.toJSON({ outer: new Outer(), now: new Date(3000) }), {
    outer: { at: 1, inner: { dates: [2] } },
    now: 3,
  });
});

test('embedded timestamps, whatever their toJSON', () => {
  const layout = goLayout('Monday Jan _2 15:04:05 2006');
  class Timestamps {
    @JsonName('created_at') @DateFormat(layout) created = new Date('2014-05-05T10:00:00Z');
    toJSON() {
      return 'taken over';
    }
  }
  class Company {
    @Field() id = 1;
    @Field() name = 'Acme';
    @Embedded() stamps = new Timestamps();
  }
  assert.equal(
    serializer.stringify(new Company()),
    '{"id":1,"name":"Acme","created_at":"Monday May  5 10:00:00 2014"}',
  );
});

test('two sets of tags', () => {
  class Employee {
    @Field(String) @JsonName('employee_name', { profile: 'partner' }) name!: string;
    @Field(Number) @Omit({ profile: 'partner' }) age!: number;
  }
  const sam = serializer.parse(Employee, '{"name":"Sam","age":20}');
  assert.equal(serializer.stringify(sam, { profile: 'partner' }), '{"employee_name":"Sam"}');
  assert.equal(serializer.stringify(sam), '{"name":"Sam","age":20}');
});

test('a mixed array', () => {
  class One {
    @Field(Number) field1!: number;
  }
  class Two {
    @Field(Number) field2!: number;
    @Field(Number) field3!: number;
  }
  class Mixed {
    @Field(Number) foo!: number;
    @Field([t.union('type', { t1: One, t2: Two })]) bar!: (One | Two)[];
  }
  const text = '{"foo":1,"bar":[{"type":"t1","field1":1},{"type":"t2","field2":2,"field3":3}]}';
  assert.deepEqual(
    serializer.parse(Mixed, text).bar.map((item) => item.constructor),
    [One, Two],
  );
  assert.equal(roundTrip(Mixed, text), text);
});

test('a tuple', () => {
  const type = t.tuple(t.bytes('array'), Boolean);
  const text = '[[234,50,7,116,194,41,64,225,177,151,60,195,60,45,123,106],true]';
  assert.deepEqual(serializer.parse(type, text), [Uint8Array.from(JSON.parse(text)[0]), true]);
  assert.equal(roundTrip(type, text), text);
});

test('a type that marshals itself, and a foreign one', () => {
  class Money {
    constructor(readonly cents: number) {}
    toJSON() {
      return `$${this.cents / 100}`;
    }
    static fromJSON(text: string) {
      return new Money(Number(text.slice(1)) * 100);
    }
  }
  class Bill {
    @Field(Money) total!: Money;
    @Field([Money]) lines!: Money[];
    @Field(t.map(String, Money)) taxes!: Map<string, Money>;
    @Field(Decimal) rate!: Decimal;
  }
  const api = new Serializer({
    types: [
      [
        Decimal,
        t.custom(String, {
          encode: (value: Decimal) => value.toFixed(3),
          decode: (text) => new Decimal(text),
        }),
      ],
    ],
  });
  const data = { total: '$3', lines: ['$1', '$2'], taxes: { vat: '$0.5' }, rate: '0.100' };
  const bill = api.fromJSON(Bill, data);
  assert.deepEqual(
    [bill.total, bill.lines[1], bill.taxes.get('vat')],
    [new Money(300), new Money(200), new Money(50)],
  );
  assert.ok(bill.rate.equals('0.1'));
  assert.deepEqual(api.toJSON(bill), data);
  assert.deepEqual(api.toJSON({ loose: bill.rate }), { loose: '0.100' });
});

test('64-bit ids', () => {
  class Row {
    @Field(t.uint64) id!: bigint;
  }
  const text = '{"id":18446744073709551615}';
  assert.equal(serializer.parse(Row, text).id, 18446744073709551615n);
  assert.equal(roundTrip(Row, text), text);
  assert.equal(serializer.parse(RawJson, text).text, text);
});
