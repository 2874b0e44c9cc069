// `@Check` with a function, and with another library's schema.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Check,
  Convert,
  Embedded,
  Field,
  JsonName,
  Nullable,
  OmitZero,
  Optional,
  Serializable,
  Serializer,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { readLines } from 'tagwire/stream';
import { z } from 'zod';
import { read, refusesToRead } from '../support/calls';
import { decodeError, mistake, readFaults } from '../support/issues';
import { assertAgreement } from '../support/schemas';
import { holder, make, readX, writeX } from '../support/values';

const said = ({ issues }) => issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
const messages = (action) => said(decodeError(action));
const never = () => false;

class Signup {
  @Field(t.int) age!: number;
  @Field(String) @Check({ minLength: 3 }) password!: string;
  @Field(String)
  @JsonName('password_again')
  @Check((again, { owner }) => again === owner.password || 'must match')
  again!: string;
}

test("a function passes by giving true, and its issue has the field's path, in every call", async () => {
  const data = { age: 1, password: 'abc', password_again: 'abc' };
  const wrong = { ...data, password_again: 'x' };
  assert.equal((await read(Signup, data)).again, 'abc');
  await refusesToRead(Signup, wrong, /password_again: must match/);
  await refusesToRead(Signup, wrong, /must match/, { partial: true });
  await refusesToRead(holder(Field([Signup])), { x: [data, wrong] }, /x\[1\]\.password_again: must match/);
  await refusesToRead(holder(Embedded(Signup)), wrong, /(: |\]\.)password_again: must match/);
  assert.throws(() => serializer.fromQuery(Signup, 'age=1&password=abc&password_again=x'), /must match/);
  for (const answer of [false, undefined, 1, ''] as any[])
    assert.deepEqual(
      messages(() =>
        readX(
          holder(
            Field(Number),
            Check(() => answer),
          ),
          1,
        ),
      ),
      ['x: is not valid'],
    );
  assert.deepEqual(
    decodeError(() => readX(holder(Field(Number), Check(never, { message: 'no' })), 1)).issues,
    [{ path: ['x'], code: 'validation', message: 'no', constraint: 'never' }],
  );
});

test('it runs also when another field has failed, and what it then throws is dropped', () => {
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Signup, { age: 'x', password: 'abc', password_again: 'x' })),
    ['type at age', 'validation at password_again'],
  );
  @Serializable({ construct: ['from', 'to'] })
  class Span {
    @Field(Date) from: Date;
    @Field(Date) @Check((to: Date, { owner }: any) => to.getTime() > owner.from.getTime()) to: Date;
    @Field(Number) @Check(never) step?: number = 1;
    constructor(from: Date, to: Date) {
      assert.ok(!(to < from), 'the constructor got values that break a rule');
      this.from = from;
      this.to = to;
    }
  }
  const [early, late] = ['2024-01-01T00:00:00Z', '2025-01-01T00:00:00Z'];
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Span, { from: 1, to: late, step: 2 })),
    ['type at from', 'validation at step'],
  );
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Span, { from: late, to: early })),
    ['validation at to'],
  );
  assert.deepEqual(
    readFaults(() =>
      readX(
        holder(
          Field(Number),
          Check(() => assert.fail('broken')),
        ),
        1,
      ),
    ),
    ['custom at x'],
  );
});

test('its owner has a value that only broke a keyword, so equal passwords that are too short do match', () => {
  const short = 'password: must have a length of at least 3';
  for (const call of [
    (data) => serializer.fromJSON(Signup, { age: 1, ...data }),
    (data) => serializer.fromQuery(Signup, { age: '1', ...data }),
    (data) => serializer.patch(new Signup(), data),
  ]) {
    assert.deepEqual(
      messages(() => call({ password: 'a', password_again: 'a' })),
      [short],
    );
    assert.deepEqual(
      messages(() => call({ password: 'a', password_again: 'b' })),
      [short, 'password_again: must match'],
    );
  }
});

test('it gets the whole value once, with the fields that were read, the context and the profile', () => {
  const calls: unknown[] = [];
  class Post {
    @Field(String) @JsonName('the_title') title!: string;
    @Field(Number) views = 0;
    @Field([String])
    @Convert({ decode: (tags: string[]) => tags.toSorted() })
    @Check((tags, { owner, context, profile }) => calls.push({ tags, owner, context, profile }) > 0)
    tags!: string[];
  }
  new Serializer({ profiles: { v2: {} } }).parse(Post, '{"the_title":"a","tags":["c","b"]}', {
    context: 7,
    profile: 'v2',
  });
  const tags = ['b', 'c'];
  assert.deepEqual(calls, [{ tags, owner: { title: 'a', tags }, context: 7, profile: 'v2' }]);
});

test('it never gets null, what stands for nothing, an initial value, or one that a type or a keyword refused', async () => {
  class Draft {
    @Field(String) @Check(never) title = 'untitled';
    @Nullable(String) @Check(never) note!: string | null;
    @Nullable(String, { empty: true }) @Check(never) bio!: string;
    @Field(Number) @OmitZero() @Check(never) count!: number;
    @Field(Number, { absent: [-1] }) @Check({ minimum: 1 }) @Check(never) limit = 10;
  }
  const data = { note: null, bio: null, limit: -1 };
  const draft = await read(Draft, data);
  assert.deepEqual(
    { ...serializer.patch(draft, data) },
    { title: 'untitled', note: null, bio: '', count: 0, limit: 10 },
  );
  assert.equal(serializer.fromQuery(Draft, 'count=').count, 0);
  assert.deepEqual(
    messages(() => serializer.fromJSON(Draft, { title: 1, limit: 0 })),
    ['title: expected a string, got 1', 'limit: must be at least 1'],
  );
  const Holder = holder(Field(Number), Check(never));
  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  assert.deepEqual([writeX(Holder, 1), api.fromRecord(Holder, { x: 1 }, { profile: 'db' }).x], [1, 1]);
});

test('functions stack, and a subclass or a profile adds to them', () => {
  class Base {
    @Field(Number)
    @Check((x) => x !== 1 || 'one')
    @Check((x) => x !== 2 || 'two')
    @Check(never, { profile: 'shut' })
    x = 0;
  }
  class Sub extends Base {
    @Check((x) => x > 2 || 'small') override x = 3;
  }
  assert.deepEqual(
    messages(() => readX(Sub, 1)),
    ['x: one', 'x: small'],
  );
  assert.deepEqual(
    messages(() => readX(Base, 2)),
    ['x: two'],
  );
  assert.deepEqual(
    messages(() => readX(Sub, 3, { profile: 'shut' })),
    ['x: is not valid'],
  );
  assert.match(serializer.explain(Base, { profile: 'shut' }), /function never/);
});

test('in a patch it sees the merged value and the fields that stay, and a fault changes nothing', () => {
  class Range {
    @Field(Number) from = 0;
    @Field(Number) @Check((to, { owner }) => to > (owner.from as number) || 'too early') to = 1;
  }
  class Booking {
    @Field(String) @Check(never) name = '';
    @Field(Range) @Check(({ from, to }) => to - from < 10 || 'too long') range = new Range();
  }
  const booking = make(Booking, { range: make(Range, { from: 5, to: 6 }) });
  assert.deepEqual(
    messages(() => serializer.patch(booking, { range: { to: 4 } })),
    ['range.to: too early'],
  );
  assert.deepEqual(
    messages(() => serializer.patch(booking, { range: { to: 20 } })),
    ['range: too long'],
  );
  assert.deepEqual({ ...booking.range }, { from: 5, to: 6 });
  assert.equal(serializer.patch(booking, { range: { to: 7 } }).range.to, 7);
});

test('the asynchronous calls await a promise, with few under way at once, and the others refuse it', async () => {
  let [running, most] = [0, 0];
  async function isFree(name: string) {
    most = Math.max(most, ++running);
    await new Promise(setImmediate);
    running--;
    if (name === 'down') throw new Error('no database');
    return name !== 'ada' || 'is taken';
  }
  const User = holder(Field(String), Check(isFree));
  const users = Array.from({ length: 300 }, (_, index) => ({ x: index % 250 === 1 ? 'ada' : 'bob' }));
  const error = await serializer
    .fromJSONAsync([User], [...users, { x: 1 }, { x: 'down' }])
    .catch((cause) => cause);
  assert.deepEqual(said(error), [
    '1.x: is taken',
    '251.x: is taken',
    '300.x: expected a string, got 1',
    '301.x: no database',
  ]);
  assert.ok(most > 1 && most <= 64, `${most} at once`);
  assert.equal((await serializer.parseAsync(User, '{"x":"bob"}')).x, 'bob');
  await assert.rejects(readLines(serializer, User, ['{"x":"ada"}\n']).next(), /is taken/);

  const user = make(User, { x: 'bob' });
  for (const call of [
    () => readX(User, 'down'),
    () => serializer.fromQuery(User, 'x=a'),
    () => serializer.patch(user, { x: 'a' }),
  ])
    assert.match(mistake(call), /Holder\.x has an asynchronous rule; read it with fromJSONAsync/);
  assert.equal(user.x, 'bob');
});

test("a schema's issues lie below the field, at wire keys, and its output is not used", async () => {
  class Address {
    @Field(String) @JsonName('zip_code') zip!: string;
  }
  const Holder = holder(Field([Address]), Check(z.array(z.object({ zip: z.string().min(4, 'short') }))));
  assert.deepEqual(decodeError(() => readX(Holder, [{ zip_code: '1234' }, { zip_code: '1' }])).issues, [
    { path: ['x', 1, 'zip_code'], code: 'validation', message: 'short', constraint: 'zod' },
  ]);
  assert.ok((await read(Holder, { x: [{ zip_code: '1234' }] })).x[0] instanceof Address);
  assert.equal(readX(holder(Field(String), Check(z.string().toUpperCase())), 'a'), 'a');
  const Slow = holder(Field(String), Check(z.string().refine(async (x) => x === 'a', 'later')));
  await assert.rejects(serializer.fromJSONAsync(Slow, { x: 'b' }), /x: later/);
  assert.match(
    mistake(() => readX(Slow, 'a')),
    /asynchronous rule/,
  );
});

test("a schema's issue in an item that has no key stands at the set", () => {
  // valibot gives the items of a set the key `null`.
  const issues = [{ message: 'short', path: [{ key: null }, { key: 'zip' }] }];
  const keyless = { '~standard': { vendor: 'keyless', validate: () => ({ issues }) } } as any;
  const Holder = holder(Field(t.set(t.json)), Check(keyless));
  assert.deepEqual(
    messages(() => readX(Holder, [{ zip: '1' }])),
    ['x: short'],
  );
});

test("a schema's issue lies below a union's content key", () => {
  class Card {
    @Field(String) @JsonName('last_4') last!: string;
  }
  const payment = t.union('kind', { card: Card }, { content: 'data' });
  const Holder = holder(Field(payment), Check(z.object({ last: z.string().min(4, 'short') })));
  assert.deepEqual(
    messages(() => readX(Holder, { kind: 'card', data: { last_4: '1' } })),
    ['x.data.last_4: short'],
  );
});

test('what a schema says of a string or a number stands in the input schema', async () => {
  const Site = holder(
    Optional(),
    Field(String, { absent: [null, ''] }),
    Check(z.url()),
    Check(z.string().max(12)),
  );
  assertAgreement(Site, [{}, { x: '' }, { x: null }, { x: 'https://a.b' }], [{ x: 'https://a.b/cd' }]);
  await refusesToRead(Site, { x: 'a.b' }, /x: Invalid URL/);
  const Count = holder(Field(t.int), Check({ exclusiveMaximum: 9 }), Check(z.number().positive()));
  assertAgreement(Count, [{ x: 1 }], [{ x: 0 }, { x: 9 }]);
});

test('no message quotes a write-only value, also below the field', () => {
  // As in ArkType, the schema is a function too.
  const quoting = (path: object[]) =>
    Object.assign(() => true, {
      '~standard': {
        vendor: 'quoting',
        validate: (value) => ({ issues: [{ message: JSON.stringify({ ...Object(value) }) + value, path }] }),
      },
    }) as any;
  class Login {
    @Field(String) @WriteOnly() password!: string;
  }
  for (const [decorators, x, expected] of [
    [[Field(String), WriteOnly(), Check(quoting([]))], 'hunter2', 'x: the value was refused'],
    [
      [Field(t.record(Number)), WriteOnly(), Check(quoting([{ key: 'hunter2' }]))],
      { hunter2: 1 },
      'x: the value was refused',
    ],
    [
      [Field(Login), Check(quoting([{ key: 'password' }]))],
      { password: 'hunter2' },
      'x.password: the value was refused',
    ],
    [
      [Field(t.set(Login)), Check(quoting([{ key: 'password' }]))],
      [{ password: 'hunter2' }],
      'x: the value was refused',
    ],
    [
      [Field(t.set(t.union('kind', { login: Login }))), Check(quoting([{ key: null }, { key: 'password' }]))],
      [{ kind: 'login', password: 'hunter2' }],
      'x: the value was refused',
    ],
    [
      [Field(Login), Convert({ decode: (login) => login }), Check(quoting([{ key: 'password' }]))],
      { password: 'hunter2' },
      'x: the value was refused',
    ],
    [[Field(String), WriteOnly(), Check(quoting([]), { message: 'too weak' })], 'hunter2', 'x: too weak'],
    [[Field(String), WriteOnly(), Check((x) => `${x} is weak`)], 'hunter2', 'x: … is weak'],
    [[Field(String), WriteOnly(), Check((x) => assert.fail(`${x}`))], 'hunter2', 'x: the value was refused'],
  ] as any)
    assert.deepEqual(
      messages(() => readX(holder(...decorators), x)),
      [expected],
    );
});

test('a Standard Schema runs the rules, and gives a promise only if one does', async () => {
  const validate = (type, use, data): any => serializer.standard(type, use)['~standard'].validate(data);
  const data = { age: 1, password: 'abc', password_again: 'x' };
  assert.deepEqual(said(validate(Signup, 'json', data)), ['password_again: must match']);
  assert.deepEqual(said(validate(Signup, 'editor', { ...data, again: 'x' })), ['again: must match']);
  const Slow = holder(
    Field(String),
    Check({ format: 'email' }),
    Check(async () => 'is taken'),
  );
  assert.deepEqual(said(validate(Slow, 'llm', { x: 'a' })), ['x: must be an e-mail address']);
  assert.deepEqual(said(await validate(Slow, 'query', { x: 'a@b.co' })), ['x: is taken']);
});

test('a class that has been read and patched many times still runs its rules', () => {
  const Holder = holder(
    Field(Number),
    Check((x) => x !== 0),
    Check({ multipleOf: 0.5 }),
  );
  const held = make(Holder, { x: 1 });
  for (const call of [
    (x) => serializer.fromJSON(Holder, { x }),
    (x) => serializer.parse(Holder, Buffer.from(`{"x":${x}}`)),
    (x) => serializer.parse([Holder], `[{"x":${x}}]`),
    (x) => serializer.fromQuery(Holder, `x=${x}`),
    (x) => serializer.patch(held, { x }),
  ]) {
    for (let x = 1; x < 12_000; x++) call(x);
    for (const x of [0, 0.2]) assert.equal(decodeError(() => call(x)).issues[0].code, 'validation');
  }
});
