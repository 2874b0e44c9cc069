import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  AsString,
  Check,
  type CheckOptions,
  Convert,
  copyFields,
  Field,
  JsonName,
  JsonString,
  Lowercase,
  Nullable,
  OmitEmpty,
  OmitZero,
  Optional,
  Required,
  Serializable,
  Serializer,
  serializer,
  Trim,
  t,
  WriteOnly,
} from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { read, refusesToRead, refusesToWrite, written } from '../support/calls';
import { decodeError, mistake, readFaults } from '../support/issues';
import { assertAgreement } from '../support/schemas';
import { holder, make, readX, writeX } from '../support/values';

const broken = (action) =>
  decodeError(action).issues.map(({ path, constraint }) => `${constraint} at ${path.join('.')}`);
const xs = (values: unknown[]) => values.map((x) => ({ x }));

const RULES: [rules: CheckOptions, type: any, good: unknown[], bad: unknown[]][] = [
  [{ minimum: 0 }, Number, [0, 0.5], [-0.5]],
  [{ maximum: -1 }, t.int, [-1, -2], [0]],
  [{ exclusiveMinimum: 0 }, Number, [1e-9], [0]],
  [{ exclusiveMaximum: 5 }, t.int, [4], [5]],
  [{ minLength: 2 }, String, ['ab', '😀😀'], ['a', '😀']],
  [{ maxLength: 1 }, String, ['', '😀'], ['ab']],
  [{ pattern: '^\\p{Lu}/' }, String, ['É/x'], ['é/', 'xÉ/']],
  [{ pattern: /b/ }, String, ['abc', 'b'], ['a']],
  [{ minItems: 1 }, [Number], [[1]], [[]]],
  [{ maxItems: 1 }, t.set(String), [[], ['a']], [['a', 'b']]],
];

test('each rule means what it does in JSON Schema, and names its keyword', () => {
  for (const [rules, type, good, bad] of RULES) {
    const Holder = holder(Field(type), Check(rules));
    assertAgreement(Holder, xs(good), xs(bad));
    for (const x of bad) {
      assert.deepEqual(
        readFaults(() => readX(Holder, x)),
        ['validation at x'],
      );
      assert.deepEqual(
        broken(() => serializer.parse(Holder, JSON.stringify({ x }))),
        [`${Object.keys(rules)} at x`],
      );
    }
  }
  const Both = holder(
    Field(Number),
    Check({ minimum: 1, exclusiveMinimum: 0, maximum: 9, exclusiveMaximum: 5 }),
  );
  assertAgreement(Both, xs([1, 4.5]), xs([0.5, 5]));
});

test('every broken rule is listed, with its own message or the one that was given', () => {
  const Code = holder(
    Field(String),
    JsonName('code'),
    Check({ minLength: 3 }),
    Check({ pattern: '^\\d+$', message: 'digits only' }),
  );
  assert.deepEqual(decodeError(() => serializer.fromJSON(Code, { code: 'a' })).issues, [
    {
      path: ['code'],
      code: 'validation',
      message: 'must have a length of at least 3',
      constraint: 'minLength',
    },
    { path: ['code'], code: 'validation', message: 'digits only', constraint: 'pattern' },
  ]);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Code, { code: 1 })),
    ['type at code'],
  );
  const Secret = holder(Field(String), WriteOnly(), Check({ minLength: 9 }));
  assert.doesNotMatch(decodeError(() => readX(Secret, 'hunter2')).message, /hunter2/);
});

test("those of numbers and strings reach a collection's items, and none sees null or an absent key", () => {
  const Tags = holder(Nullable([String]), Optional(), Check({ maxItems: 2, minLength: 1 }));
  assertAgreement(Tags, [{}, ...xs([null, [], ['a', 'b']])], xs([[''], ['a', 'b', 'c']]));
  assert.deepEqual(
    broken(() => readX(Tags, ['a', ''])),
    ['minLength at x.1'],
  );
  assertAgreement(
    holder(Field(t.map(t.int, t.nullable(t.int))), Check({ minimum: 1 })),
    xs([{ 0: 1, 1: null }]),
    xs([{ 1: 0 }]),
  );
  assertAgreement(holder(Field(t.nullable([t.int])), Check({ minItems: 1 })), xs([null, [1]]), xs([[]]));
  assertAgreement(
    holder(Field(t.oneOf(String, t.int)), Check({ minimum: 1, minLength: 1 })),
    xs(['a', 1]),
    xs(['', 0]),
  );
});

test('they see the value that was read, however it travels', () => {
  for (const [decorators, good, bad] of [
    [[Field(String), Trim(), Check({ minLength: 1, maxLength: 1 })], ' a ', '  '],
    [[Field(String), Lowercase(), Check({ pattern: '^a$' })], 'A', 'B'],
    [[Field(Number), AsString(), Check({ minimum: 2 })], '10', '1'],
    [[Field(t.int64), Check({ maximum: 2 ** 53 })], '9007199254740992', '9007199254740993'],
    [[Field(BigInt), Check({ minimum: 0 })], '0', '-1'],
    [[Field(t.decimal()), Check({ exclusiveMinimum: 0 })], '0.01', '0.00'],
    [[Field(t.decimal()), Check({ maximum: 0.1 })], '0.10', '0.1000000000000000000001'],
    [[Field(t.delimited(t.int)), Check({ minimum: 1, maxItems: 2 })], '1,2', '1,2,3'],
    [[JsonString([t.int]), Check({ minItems: 1 })], '[1]', '[]'],
  ] as const) {
    const Holder = holder(...decorators);
    assertAgreement(Holder, xs([good]), []);
    assert.deepEqual(
      readFaults(() => readX(Holder, bad)),
      ['validation at x'],
    );
  }
});

test('they hold in queries, patches and partial input, but not in writing or for stored rows', async () => {
  const Page = holder(Field(t.int), Check({ minimum: 1 }));
  assert.deepEqual(
    broken(() => serializer.fromQuery(Page, 'x=0')),
    ['minimum at x'],
  );
  assert.deepEqual(
    broken(() => serializer.fromJSON(Page, { x: 0 }, { partial: true })),
    ['minimum at x'],
  );
  await assert.rejects(serializer.fromJSONAsync(Page, { x: 0 }), /must be at least 1/);
  const page = make(Page, { x: 1 });
  assert.deepEqual([broken(() => serializer.patch(page, { x: 0 })), page.x], [['minimum at x'], 1]);
  const Ids = holder(Field([t.int]), Check({ minimum: 1, maxItems: 1 }));
  assert.deepEqual(
    broken(() => serializer.fromQuery(Ids, 'x=1&x=2')),
    ['maxItems at x'],
  );
  const Scores = holder(Field(t.record(t.int)), Check({ minimum: 1 }));
  assert.deepEqual(
    broken(() => serializer.patch(make(Scores, { x: {} }), { x: { a: 0 } })),
    ['minimum at x.a'],
  );

  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  assert.deepEqual([writeX(Page, 0), api.fromRecord(Page, { x: 0 }, { profile: 'db' }).x], [0, 0]);
  assert.equal(serializer.stringify(make(Ids, { x: [0, 0] })), '{"x":[0,0]}');
  const Stored = holder(Field(t.int), Check({ minimum: 1 }, { profile: 'db' }));
  assert.deepEqual(
    broken(() => api.fromRecord(Stored, { x: 0 }, { profile: 'db' })),
    ['minimum at x'],
  );
});

test('a subclass or a profile replaces rules one by one, and a copy has them', () => {
  class Base {
    @Field(t.int) @Check({ minimum: 1, maximum: 10 }) @Check({ maximum: 99, profile: 'bulk' }) x = 1;
  }
  class Sub extends Base {
    @Check({ minimum: 5 }) override x = 5;
  }
  class Copy {}
  copyFields(Copy, Base);
  assertAgreement(Base, xs([99]), xs([0, 100]), { profile: 'bulk' });
  assertAgreement(Sub, xs([5, 10]), xs([4, 11]));
  assertAgreement(Copy, xs([1]), xs([0, 11]));
  assertAgreement(holder(Field(t.int), Check({ minimum: 1 }, { except: 'bulk' })), xs([0]), [], {
    profile: 'bulk',
  });
  assert.match(serializer.explain(Base), /minimum 1, maximum 10/);
});

test('a rule that cannot hold is a DefinitionError with its remedy', () => {
  for (const [rules, message] of [
    [{}, /needs a rule/],
    [{ minimun: 1 }, /no option "minimun"; did you mean "minimum"/],
    [{ minimum: '1' }, /takes a finite number in `minimum`/],
    [{ minLength: -1 }, /in `minLength`/],
    [{ pattern: /a/i }, /regular expression/],
    [{ pattern: '(' }, /regular expression/],
    [{ minimum: 1, message: 7 }, /in `message`/],
  ] as const)
    assert.match(
      mistake(() => serializer.for(holder(Field(t.oneOf(String, Number)), Check(rules as any)))),
      message,
    );
  assert.match(
    mistake(() => serializer.for(holder(Field(String), Check({ minimum: 1 })))),
    /minimum needs a number, but its type is string/,
  );
  assert.match(
    mistake(() => serializer.for(holder(Field(t.json), Check({ minItems: 1 })))),
    /minItems needs a list/,
  );
});

test('@Required cancels an inherited @Optional, and leaves the type Required usable', () => {
  class Draft {
    @Field(String) @Optional() title?: string;
  }
  class Post extends Draft {
    @Required() override title?: string = undefined;
  }
  const whole: Required<Draft> = { title: 'a' };
  assertAgreement(Draft, [{}, whole], []);
  assertAgreement(Post, [whole], [{}]);
  assert.deepEqual(serializer.schema(Post).required, ['title']);
  assert.deepEqual(
    readFaults(() => serializer.patch(make(Post, whole), { title: null })),
    ['type at title'],
  );
  assert.equal(serializer.fromJSON(Post, {}, { partial: true }).title, undefined);
  assert.match(serializer.explain(Post), /title +string +required/);
});

test('@Required holds in one profile, and against an initial value or @Nullable', () => {
  class Signup {
    @Field(String) @Optional() @Required({ profile: 'company' }) vat?: string;
    @Field(String) @Required({ profile: 'company' }) country = 'NO';
    @Nullable(String) @Required({ except: 'default' }) phone!: string | null;
  }
  const options = { profile: 'company' };
  assertAgreement(Signup, [{}], []);
  assertAgreement(Signup, [{ vat: '1', country: 'SE', phone: null }], [{ vat: '1', country: 'SE' }], options);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Signup, {}, options)),
    ['required at vat', 'required at country', 'required at phone'],
  );
  assert.match(
    mistake(() => serializer.for(holder(Field(String), Optional(), Required()))),
    /contradict/,
  );
});

test('every @Check on a property holds, and stands in its schema', async () => {
  const Password = holder(
    Field(String),
    Check({ pattern: '[A-Z]' }),
    Check({ pattern: '[0-9]', message: 'needs a digit' }),
  );
  assert.equal((await read(Password, { x: 'A1' })).x, 'A1');
  await refusesToRead(Password, { x: 'A' }, /needs a digit/);
  await refusesToRead(Password, { x: '1' }, /must match the pattern \[A-Z\]/);
  assert.match(JSON.stringify(serializer.schema(Password, { direction: 'input' })), /\[A-Z\].*\[0-9\]/);
  class Copy {}
  copyFields(Copy, Password);
  for (const x of ['A', '1']) await refusesToRead(Copy, { x }, /DecodeError/);
  await refusesToRead(
    holder(Field(Number), Check({ minimum: 5 }), Check({ minimum: 1 })),
    { x: 3 },
    /at least 5/,
  );
});

test('two conversions on a property are refused', async () => {
  const Holder = holder(Field(String), Convert({ decode: String }), Convert({ decode: Number }));
  await refusesToRead(Holder, { x: '1' }, /Holder\.x: @Convert and @Convert contradict/);
  await refusesToWrite(new Holder(), /Holder\.x: @Convert and @Convert contradict/);
});

test('an initial value that breaks its rule makes the key required, unless the field may be unset', async () => {
  class Signup {
    @Check({ minLength: 8 }) password = '';
    @Check({ minimum: 18 }) age = 0;
    @Field([String]) @Check({ minItems: 1 }) roles: string[] = [];
    @Field([String]) @Check({ pattern: '^a' }) tags = ['b'];
    @Check({ minimum: 1 }) page = 1;
    @Check({ minLength: 1 }) @Optional() nick?: string = '';
    @Check({ minLength: 1 }) @OmitEmpty() bio = '';
    @Check({ minimum: 1 }) @OmitZero() limit = 0;
  }
  @Serializable({ construct: [] })
  class Constructed {
    @Field(String) @Check({ minLength: 8 }) password = '';
    @Field(Number) @Check({ minimum: 1 }) page = 1;
  }
  const required = ['password', 'age', 'roles', 'tags'];
  await refusesToRead(Signup, {}, /password: required/);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Signup, {})),
    required.map((key) => `required at ${key}`),
  );
  assert.deepEqual(serializer.schema(Signup, { direction: 'input' }).required, required);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Constructed, {})),
    ['required at password'],
  );
  assert.throws(() => serializer.fromQuery(Signup, ''), /password: required/);
  assert.deepEqual({ ...(await read(Signup, {}, { partial: true })) }, {});
  assert.equal(serializer.patch(new Signup(), { page: 2 }).page, 2);
});

test('a rule takes back the null that its field writes for an empty value', async () => {
  const Holder = holder(Nullable(String, { empty: true }), Check({ minLength: 3 }));
  const data = await written(make(Holder, { x: '' }));
  assert.deepEqual([data, (await read(Holder, data)).x], [{ x: null }, '']);
  assert.equal(serializer.patch(make(Holder, { x: 'abc' }), data).x, '');
  await refusesToRead(Holder, { x: 'a' }, /at least 3/);
});

test('a text that is too long is spared the pattern, and one that overflows it is a limit', () => {
  const x = 'a'.repeat(10_000_000);
  const Bounded = holder(Field(String), Check({ pattern: '^(a+)+b$', maxLength: 254 }));
  assert.deepEqual(
    decodeError(() => readX(Bounded, x)).issues.map(({ constraint }) => constraint),
    ['maxLength'],
  );
  const Unbounded = holder(Field(String), Check({ pattern: '^(?:(a)|b)*$' }));
  assert.deepEqual(
    readFaults(() => readX(Unbounded, x)),
    ['limit at x'],
  );
});

test('a decimal is compared by its digits, whatever its exponent', () => {
  const Holder = holder(Field(t.decimal()), Check({ exclusiveMinimum: -0.5, maximum: 100 }));
  for (const x of ['100.000', '1e2', '0.001e5', '-0', '-0.49999999999999999999', '1e-4096', '-1e-4096'])
    assert.equal(readX(Holder, x), x);
  for (const x of ['100.00000000000000000001', '1e4096', '-1e4096', '-0.50', '-5E-1', '1.01e+2'])
    assert.deepEqual(
      readFaults(() => readX(Holder, x)),
      ['validation at x'],
    );
});
