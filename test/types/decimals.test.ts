import assert from 'node:assert/strict';
import { test } from 'node:test';
import Ajv from 'ajv/dist/2020';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { AsString, Field, JsonString, Nullable, Serializer, serializer, t } from 'tagwire';
import { readArray, readLines } from 'tagwire/stream';
import { decodeError, mistake, readFaults, writeFaults } from '../support/issues';
import { holder, make } from '../support/values';

const type = t.decimal();
const Price = holder(Field(type));
const SPELLINGS = [
  '19.990',
  '0',
  '-0.0',
  '100',
  '12345678901234567890.00',
  '0.1000000000000000000001',
  '1E+400',
  '1e-7',
];
const NO_DECIMALS = [
  '',
  ' 1',
  '1 ',
  '1\n',
  '+1',
  '01',
  '.5',
  '5.',
  '1,5',
  '0x10',
  '1_000',
  'NaN',
  '-Infinity',
  '١',
  '1,"admin":true',
];

test('a bare number keeps its spelling through text, wherever it stands', () => {
  const same = t.custom(type, { encode: (text: string) => text, decode: (text) => text });
  for (const digits of SPELLINGS) {
    assert.equal(serializer.parse(type, ` ${digits} `), digits);
    assert.equal(serializer.parse(Price, `{"x":"${digits}"}`).x, digits);
    for (const [holding, text] of [
      [type, digits],
      [Price, `{"x":${digits}}`],
      [[type], `[1.0,${digits},1.00,1]`],
      [t.tuple(Number, type, t.nullable(type)), `[1,${digits},null]`],
      [t.record([same]), `{"a":[${digits}],"b":[2.50]}`],
      [t.map(type, type), `{"${digits}":${digits}}`],
      [t.oneOf(Boolean, type), digits],
      [t.union('kind', { price: Price }), `{"kind":"price","x":${digits}}`],
      [t.delimited(type), `"${digits},1.10"`],
      [t.decimal({ wire: 'string' }), `"${digits}"`],
      [holder(Field(type), AsString()), `{"x":"${digits}"}`],
      [holder(Nullable([type])), `{"x":[${digits}]}`],
      [holder(JsonString([type])), `{"x":"[${digits}]"}`],
    ] as any)
      assert.equal(serializer.stringify(serializer.parse(holding, text), { type: holding }), text);
  }
  assert.equal(serializer.parse(Price, '{"x":1.0,"y":1.00,"x":1.000}').x, '1.000');
  assert.equal(serializer.stringify(['1.50'], { type: [type], indent: 1 }), '[\n 1.50\n]');
});

test('streams keep the spelling', async () => {
  const texts = SPELLINGS.map((digits) => `{"x":${digits}}`);
  for (const items of [
    readLines(serializer, Price, texts.join('\n')),
    readArray(serializer, Price, `[${texts}]`),
  ]) {
    const read: string[] = [];
    for await (const { x } of items) read.push(x);
    assert.deepEqual(read, SPELLINGS);
  }
});

test('a query keeps the spelling, and takes the liberties of a form', () => {
  for (const Holder of [Price, holder(Field(t.decimal({ wire: 'string' })))]) {
    const read = (x: string) => serializer.fromQuery(Holder, { x }).x;
    assert.deepEqual(SPELLINGS.map(read), SPELLINGS);
    assert.deepEqual(['+1.10', '.50', '-.5', '007.0', '00', '5.'].map(read), [
      '1.10',
      '0.50',
      '-0.5',
      '7.0',
      '0',
      '5',
    ]);
    assert.deepEqual(
      readFaults(() => read('1,5')),
      ['format at x'],
    );
  }
});

test('plain data holds a number only if that spells the same value', () => {
  const write = (digits: string) => serializer.toJSON(digits, { type });
  assert.deepEqual(SPELLINGS.map(write), [19.99, 0, 0, 100, SPELLINGS[4], SPELLINGS[5], '1E+400', 1e-7]);
  assert.deepEqual(
    [19.99, 1e21, 5n].map((data) => serializer.fromJSON(type, data)),
    ['19.99', '1e+21', '5'],
  );
  assert.match(
    decodeError(() => serializer.fromJSON(type, JSON.parse('12345678901234567890'))).message,
    /not rounded \(use parse, or send a string\)/,
  );
});

test('any decimal has the same value after text and after plain data', () => {
  const decimal = fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.\d{1,20})?([eE][+-]?\d{1,3})?$/);
  const property = fc.property(decimal, (digits) => {
    assert.equal(serializer.parse(Price, serializer.stringify(make(Price, { x: digits }))).x, digits);
    const data = JSON.parse(JSON.stringify(serializer.toJSON(digits, { type })));
    assert.ok(new Decimal(serializer.fromJSON(type, data)).equals(digits));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('what is no decimal is neither read nor written', () => {
  for (const x of NO_DECIMALS) {
    assert.deepEqual([x, readFaults(() => serializer.fromJSON(Price, { x }))], [x, ['format at x']]);
    assert.deepEqual([x, writeFaults(() => serializer.stringify(make(Price, { x })))], [x, ['format at x']]);
  }
  for (const x of [true, null, [], {}, NaN]) decodeError(() => serializer.fromJSON(Price, { x }));
  assert.deepEqual(
    writeFaults(() => serializer.stringify(make(Price, { x: 19.99 }))),
    ['type at x'],
  );
});

test('maxDigits bounds the digits and the exponent', () => {
  const api = new Serializer({ limits: { maxDigits: 5 } });
  assert.equal(api.parse(type, '1.2345e5'), '1.2345e5');
  for (const text of ['1.23456', '1e6', '"1e-6"'])
    assert.deepEqual(
      readFaults(() => api.parse(type, text)),
      ['limit'],
    );
});

test('the option as gives instances of a class', () => {
  const exact = t.decimal({ as: Decimal });
  const value: Decimal = serializer.parse(exact, '0.1000000000000000000001');
  assert.equal(serializer.stringify(value.neg(), { type: exact }), '-0.1000000000000000000001');
  assert.equal(serializer.fromJSON(exact, value), value);
  for (const [wrong, code] of [
    [new Decimal(NaN), 'format'],
    ['1.5', 'type'],
  ])
    assert.deepEqual(
      writeFaults(() => serializer.stringify(wrong, { type: exact })),
      [code],
    );

  const api = new Serializer({ types: [[Decimal, exact]] });
  assert.equal(api.stringify({ total: value }), '{"total":0.1000000000000000000001}');
});

test('the schemas take what is read and written, and no other text', () => {
  for (const wire of ['number', 'string'] as const) {
    const each = t.decimal({ wire });
    for (const direction of ['input', 'output'] as const) {
      const fits = new Ajv().compile(serializer.schema(each, { direction }));
      for (const digits of SPELLINGS) assert.ok(fits(serializer.toJSON(digits, { type: each })));
      for (const text of NO_DECIMALS) assert.ok(!fits(text));
      assert.equal(fits(1.5), wire === 'number' || direction === 'input');
    }
  }
});

test('wrong options are a DefinitionError', () => {
  for (const [options, pattern] of [
    [{ wire: 'text' }, /wire is one of "number", "string"/],
    [{ wires: 'string' }, /did you mean "wire"/],
    [{ as: 'name' }, /as is a class/],
    [{ as: Number }, /keeps every digit/],
    ['string', /object of options/],
  ] as any)
    assert.match(
      mistake(() => serializer.parse(t.decimal(options), '1')),
      pattern,
    );
});

test('plain data with more digits than a double tells apart is refused, and is never written', () => {
  for (const digits of [
    '1234567890123456.78',
    '0.12345678901234567',
    '123456789.0123456',
    '1.0000000000000002e-7',
  ]) {
    assert.deepEqual(
      readFaults(() => serializer.fromJSON(Price, { x: Number(digits) })),
      ['range at x'],
    );
    assert.equal(serializer.parse(Price, `{"x":${digits}}`).x, digits);
    assert.equal(serializer.toJSON(digits, { type }), digits);
  }
  for (const digits of ['0.123456789012345', '9007199254740991', '0.00000001'])
    assert.equal(serializer.fromJSON(type, Number(digits)), digits);
});

test('an instance is written with no exponent', () => {
  const text = t.decimal({ as: Decimal, wire: 'string' });
  const decimal = fc.stringMatching(/^-?[1-9]\d{0,20}(\.\d{1,20})?(e[+-]?\d{1,2})?$/);
  const property = fc.property(decimal, (digits) => {
    const value = new Decimal(digits);
    assert.equal(serializer.toJSON(value, { type: text }), value.toFixed());
    assert.equal(serializer.stringify(value, { type: t.decimal({ as: Decimal }) }), value.toFixed());
  });
  fc.assert(property, { seed: 1, numRuns: 500, examples: [['0.00000001'], ['1e21']] });
  assert.deepEqual(
    writeFaults(() => serializer.toJSON(new Decimal('1e999999999'), { type: text })),
    ['limit'],
  );
});

test("another copy's Decimal, such as an ORM brings, is written and read", async () => {
  const other = (await import('decimal.js')).Decimal;
  const value = new other('0.00000001');
  assert.ok(!(value instanceof Decimal));
  assert.equal(serializer.stringify({ x: value }, { type: Price }), '{"x":0.00000001}');
  assert.equal(serializer.stringify(value, { type: t.decimal({ as: Decimal }) }), '0.00000001');
  assert.equal(serializer.fromJSON(type, value), '0.00000001');
  assert.deepEqual(
    writeFaults(() => serializer.toJSON(Object(0.1), { type })),
    ['type'],
  );
});
