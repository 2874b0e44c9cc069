// `@Check`'s formats, `multipleOf`, `uniqueItems` and bounds on dates.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Ajv2020 } from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { Check, Field, JsonString, Lowercase, type StringFormat, serializer, t, WriteOnly } from 'tagwire';
import { read, refusesToRead } from '../support/calls';
import { decodeError, mistake } from '../support/issues';
import { assertAgreement } from '../support/schemas';
import { holder, readX } from '../support/values';

const xs = (values: unknown[]) => values.map((x) => ({ x }));
const takes = (type, x): boolean => serializer.safeFromJSON(type, { x }).ok;
const takesText = (type, text: string): boolean => serializer.safeParse(type, `{"x":${text}}`).ok;
const label = 'a'.repeat(63);

const FORMATS: Record<StringFormat, [good: string[], bad: string[]]> = {
  email: [
    ['a@b.co', "O'Neil+tag@sub.example-1.com", 'a.b@xn--mnchen-3ya.de', `a@${label}.com`],
    [
      '',
      'a',
      'a@b',
      'a@@b.co',
      '.a@b.co',
      'a..b@c.co',
      'a@-b.co',
      'a@b.co.',
      'a b@c.co',
      'a@b.co\n',
      'é@b.co',
      `${'a'.repeat(250)}@b.co`,
    ],
  ],
  uuid: [
    [
      '123e4567-e89b-12d3-a456-426614174000',
      '00000000-0000-0000-0000-000000000000',
      'FFFFFFFF-FFFF-FFFF-FFFF-FFFFFFFFFFFF',
    ],
    [
      '123e4567e89b12d3a456426614174000',
      'urn:uuid:123e4567-e89b-12d3-a456-426614174000',
      '123e4567-e89b-12d3-a456-42661417400g',
    ],
  ],
  url: [
    [
      'https://example.com',
      'http://localhost:3000/a/b?c=%20&d#e',
      'postgres://u:p@db:5432/app',
      'http://[::1]/',
      'HTTP://A.B?x',
    ],
    [
      'example.com',
      '/a',
      'http://',
      'http:example.com',
      ' https://a.b',
      'https://a.b/c d',
      'https://a.b/%zz',
      'javascript:alert(1)',
      'urn:isbn:1',
      'file:///etc',
    ],
  ],
  hostname: [
    ['localhost', 'a-b.example.com', 'example.com.', '1a.b', `${label}.${label}.${label}.${label.slice(2)}`],
    ['', '.', '-a.b', 'a-.b', 'a..b', 'a_b', `${label}a.b`, `${label}.${label}.${label}.${label.slice(1)}`],
  ],
  ipv4: [
    ['0.0.0.0', '192.168.1.255'],
    ['1.2.3', '1.2.3.256', '01.2.3.4', '0x1.2.3.4', '1.2.3.4.', '1.2.3.4/8'],
  ],
  ipv6: [
    ['::', '::1', '2001:DB8::8:800:200c:417a', '::ffff:1.2.3.4', '1:2:3:4:5:6:7:8', '1:2:3:4:5:6:7::'],
    [':', '1::2::3', '1:2:3:4:5:6:7', '12345::', '[::1]', 'fe80::1%eth0', '::1]/[', '::01.2.3.4', '1.2.3.4'],
  ],
  date: [
    ['2024-02-29', '0000-02-29', '2023-12-31'],
    ['2023-02-29', '1900-02-29', '2024-04-31', '2024-13-01', '2024-1-1', '2024-03-01T00:00:00Z'],
  ],
  'date-time': [
    [
      '2024-03-01T09:30:00Z',
      '2024-03-01t09:30:00.123456789z',
      '2024-03-01T09:30:00-05:30',
      '1998-12-31T23:59:60Z',
      '1998-12-31T15:59:60.5-08:00',
    ],
    [
      '2024-03-01',
      '2024-03-01T09:30:00',
      '2024-03-01 09:30:00Z',
      '2024-03-01T24:00:00Z',
      '2024-03-01T09:30:00+0100',
      '2023-02-29T00:00:00Z',
      '1998-12-31T22:59:60Z',
    ],
  ],
  'object-id': [
    ['507f1f77bcf86cd799439011', '507F1F77BCF86CD799439011'],
    ['507f1f77bcf86cd79943901', 'twelve bytes', '0x7f1f77bcf86cd799439011'],
  ],
};

for (const [format, [good, bad]] of Object.entries(FORMATS) as [StringFormat, string[][]][]) {
  const Holder = holder(Field(String), Check({ format }));

  test(`the format ${format} takes what its standard does, and Ajv agrees with its schema`, async () => {
    const fits = addFormats(new Ajv2020()).compile(serializer.schema(Holder, { direction: 'input' }));
    for (const x of [...good, ...bad])
      assert.deepEqual([x, takes(Holder, x), fits({ x })], [x, good.includes(x), good.includes(x)]);
    assert.equal((await read(Holder, { x: good[0] })).x, good[0]);
    await refusesToRead(Holder, { x: bad[0] }, /x: must be an? /);

    const edit = fc.tuple(fc.nat(40), fc.nat(2), fc.constantFrom('', ...'a0691fTZ.:-+@/%#?[] _'));
    fc.assert(
      fc.property(fc.constantFrom(...good), fc.array(edit, { maxLength: 2 }), (sample, edits) => {
        const x = edits.reduce(
          (text, [at, cut, sign]) => text.slice(0, at) + sign + text.slice(at + cut),
          sample,
        );
        // No keyword says that a port or a label is too long.
        const isExact = format !== 'url' && !/[^.]{64}/.test(x);
        assert.ok(takes(Holder, x) ? fits({ x }) : !isExact || !fits({ x }), x);
      }),
      { seed: 25, numRuns: 1500 },
    );
  });

  test(`the format ${format} refuses megabytes that nearly fit`, () => {
    for (const start of ['', 'a@', 'http://', 'http://a/', '2024-03-01T09:30:00.'])
      for (const unit of ['a', '1', 'a.', 'a-', ':', '%20', '@'])
        assert.equal(
          decodeError(() => readX(Holder, `${start}${unit.repeat(300_000)} `)).issues[0].constraint,
          'format',
        );
  });
}

test('a URL whose scheme runs code, or that the platform cannot parse, is refused', () => {
  const Holder = holder(Field(String), Check({ format: 'url' }));
  for (const x of ['javascript://a/%0Aalert(1)', 'JavaScript://a', 'http://a:99999', 'http://1.2.3.999'])
    assert.equal(takes(Holder, x), false, x);
});

test('multipleOf goes by digits', () => {
  assertAgreement(
    holder(Field(t.int), Check({ multipleOf: 2 }), Check({ multipleOf: 3 })),
    xs([0, -6]),
    xs([2, 3]),
  );
  for (const [type, multipleOf, good, bad] of [
    [
      Number,
      0.01,
      ['0.07', '19.99', '-0', '1e21', '1e300'],
      ['0.075', '0.30000000000000004', '1e-7', '5e-324'],
    ],
    [Number, 1e-20, ['1', '3e-20'], ['1e-21']],
    [Number, 1e21, ['2e21', '0'], ['1e20', '5']],
    [t.int64, 3, ['9007199254740993'], ['9007199254740994']],
    [t.decimal(), 0.25, ['1.750', '"1e4000"', '0.00'], ['1.7500000000000000000001', '"1e-4000"']],
    [t.decimal({ as: Decimal }), 7, ['7e30'], ['1e30']],
  ] as any) {
    const Holder = holder(Field(type), Check({ multipleOf }));
    for (const text of [...good, ...bad]) assert.equal(takesText(Holder, text), good.includes(text), text);
  }
  const Exact = Decimal.clone({ precision: 200 });
  const number = fc.tuple(fc.oneof(fc.nat(2000), fc.maxSafeNat()), fc.integer({ min: -18, max: 18 }));
  fc.assert(
    fc.property(number, fc.constantFrom(0.01, 0.25, 3, 1e-9, 12.5, 1000), ([digits, power], multipleOf) => {
      const x = Number(`${digits}e${power}`);
      assert.equal(
        takes(holder(Field(Number), Check({ multipleOf })), x),
        new Exact(x).mod(multipleOf).isZero(),
      );
    }),
    { seed: 25, numRuns: 500 },
  );
});

test('uniqueItems compares what was read: decimals by value, and instances field by field', () => {
  const unique = Check({ uniqueItems: true });
  assertAgreement(holder(Field([String]), unique), xs([[], ['a', 'b']]), xs([['a', 'b', 'a']]));
  assertAgreement(holder(Field(t.set(Number)), unique), xs([[1, 2]]), xs([[1, 1]]));
  assertAgreement(
    holder(Field([t.json]), unique),
    xs([
      [1, '1', [1], { 0: 1 }, null, 'null', true, [], {}],
      [
        [1, 2],
        [2, 1],
      ],
    ]),
    xs([
      [
        { a: 1, b: [2] },
        { b: [2], a: 1 },
      ],
      [null, null],
      [{}, {}],
    ]),
  );
  class Price {
    @Field(t.decimal()) amount!: string;
  }
  class Pin {
    #code = '';
    @Field(String) @WriteOnly() set code(code: string) {
      this.#code = code;
    }
    opens = (code: string): boolean => code === this.#code;
  }
  const long = 'a'.repeat(20_000);
  for (const [decorators, good, bad] of [
    [[Field([t.decimal()])], '[0.1,0.10000000000000000001]', '[1.0,"1.00"]'],
    [[Field(t.set(t.decimal()))], '[1,2]', '[1,1.0]'],
    [[Field([Price])], '[{"amount":0.1},{"amount":0.10000000000000000001}]', '[{"amount":1},{"amount":1.0}]'],
    [[Field([t.int64])], '[9007199254740992,9007199254740993]', '[1,"1"]'],
    [
      [Field([Date])],
      '["2024-03-01T09:00:00Z","2024-03-01T09:00:01Z"]',
      '["2024-03-01T09:00:00Z","2024-03-01T10:00:00+01:00"]',
    ],
    [[Field([t.bytes()])], '["AA==","AQ=="]', '["AA==","AA=="]'],
    [[Field([t.map(String, Number)])], '[{"a":1},{"a":2}]', '[{"a":1,"b":2},{"b":2,"a":1}]'],
    [[Field([String]), Lowercase()], '["a","b"]', '["a","A"]'],
    [[Field(t.delimited(t.int))], '"1,2"', '"1,01"'],
    [[JsonString([t.int])], '"[1,2]"', '"[1,1]"'],
    [[Field([[String]])], `[["${long}a"],["${long}b"]]`, `[["${long}"],["${long}"]]`],
  ] as any) {
    const Holder = holder(...decorators, unique);
    assert.deepEqual(
      [bad.slice(0, 60), takesText(Holder, good), takesText(Holder, bad)],
      [bad.slice(0, 60), true, false],
    );
  }
  assert.ok(takes(holder(Field([Pin]), unique), [{ code: '1' }, { code: '2' }]));
  const many = Array.from({ length: 100_000 }, (_, index) => ({ amount: `${index}` }));
  assert.equal(takes(holder(Field([Price]), unique), [...many, { amount: '0.0' }]), false);
});

test('a subclass can switch uniqueItems off', () => {
  class Base {
    @Field([Number]) @Check({ uniqueItems: true }) x: number[] = [];
  }
  class Sub extends Base {
    @Check({ uniqueItems: false }) override x: number[] = [];
  }
  assert.deepEqual([takes(Base, [1, 1]), takes(Sub, [1, 1])], [false, true]);
});

test('a bound on a date is a Date', async () => {
  const [minimum, exclusiveMaximum] = [new Date('2024-01-01'), new Date('2025-01-01')];
  for (const type of [Date, DateTime, t.date('rfc3339')]) {
    const Holder = holder(Field(type), Check({ minimum, exclusiveMaximum }));
    assertAgreement(Holder, xs(['2024-01-01T00:00:00Z', '2025-01-01T00:59:59+01:00']), []);
    await refusesToRead(Holder, { x: '2023-12-31T23:59:59Z' }, /must not be before 2024-01-01T00:00:00.000Z/);
    await refusesToRead(Holder, { x: '2025-01-01T00:00:00Z' }, /must be before 2025/);
  }
  const Stamps = holder(Field([t.date('unix')]), Check({ minimum }));
  assertAgreement(Stamps, xs([[1704067200]]), []);
  assert.equal(takes(Stamps, [1704067199]), false);
});

test('an issue has the bound that was broken, outside its JSON', () => {
  for (const [type, rules, x, bound] of [
    [Number, { minimum: 3 }, 2, 3],
    [Number, { multipleOf: 0.5 }, 0.2, 0.5],
    [String, { pattern: /^a/ }, 'b', '^a'],
    [String, { format: 'email', message: 'no' }, 'b', 'email'],
    [[Number], { uniqueItems: true }, [1, 1], true],
    [Date, { maximum: new Date(0) }, '2024-01-01T00:00:00Z', new Date(0)],
  ] as any) {
    const [issue] = decodeError(() => readX(holder(Field(type), Check(rules as object)), x)).issues;
    assert.deepEqual([issue.constraint, issue.bound], [Object.keys(rules)[0], bound]);
    assert.doesNotMatch(JSON.stringify(issue), /bound/);
  }
});

test('a keyword that cannot hold is a DefinitionError', () => {
  for (const [type, rules, message] of [
    [String, { format: 'e-mail' }, /takes one of "email", .* in `format`/],
    [Date, { format: 'date' }, /format needs a string/],
    [Number, { multipleOf: 0 }, /a number above 0/],
    [[Number], { uniqueItems: 'yes' }, /true or false/],
    [String, { minimum: new Date(0) }, /minimum needs a date/],
    [Date, { minimum: 0 }, /minimum needs a number/],
    [Date, { minimum: new Date('') }, /a valid Date/],
  ] as any)
    assert.match(
      mistake(() => serializer.for(holder(Field(type), Check(rules as object)))),
      message,
    );
});
