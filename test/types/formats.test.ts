import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  AsString,
  DateFormat,
  Enum,
  Field,
  JsonName,
  JsonString,
  Lowercase,
  Nullable,
  Omit,
  serializer,
  Trim,
  t,
  Uppercase,
} from 'tagwire';
import { decodeError, readFaults } from '../support/issues';
import { holder, make, readX, rewritten, writeX } from '../support/values';

test('@AsString carries numbers and booleans inside strings, through collections', () => {
  for (const [type, value, wire] of [
    [Number, -1.5, '-1.5'],
    [Number, 1e21, '1e+21'],
    [t.int, 12345, '12345'],
    [t.int64, 2n ** 62n, '4611686018427387904'],
    [Boolean, false, 'false'],
    [[Number], [1, 2], ['1', '2']],
    [t.set(Boolean), new Set([true]), ['true']],
    [t.map(String, Number), new Map([['a', 1]]), { a: '1' }],
    [[t.nullable(Number)], [null, 1], [null, '1']],
  ] as any) {
    const Holder = holder(Field(type), AsString());
    assert.deepEqual(writeX(Holder, value), wire);
    assert.deepEqual(readX(Holder, wire), value);
  }
});

test('@AsString refuses what is not plainly a number or a boolean', () => {
  for (const [type, inputs] of [
    [
      Number,
      ['', ' ', ' 1', '0x10', '1,5', '1px', 'NaN', 'Infinity', '1e999', '9007199254740993', true, ['1']],
    ],
    [t.int, ['1.5']],
    [Boolean, ['', 'maybe', 0]],
  ] as any) {
    for (const input of inputs)
      assert.deepEqual(decodeError(() => readX(holder(Field(type), AsString()), input)).issues[0].path, [
        'x',
      ]);
  }
});

test('@JsonString carries a value as JSON text, with faults at paths inside it', () => {
  class Inner {
    @JsonName('big_id') @Field(t.int64) id!: bigint;
    @Omit() secret = 's';
  }
  const Holder = holder(JsonString([Inner]));
  const wire = '[{"big_id":9007199254740993}]';
  assert.deepEqual(readX(Holder, wire), [make(Inner, { id: 9007199254740993n })]);
  assert.deepEqual(rewritten(Holder, { x: wire }), { x: wire });
  assert.deepEqual(
    readFaults(() => readX(Holder, '[{}]')),
    ['required at x.0.big_id'],
  );
  assert.deepEqual(
    readFaults(() => readX(Holder, '[{')),
    ['syntax at x'],
  );
  assert.deepEqual(
    readFaults(() => readX(Holder, [])),
    ['type at x'],
  );
  assert.equal(writeX(holder(JsonString(Inner), Nullable()), null), null);
});

test('cleaners run on reading only, and reach items and map values but not keys or nested classes', () => {
  const clean = (type) => holder(Field(type), Trim(), Lowercase());
  assert.equal(readX(clean(String), '\t Ab\n'), 'ab');
  assert.equal(readX(holder(Uppercase()), 'ab'), 'AB');
  assert.equal(writeX(clean(String), ' Ab'), ' Ab');
  assert.deepEqual(readX(clean([[String]]), [[' A']]), [['a']]);
  assert.deepEqual(readX(clean(t.set(String)), [' A', 'a']), new Set(['a']));
  assert.deepEqual(readX(clean(t.map(String, String)), { ' K': ' V' }), new Map([[' K', 'v']]));
  assert.deepEqual(readX(clean(t.record(String)), { ' K': ' V' }), { ' K': 'v' });
  assert.deepEqual(readX(clean(t.delimited(String)), 'A, B'), ['a', 'b']);
  assert.equal(readX(clean(t.tuple(String, holder(Field(String)))), ['a', { x: ' A' }])[1].x, ' A');
});

test('cleaners run before an enum is matched', () => {
  assert.equal(readX(holder(Enum(['red']), Trim(), Lowercase()), ' RED '), 'red');
});

test('@DateFormat reaches items and map values', () => {
  const at = new Date(1000);
  for (const [type, value, wire] of [
    [[Date], [at], [1]],
    [t.set(Date), new Set([at]), [1]],
    [t.map(String, [Date]), new Map([['a', [at]]]), { a: [1] }],
  ] as any) {
    const Holder = holder(Field(type), DateFormat('unix'));
    assert.deepEqual(writeX(Holder, value), wire);
    assert.deepEqual(readX(Holder, wire), value);
  }
});

test('@Nullable with empty reads null as an empty value, and writes only an empty string as null', () => {
  for (const [type, empty, wire] of [
    [String, '', null],
    [[String], [], []],
    [t.set(String), new Set(), []],
    [t.map(String, Number), new Map(), {}],
    [t.record(Number), {}, {}],
  ] as any) {
    const Holder = holder(Nullable(type, { empty: true }));
    assert.deepEqual(readX(Holder, null), empty);
    assert.deepEqual(serializer.fromJSON(Holder, {}).x, empty);
    assert.deepEqual(writeX(Holder, empty), wire);
  }
  const List = holder(Nullable([String], { empty: true }));
  assert.notEqual(readX(List, null), readX(List, null));
});

test("Go's null for an empty slice reads as an empty array", () => {
  assert.deepEqual(readX(holder(Nullable([String], { empty: true })), null), []);
});

test('scenario: an awkward third-party API', () => {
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

test('scenario: clean on the way in, from JSON and from a query', () => {
  class Form {
    @Lowercase() name!: string;
    @Trim() foo!: string;
  }
  const clean = { name: 'testfirstname', foo: 'bar' };
  assert.deepEqual({ ...serializer.fromJSON(Form, { name: 'TestFirstNAME', foo: ' bar ' }) }, clean);
  assert.deepEqual({ ...serializer.fromQuery(Form, '?name=TestFirstNAME&foo=%20bar%20') }, clean);
});

test('scenario: null, not an empty string', () => {
  class Person {
    @Nullable(String) middle?: string | null;
    @Nullable({ empty: true }) title = '';
  }
  assert.equal(serializer.stringify(new Person()), '{"middle":null,"title":null}');
  assert.equal(serializer.fromJSON(Person, { title: null }).title, '');
});
