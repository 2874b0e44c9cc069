import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  AsString,
  Check,
  Convert,
  DateFormat,
  Embedded,
  Enum,
  Field,
  JsonName,
  JsonString,
  Nullable,
  Omit,
  Optional,
  ReadOnly,
  Rest,
  Serializable,
  Serializer,
  Subtype,
  serializer,
  Trim,
  t,
  WriteOnly,
} from 'tagwire';
import { faultsOf } from '../support/issues';
import { holder, make } from '../support/values';

const edit = (type, state, by = serializer): any => by.standard(type, 'editor')['~standard'].validate(state);
/** What a field with these decorators makes of what a form holds, or its faults. */
function field(held: unknown, ...decorators) {
  const result = edit(holder(...decorators), { x: held });
  return result.issues ? faultsOf(result).join() : result.value.x;
}

class Address {
  @JsonName('zip_code') @Field(t.int) zipCode!: number;
}
class Profile {
  @ReadOnly() @Field(t.int64) id = 0n;
  @ReadOnly() @Field(Date) createdAt = new Date(0);
  @Field(String) @Trim() @Check({ minLength: 2 }) displayName = '';
  @JsonName(['contact', 'mail']) @Field(String) email = '';
  @Embedded(Address, { prefix: 'home_' }) home!: Address;
  @WriteOnly() @Field(String) @Check({ minLength: 4 }) password = '';
  @Omit() @Field(Boolean) isAdmin = false;
}
const stored = {
  id: 7n,
  createdAt: new Date(5),
  displayName: 'Ada',
  email: 'a@example.com',
  password: 'secret',
};

for (const side of ['server', 'client'] as const) {
  const snake = new Serializer({ naming: 'snake', unknownKeys: 'reject', side });

  test(`on the ${side}'s side, a form goes by property names and keeps read-only fields`, () => {
    const state = Object.freeze({ ...stored, home: { zipCode: '150' }, isAdmin: true, key: 'r1' });
    const expected = make(Profile, { ...stored, home: make(Address, { zipCode: 150 }) });
    assert.deepEqual(edit(Profile, state, snake), { value: expected });
    const again = edit(Profile, expected, snake).value;
    assert.deepEqual(again, expected);
    assert.ok(again !== expected && again.home !== expected.home);
  });

  test(`on the ${side}'s side, issues point at property names, and quote no password`, () => {
    const result = edit(Profile, { displayName: ' a ', home: { zipCode: 'x' }, password: 'abc' }, snake);
    assert.deepEqual(
      result.issues.map(({ path }) => path.join('.')),
      ['displayName', 'home.zipCode', 'password'],
    );
    assert.doesNotMatch(result.issues[2].message, /abc/);
  });
}

test('the other calls are not changed by it', () => {
  edit(Profile, {});
  const data = { id: 9, displayName: 'Ada', contact: { mail: '' }, home_zip_code: 1, password: 'secret' };
  assert.equal(serializer.fromJSON(Profile, data).id, 0n);
  assert.equal(serializer.fromQuery(Profile, data).id, 0n);
});

enum Level {
  Low,
  High,
}
class Money {
  constructor(readonly cents: number) {}
}
const money = t.custom(Number, {
  encode: ({ cents }: Money) => cents / 100,
  decode: (units) => new Money(units * 100),
});
const day = new Date('2024-03-01');

const TYPES: Record<string, [decorators: unknown[], value: unknown, ...texts: unknown[]]> = {
  number: [[Field(Number)], 1.5, '1.5'],
  boolean: [[Field(Boolean)], true, 'on'],
  bigint: [[Field(BigInt)], 2n ** 70n, `${2n ** 70n}`],
  decimal: [[Field(t.decimal())], '1.50'],
  '@AsString': [[Field(Number), AsString()], 3, '3'],
  '@JsonString': [[JsonString([Number])], [1], ['1']],
  date: [[Field(Date)], day, '2024-03-01'],
  'Unix date': [[Field(Date), DateFormat('unix')], day, '2024-03-01'],
  'formatted date': [[Field(Date), DateFormat('dd.MM.yyyy')], day, '2024-03-01', '01.03.2024'],
  '@Enum': [[Enum(Level, { names: 'lower' })], Level.Low, '0'],
  't.enum': [[Field(t.enum(Level))], Level.High, '1'],
  set: [[Field(t.set(Number))], new Set([1, 2]), ['1', '', '2']],
  map: [[Field(t.map(t.enum(Level), Date))], new Map([[Level.High, day]]), { 1: '2024-03-01' }],
  bytes: [[Field(Uint8Array)], Uint8Array.of(1), 'AQ=='],
  delimited: [[Field(t.delimited(Number, ','))], [1, 2], '1,2'],
  custom: [[Field(money)], new Money(250), '2.5'],
  'custom string': [[Field(t.custom(String, { encode: btoa, decode: atob }))], 'abcd'],
  '@Convert': [
    [
      Field(Number),
      Check({ minimum: 100 }),
      Convert({ encode: (n: number) => n * 100, decode: (n: number) => n / 100 }),
    ],
    5,
    '5',
  ],
  '@Rest': [[Rest()], { more: 1 }],
};

for (const [name, [decorators, value, ...texts]] of Object.entries(TYPES)) {
  test(`${name}: a value stays what it is, and an input's text becomes one`, () => {
    for (const held of [value, ...texts]) assert.deepEqual(field(held, ...decorators), value);
  });
}

test('blank is absent, except in a string field', () => {
  for (const blank of ['', null, Number.NaN]) {
    assert.equal(field(blank, Field(Number)), 'required at x');
    assert.equal(field(blank, Optional(), Field(money)), undefined);
    assert.equal(field(blank, Nullable(Number)), null);
  }
  assert.equal(field(new Date(''), Optional(), Field(Date)), undefined);
  assert.equal(field('', Optional(), Field(String)), '');
  assert.equal(field('', Optional(), Field(String, { absent: [''] })), undefined);
});

test('an issue in a list has the index of its input', () => {
  assert.equal(field(['', 'x'], Field([Number])), 'type at x.1');
  assert.deepEqual(field(['', '1', Number.NaN], Field([Number])), [1]);
});

test("a union's member is told by its class or by its tag, and beforeRead does not run", () => {
  @Serializable({ tag: 'kind', beforeRead: () => assert.fail() })
  class Payment {}
  @Subtype('card')
  class Card extends Payment {
    @Field(t.int) digits!: number;
  }
  @Subtype('cash')
  class Cash extends Payment {}
  const card = make(Card, { digits: 42 });
  for (const decorator of [() => Field(Payment), () => Embedded(Payment)]) {
    for (const held of [card, { kind: 'card', digits: '42' }])
      assert.deepEqual(field(held, decorator()), card);
    assert.deepEqual(field(new Cash(), decorator()), new Cash());
    assert.equal(field({ digits: '42' }, decorator()), 'required at x.kind');
  }
});

test('a tag may stand in a field of another name', () => {
  class Click {
    @JsonName('event_type') @Field(String) eventType = 'click';
    @Field(t.int) x!: number;
  }
  class Scroll {
    @JsonName('event_type') @Field(String) eventType = 'scroll';
  }
  const event = t.union('event_type', { click: Click, scroll: Scroll });
  assert.deepEqual(field({ eventType: 'click', x: '3' }, Field(event)), make(Click, { x: 3 }));
});

test('a rule across fields points at its property, and an asynchronous one makes a promise', async () => {
  class Signup {
    @JsonName('e_mail')
    @Field(String)
    @Check({ format: 'email' })
    @Check(async (email) => email !== 'a@b.co' || 'taken')
    email!: string;
    @WriteOnly() @Field(String) password!: string;
    @JsonName('pw2')
    @Field(String)
    @Check((again, { owner }: any) => again === owner.password || 'must match')
    again!: string;
  }
  const result = edit(Signup, { email: 'a@b.co', password: 'a', again: 'b' });
  assert.ok(result instanceof Promise);
  const issues = (await result).issues.map(({ path, message }) => `${path}: ${message}`);
  assert.deepEqual(issues.sort(), ['again: must match', 'email: taken']);
  assert.deepEqual(faultsOf(edit(Signup, { email: 'a', password: 'a', again: 'a' })), [
    'validation at email',
  ]);
});

test('its schema is JSON, whatever a read-only field starts with', () => {
  class Stock {
    @ReadOnly() @Field(t.int64) id = 0n;
    @ReadOnly() @Field([t.int64]) parts = [1n];
    @Field(t.int) count = 3;
  }
  const { jsonSchema } = serializer.standard(Stock, 'editor')['~standard'];
  const { id, parts, count } = JSON.parse(
    JSON.stringify(jsonSchema.input({ target: 'draft-07' })),
  ).properties;
  assert.deepEqual([id.default, parts.default, count.default], [undefined, undefined, 3]);
});

test('files stay as they are', () => {
  const file = new File(['a'], 'a.txt');
  assert.equal(field(file, Field(File)), file);
  assert.deepEqual(field([file], Field([File])), [file]);
  assert.equal(field('', Optional(), Field(File)), undefined);
});

test('the bounds of a date hold for a value and for text', () => {
  for (const held of [new Date(0), '1970-01-01'])
    assert.equal(field(held, Field(Date), Check({ minimum: day })), 'validation at x');
});
