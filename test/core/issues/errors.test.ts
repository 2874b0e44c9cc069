import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Convert,
  DateFormat,
  DecodeError,
  DefinitionError,
  Embedded,
  EncodeError,
  Enum,
  Field,
  JsonName,
  JsonString,
  Omit,
  serializer,
  TagwireError,
  type Type,
  t,
  WriteOnly,
} from 'tagwire';
import { decodeError, encodeError, faultsOf, mistake, readFaults } from '../../support/issues';
import { frozen, holder, make, readX } from '../../support/values';

class Line {
  @JsonName('unit_price') @Field(Number) price!: number;
}
class Order {
  @Field(String) id!: string;
  @Field([Line]) items!: Line[];
}
const messageFor = (type, data) => decodeError(() => serializer.fromJSON(type, data)).issues[0].message;

test('the three errors extend TagwireError, under their own names', () => {
  for (const [action, type] of [
    [() => serializer.fromJSON(String, 1), DecodeError],
    [() => serializer.toJSON(Number.NaN), EncodeError],
    [() => serializer.fromJSON(class {}, {}), DefinitionError],
  ] as const)
    assert.throws(
      action,
      (error: Error) => error instanceof type && error instanceof TagwireError && error.name === type.name,
    );
});

test('one error lists every fault, with its wire path, what was expected and what came', () => {
  const error = decodeError(() =>
    serializer.fromJSON(Order, frozen({ items: [{ unit_price: 1 }, 7, { unit_price: '9.99' }] })),
  );
  assert.deepEqual(
    error.issues.map(({ path, code }) => [path, code]),
    [
      [['id'], 'required'],
      [['items', 1], 'type'],
      [['items', 2, 'unit_price'], 'type'],
    ],
  );
  assert.deepEqual(JSON.parse(JSON.stringify(error.issues[2])), {
    path: ['items', 2, 'unit_price'],
    code: 'type',
    message: 'expected a number, got "9.99"',
  });
  assert.match(
    error.message,
    /Order.*\n {2}id: .*\n {2}items\[1\]: .*\n {2}items\[2\]\.unit_price: expected a number, got "9.99"$/,
  );
});

test('writing lists every fault too', () => {
  const order = make(Order, { id: 1, items: [make(Line, { price: 'a' }), null] });
  assert.equal(encodeError(() => serializer.toJSON(order)).issues.length, 3);
});

test('the path holds the alias that was sent', () => {
  assert.deepEqual(
    readFaults(() =>
      serializer.fromJSON(holder(Field(String), JsonName('x', { aliases: ['old'] })), { old: 1 }),
    ),
    ['type at old'],
  );
});

test('a scalar is quoted, shortened, and an object or array is only named', () => {
  assert.equal(messageFor(String, null), 'expected a string, got null');
  assert.equal(messageFor(String, { token: 'secret' }), 'expected a string, got an object');
  assert.equal(messageFor(String, ['secret']), 'expected a string, got an array');
  assert.equal(messageFor(Number, 'a\nb'), 'expected a number, got "a\\nb"');
  const long = '9'.repeat(2000);
  for (const [type, data] of [
    [Number, long],
    [Date, long],
    [t.enum(['a']), long],
    [t.int64, long],
    [String, BigInt(long)],
    [t.record(String), { [long]: 1 }],
    [Order, { [long]: 1, id: '', items: [] }],
  ] as any)
    assert.ok(
      decodeError(() => serializer.fromJSON(type, data, { unknownKeys: 'reject' })).message.length < 300,
    );
});

test('a write-only value is never quoted', () => {
  const fail = (value) => {
    throw new Error(`bad ${value}`);
  };
  for (const [decorators, x] of [
    [[Field(Number)], 'hunter2'],
    [[Field(String)], 22222],
    [[Field(Date)], 'hunter2'],
    [[Enum(['a'])], 'hunter2'],
    [[Field([Number])], ['hunter2']],
    [[Field(Line)], { unit_price: 'hunter2' }],
    [[Field(t.oneOf(Number, Boolean))], 'hunter2'],
    [[Field(t.delimited(Number))], 'hunter2'],
    [[JsonString(Number)], '"hunter2"'],
    [[JsonString(Number)], '22222x'],
    [[Field(String), Convert({ decode: fail })], 'hunter2'],
  ] as any) {
    const Holder = holder(WriteOnly(), ...decorators);
    for (const read of [() => readX(Holder, x), () => serializer.patch(new Holder(), { x })]) {
      const error = decodeError(read);
      assert.doesNotMatch(error.message + JSON.stringify(error.issues), /hunter|222/);
    }
  }
  assert.doesNotMatch(
    decodeError(() => serializer.fromJSON(holder(Embedded(Line), WriteOnly()), { unit_price: 'hunter2' }))
      .message,
    /hunter/,
  );
  assert.doesNotMatch(
    decodeError(() => serializer.fromQuery(holder(Field(Number), WriteOnly()), 'x=hunter2')).message,
    /hunter/,
  );
});

test('the safe calls return bad input as a result, and still throw a wrong declaration', () => {
  assert.deepEqual(serializer.safeFromJSON(Number, 1), { ok: true, value: 1 });
  assert.deepEqual(serializer.safeParse([Number], '[1]'), { ok: true, value: [1] });
  for (const result of [serializer.safeFromJSON(Line, {}), serializer.safeParse(Line, '{')]) {
    assert.deepEqual(Object.keys(result), ['ok', 'error']);
    assert.ok(!result.ok && result.error instanceof DecodeError);
  }
  mistake(() => serializer.safeFromJSON(class {}, {}));
});

test('a failed call leaves nothing behind for the next', () => {
  const first = decodeError(() => serializer.fromJSON(Line, {}));
  const second = decodeError(() => serializer.fromJSON([Line], [{}]));
  assert.deepEqual(
    [faultsOf(first), faultsOf(second)],
    [['required at unit_price'], ['required at 0.unit_price']],
  );
});

test('the word for what was expected does not depend on the wording of a message', () => {
  const colour = (sort?: 'string'): Type => ({
    kindAt: () => ({
      name: 'colour',
      label: 'colour',
      wire: 'string',
      decode: (data, run) => run.expected('a hex colour', data, 'format', sort),
      encode: (value) => value,
      schema: () => ({}),
    }),
  });
  const wordOf = (type: Type) => {
    const result = serializer.safeFromJSON(type, 'x');
    return !result.ok && result.error.issues[0].expected;
  };
  const types = [
    colour(),
    colour('string'),
    t.bytes('hex'),
    Date,
    t.duration(),
    t.decimal(),
    t.int64,
    t.enum(['a']),
    t.set(String),
  ];
  assert.deepEqual(types.map(wordOf), [
    'value',
    'string',
    'bytes',
    'date',
    'duration',
    'decimal',
    'integer',
    'enum',
    'array',
  ]);
});

test('issues have words to translate by, which never reach a client', () => {
  class Account {
    @Field(String) name = 'Ida';
    @Omit() hash = 'secret';
  }
  const wordsOf = (decorator, x) => {
    const [issue] = decodeError(() => readX(holder(decorator), x)).issues;
    assert.deepEqual(Object.keys(issue), ['path', 'code', 'message']);
    return `${issue.code} ${issue.expected} ${issue.received}`;
  };
  assert.deepEqual(
    [
      wordsOf(Field(Number), 'secret'),
      wordsOf(Field(t.int), 1.5),
      wordsOf(Field(t.int), 2 ** 60),
      wordsOf(Field(String), null),
      wordsOf(Field([String]), {}),
      wordsOf(Field(Account), []),
      wordsOf(Field(Account), undefined),
      wordsOf(Field([Date]), undefined),
      wordsOf(Field(Boolean), undefined),
      wordsOf(DateFormat('date'), 'soon'),
      wordsOf(DateFormat('date'), ''),
      wordsOf(DateFormat('date'), true),
      wordsOf(Enum(['date', 'array']), 'c'),
      wordsOf(Field(t.oneOf(String, Number)), true),
    ],
    [
      'type number string',
      'type integer number',
      'range integer number',
      'type string null',
      'type array object',
      'type object array',
      'required object undefined',
      'required array undefined',
      'required boolean undefined',
      'format date string',
      'format date string',
      'type date boolean',
      'enum enum string',
      'type value boolean',
    ],
  );
});
