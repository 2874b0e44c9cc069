import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Embedded,
  Field,
  JsonName,
  JsonString,
  RawJson,
  Rest,
  Serializable,
  Serializer,
  Subtype,
  serializer,
  t,
} from 'tagwire';

// Both are the same double.
const [FIRST, SECOND] = ['1234567890123456.78', '1234567890123456.80'];

class Money {
  @Field(t.decimal()) amount!: string;
}

function invoiceWith(beforeRead: (data: any) => unknown) {
  @Serializable({ beforeRead })
  class Invoice {
    @Field(Money) net!: Money;
    @Field(Money) gross!: Money;
  }
  const { gross, net } = serializer.parse(
    Invoice,
    `{"gross":{"amount":${FIRST}},"net":{"amount":${SECOND}}}`,
  );
  return [gross.amount, net.amount];
}

test('a decimal keeps its own digits through beforeRead, wherever the hook moves it', () => {
  assert.deepEqual(
    invoiceWith(() => {}),
    [FIRST, SECOND],
  );
  assert.deepEqual(
    invoiceWith(({ gross, net }) => ({ gross: { ...gross }, net: { ...net } })),
    [FIRST, SECOND],
  );
  assert.deepEqual(
    invoiceWith(({ gross, net }) => ({ gross: { amount: net.amount }, net: { amount: gross.amount } })),
    [SECOND, FIRST],
  );
  assert.deepEqual(
    invoiceWith(({ gross }) => ({ gross, net: { amount: `${gross.amount}` } })),
    [FIRST, FIRST],
  );
});

test('a hook sees plain numbers, and one that it makes never gets the value of another', () => {
  @Serializable({
    beforeRead: (data) => ({ ...data, tax: 0.1, ratio: data.long, cents: (data.price as number) * 10 }),
  })
  class Line {
    @Field(t.decimal()) price!: string;
    @Field(t.decimal()) tax!: string;
    @Field(Number) ratio!: number;
    @Field(Number) cents!: number;
  }
  const line = serializer.parse(Line, '{"price":19.90,"long":0.10000000000000000001}');
  assert.deepEqual({ ...line }, { price: '19.90', tax: '0.1', ratio: 0.1, cents: 199 });
});

test('a short decimal keeps its zeros where a hook leaves it, and never gets those of an equal number', () => {
  @Serializable({ beforeRead: ({ cost, ...rest }) => ({ ...rest, price: cost, fee: 2.5 }) })
  class Line {
    @Field(t.decimal()) net!: string;
    @Field(t.decimal()) price!: string;
    @Field(t.decimal()) fee!: string;
  }
  const line = serializer.parse(Line, '{"net":2.50,"cost":1.10}');
  assert.deepEqual({ ...line }, { net: '2.50', price: '1.1', fee: '2.5' });
});

test('a member of a union keeps its own digits, with or without its tag', () => {
  @Serializable({ tag: 'kind' })
  class Payment {
    @Field(String) kind!: string;
    @Field(t.decimal()) amount!: string;
  }
  @Subtype('card')
  class Card extends Payment {}
  class Open extends Money {
    @Rest() rest!: Record<string, unknown>;
  }
  class Event {
    @Field(String) id!: string;
    @Embedded(t.union('kind', { open: Open })) body!: Open;
  }
  const wrapped = t.union(
    'kind',
    {
      card: class extends Money {
        kind = 'card';
      },
    },
    { content: 'data', default: 'card' },
  );
  const amounts = (list: { amount: string }[]) => list.map(({ amount }) => amount);

  const cards = `[{"kind":"card","amount":${FIRST}},{"amount":${SECOND}},{"amount":1.50},{"amount":1.5}]`;
  assert.deepEqual(amounts(serializer.parse([Card], cards)), [FIRST, SECOND, '1.50', '1.5']);
  const envelopes = `[{"kind":"card","data":{"amount":${FIRST}}},{"data":{"amount":${SECOND}}}]`;
  assert.deepEqual(amounts(serializer.parse([wrapped], envelopes, { fields: 'all' })), [FIRST, SECOND]);
  const events = `[{"id":"a","kind":"open","amount":${FIRST}},{"id":"b","kind":"open","amount":${SECOND}}]`;
  assert.deepEqual(amounts(serializer.parse([Event], events).map(({ body }) => body)), [FIRST, SECOND]);
});

test('digits are kept behind a custom type, a path, a string of JSON, @Rest and a patch', () => {
  class Sheet {
    @Field(t.custom(t.decimal(), { encode: (text: string) => text, decode: (text) => text })) custom!: string;
    @Field(t.decimal()) @JsonName(['in', 'path']) path!: string;
    @JsonString(Money) text!: Money;
    @Field(t.json) free!: unknown;
    @Rest() @Field(t.record(t.decimal())) rest!: Record<string, string>;
  }
  const text = `{"custom":${FIRST},"in":{"path":${SECOND},"beside":${FIRST}},"text":"{\\"amount\\":${FIRST}}","free":{"a":[1.0]},"7":${SECOND}}`;
  const sheet = serializer.parse(Sheet, text.replace(`,"beside":${FIRST}`, ''));
  assert.deepEqual([sheet.custom, sheet.path, sheet.text.amount], [FIRST, SECOND, FIRST]);
  assert.deepEqual([sheet.free, sheet.rest], [{ a: [1] }, { 7: SECOND }]);
  assert.deepEqual(serializer.parse(Sheet, text).rest, { 7: SECOND, in: { beside: FIRST } });
  serializer.patch(sheet, new RawJson(`{"7":${FIRST},"8":2.50}`));
  assert.deepEqual(sheet.rest, { 7: FIRST, 8: '2.50' });
});

test('of a repeated key, the last spelling counts', () => {
  assert.equal(serializer.parse(Money, '{"amount":1.50,"amount":1.5}').amount, '1.5');
  assert.equal(serializer.parse(Money, '{"amount":1.5,"amount":1.500}').amount, '1.500');
});

test('every reader refuses the same depth, also under an unknown key', () => {
  class Plain {
    @Field(Number) id!: number;
  }
  const nested = (levels: number) => `{"id":1,"amount":1,"x":${'['.repeat(levels)}${']'.repeat(levels)}}`;
  for (const options of [{}, { compile: false }, { duplicateKeys: 'reject' }] as const) {
    for (const type of [Plain, Money]) {
      const api = new Serializer(options);
      assert.equal(api.safeParse(type, nested(499)).ok, true);
      for (const levels of [500, 2_000_000]) {
        const result = api.safeParse(type, nested(levels));
        assert.deepEqual(!result.ok && result.error.issues.map(({ code, path }) => [code, path.length]), [
          ['limit', 500],
        ]);
      }
    }
  }
});
