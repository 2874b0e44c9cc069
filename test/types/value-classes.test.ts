import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ObjectId } from 'bson';
import { Decimal } from 'decimal.js';
import { decorate, Field, Nullable, Omit, Serializable, Serializer, serializer, t } from 'tagwire';
import { mistake, readFaults, writeFaults } from '../support/issues';
import { frozen, holder, make, readX, writeX } from '../support/values';

class Money {
  constructor(readonly cents: number) {}
  toJSON() {
    return `${this.cents}c`;
  }
  static fromJSON(data: unknown) {
    if (typeof data !== 'string') throw new TypeError('not money');
    return new Money(Number.parseInt(data, 10));
  }
}

test('a class with toJSON and no decorated field is a value', () => {
  assert.deepEqual(serializer.fromJSON([Money], ['5c']), [new Money(5)]);
  assert.deepEqual(serializer.toJSON({ price: new Money(5) }), { price: '5c' });
  assert.equal(writeX(holder(Field(Money)), new Money(5)), '5c');
  assert.deepEqual(
    writeFaults(() => writeX(holder(Field(Money)), 5)),
    ['type at x'],
  );
});

test('a value that is already of its class is taken as it is', () => {
  const money = new Money(5);
  assert.equal(readX(holder(Field(Money)), money), money);
});

test('fromJSON never sees null, and what it throws is an issue', () => {
  assert.deepEqual(
    readFaults(() => serializer.fromJSON([Money], [5, null])),
    ['custom at 0', 'type at 1'],
  );
  assert.equal(readX(holder(Nullable(Money)), null), null);
});

test('fromJSON cannot change the input', () => {
  class Stack {
    items: unknown[] = [];
    toJSON() {
      return this.items;
    }
    static fromJSON(items) {
      return make(Stack, { items: items.reverse() });
    }
  }
  assert.deepEqual(serializer.fromJSON(Stack, frozen([1, 2])).items, [2, 1]);
});

test('what toJSON returns is written by its run-time type, so hidden fields stay hidden', () => {
  const user = make(decorate(holder(Omit()), { id: Field(Number) }), { x: 'secret', id: 1 });
  class Envelope {
    toJSON() {
      return { user, at: new Date(0), price: new Money(1) };
    }
  }
  const wire = { user: { id: 1 }, at: '1970-01-01T00:00:00.000Z', price: '1c' };
  assert.deepEqual(serializer.toJSON(new Envelope()), wire);
  assert.deepEqual(serializer.toJSON({ toJSON: () => user }), { id: 1 });
  assert.equal(serializer.stringify([new Envelope()]), JSON.stringify([wire]));
});

test('a class with decorated fields is walked by them, whatever its toJSON', () => {
  class User {
    @Field(Number) id = 1;
    @Omit() hash = 'h';
    toJSON() {
      return { ...this };
    }
  }
  assert.equal(serializer.stringify([new User()]), '[{"id":1}]');
});

test('a toJSON that calls the serializer is safe on any class', () => {
  class Plain {
    userId = 1;
    toJSON() {
      return serializer.toJSON(this);
    }
  }
  @Serializable({ fields: 'all' })
  class Decorated extends Plain {
    @Omit() hash = 'h';
  }
  for (const value of [new Plain(), new Decorated()]) {
    assert.equal(JSON.stringify(value), '{"userId":1}');
    assert.equal(serializer.stringify(value), '{"userId":1}');
    assert.deepEqual(writeX(holder(Field(value.constructor as any)), value), { userId: 1 });
  }
});

test('a toJSON that throws, or returns its own object, does no harm', () => {
  class Broken {
    toJSON() {
      throw new Error('no');
    }
  }
  class Same {
    id = 1;
    toJSON() {
      return this;
    }
  }
  assert.deepEqual(
    writeFaults(() => serializer.toJSON({ a: new Broken() })),
    ['custom at a'],
  );
  assert.deepEqual(serializer.toJSON(new Same()), { id: 1 });
});

test('a value class with no fromJSON can be written and not read', () => {
  assert.equal(writeX(holder(Field(URL)), new URL('https://example.com')), 'https://example.com/');
  assert.match(
    mistake(() => readX(holder(Field(URL)), 'https://example.com')),
    /URL.*fromJSON/s,
  );
});

test('types says how a foreign class is carried, wherever it stands, and a profile can differ', () => {
  const carrier = (wire, encode) => t.custom(wire, { encode, decode: (data: any) => new Decimal(data) });
  const api = new Serializer({
    types: [[Decimal, carrier(String, (amount) => amount.toFixed(2))]],
    profiles: { float: { types: [[Decimal, carrier(Number, (amount) => amount.toNumber())]] } },
  });
  class Bill {
    @Field([Decimal]) lines = [new Decimal(1)];
    @Field() total = new Decimal(1);
  }
  assert.deepEqual(api.toJSON({ bill: new Bill(), tip: new Decimal(2) }), {
    bill: { lines: ['1.00'], total: '1.00' },
    tip: '2.00',
  });
  assert.deepEqual(api.toJSON(new Bill(), { profile: 'float' }), { lines: [1], total: 1 });
  assert.ok(api.fromJSON(Bill, { lines: ['0.10'] }).lines[0].equals('0.1'));
  assert.deepEqual(
    readFaults(() => api.fromJSON(Bill, { lines: ['abc', 1] })),
    ['custom at lines.0', 'type at lines.1'],
  );
  assert.equal(api.schema(Decimal).type, 'string');
});

test('an ObjectId or a URL under String is its text', () => {
  const hex = '65f0a1b2c3d4e5f6a7b8c9d0';
  assert.equal(writeX(holder(Field(String)), new ObjectId(hex)), hex);
  assert.deepEqual(writeX(holder(Field([String])), [new ObjectId(hex), new URL('https://example.com')]), [
    hex,
    'https://example.com/',
  ]);
  assert.deepEqual(
    writeFaults(() => writeX(holder(Field(String)), { toJSON: () => 1 })),
    ['type at x'],
  );
});

test('scenario: a type that marshals itself, and a foreign one', () => {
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

test("what an array's own toJSON gives keeps its decorators", () => {
  class Account {
    @Field(String) name = 'Ida';
    @Omit() hash = 'secret';
  }
  const list = Object.assign([1], { toJSON: () => new Account() });
  const hidden = Object.defineProperty({}, 'toJSON', { value: () => [new Account()] });
  for (const [value, text] of [
    [list, '{"name":"Ida"}'],
    [{ list, hidden }, '{"list":{"name":"Ida"},"hidden":[{"name":"Ida"}]}'],
    [make(holder(Field(t.json)), { x: { list } }), '{"x":{"list":{"name":"Ida"}}}'],
  ]) {
    assert.equal(serializer.stringify(value), text);
    assert.equal(JSON.stringify(serializer.toJSON(value)), text);
  }
});

test('an id that writes itself is never written as an empty object', () => {
  class Account {
    @Field(String) name = 'Ida';
    @Omit() hash = 'secret';
  }
  class Id {
    toJSON() {
      return '65f0';
    }
  }
  assert.equal(writeX(holder(Field(t.oneOf(String, Account))), new Id()), '65f0');
  assert.deepEqual(
    writeFaults(() => writeX(holder(Field(Account)), new Id())),
    ['type at x'],
  );
});
