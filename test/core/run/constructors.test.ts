import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Check,
  copyFields,
  Embedded,
  Field,
  JsonName,
  Nullable,
  Omit,
  Optional,
  ReadOnly,
  Rest,
  Serializable,
  Serializer,
  Subtype,
  serializer,
  t,
} from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { decodeError, faultsOf, mistake, readFaults } from '../../support/issues';
import { assertAgreement } from '../../support/schemas';
import { make, rewritten, setOn } from '../../support/values';

const calls: unknown[][] = [];

@Serializable({ construct: ['cents', 'currency'] })
class Money {
  #cents: number;
  @Field(String) readonly currency: string;

  private constructor(cents: number, currency: string) {
    calls.push([cents, currency]);
    if (cents < 0) throw new RangeError('money is never negative');
    this.#cents = cents;
    this.currency = currency;
    Object.freeze(this);
  }

  static of(cents: number, currency = 'EUR') {
    return new Money(cents, currency);
  }

  @Field(t.int) get cents(): number {
    return this.#cents;
  }
}

class Invoice {
  @Field(String) title = '';
  @Field(Money) total!: Money;
}

test('the constructor gets the listed values in order, once, and is never probed', async () => {
  calls.length = 0;
  const bound = new Serializer().for(Money);
  bound.schema();
  bound.explain();
  const money = bound.parse('{"currency":"EUR","cents":250}');
  assert.deepEqual(calls, [[250, 'EUR']]);
  assert.ok(money instanceof Money && Object.isFrozen(money));
  assert.deepEqual(bound.toJSON(money), { currency: 'EUR', cents: 250 });
  assert.equal((await bound.fromJSONAsync({ cents: 1, currency: 'EUR' })).cents, 1);
  assert.equal(bound.fromQuery('cents=7&currency=EUR').cents, 7);
  assert.equal(calls.length, 3);
});

test('what it throws is a custom issue at the object, and it never sees a bad value', () => {
  const error = decodeError(() => serializer.fromJSON(Invoice, { total: { cents: -1, currency: 'EUR' } }));
  assert.deepEqual(faultsOf(error), ['custom at total']);
  assert.equal(error.issues[0].message, 'money is never negative');
  assert.ok(error.cause instanceof RangeError);
  calls.length = 0;
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Money, { cents: '1' })),
    ['required at currency', 'type at cents'],
  );
  assert.deepEqual(calls, []);
});

@Serializable({ construct: ['id', 'name'] })
class Member {
  #id: number;
  @Field(String) @JsonName('full_name') @Check({ minLength: 1 }) name: string;
  @Field(String) @Optional() nick?: string = 'none';
  @Nullable(String) bio!: string | null;
  @Omit() hash = '';
  @Field(String) @ReadOnly() initial: string;

  constructor(id: number, name: string) {
    this.#id = id;
    this.name = name;
    this.initial = name?.charAt(0);
  }

  @Field(t.int) get id(): number {
    return this.#id;
  }
}
class Team {
  @Field(Member) lead!: Member;
}

test('other fields are assigned afterwards', () => {
  const member = serializer.fromJSON(Member, { id: 1, full_name: 'Ada', hash: 'x', initial: 'Z' });
  assert.deepEqual(setOn(member), { name: 'Ada', nick: 'none', bio: null, hash: '', initial: 'A' });
  assert.equal(serializer.fromJSON(Member, { id: 1, full_name: 'Ada', nick: 'a' }).nick, 'a');
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Member, { id: 1, full_name: '' })),
    ['validation at full_name'],
  );
  assertAgreement(Member, [{ id: 1, full_name: 'Ada' }], [{ full_name: 'Ada' }, { id: 1, full_name: '' }]);
});

test('a partial read leaves no initial value in a field that was not sent', () => {
  const member = serializer.fromJSON(Member, { full_name: 'Ada' }, { partial: true });
  assert.deepEqual(
    [member.name, member.id, member.nick, member.bio],
    ['Ada', undefined, undefined, undefined],
  );
  assert.equal(serializer.fromJSON(Money, { cents: 1 }, { partial: true }).cents, 1);
});

test('a partial read of a frozen instance leaves it as its constructor made it', () => {
  @Serializable({ construct: ['size'] })
  class Square {
    @Field(Number) readonly size: number;
    @Field(Number) @ReadOnly() readonly area: number;
    constructor(size: number) {
      [this.size, this.area] = [size, size * size];
      Object.freeze(this);
    }
  }
  assert.equal(serializer.fromJSON(Square, { size: 2 }, { partial: true }).area, 4);
});

test('a parameter that is absent, hidden or read-only is undefined, so its default holds', () => {
  @Serializable({ construct: ['id', 'role', 'size', 'rest'] })
  class Account {
    @Field(t.int) @ReadOnly() readonly id: number;
    @Field(String) @Omit({ except: 'admin' }) readonly role: string;
    // @ts-expect-error the constructor fills it
    @Field(t.int) @Optional() readonly size: number;
    @Rest() readonly rest: Record<string, unknown>;
    constructor(id = 0, role = 'guest', size = 10, rest = {}) {
      [this.id, this.role, this.size, this.rest] = [id, role, size, rest];
      Object.freeze(this);
    }
  }
  const data = { id: 5, role: 'root', other: 1 };
  assert.deepEqual(serializer.fromJSON(Account, data), new Account(0, 'guest', 10, { other: 1 }));
  assert.equal(serializer.fromJSON(Account, data, { profile: 'admin' }).role, 'root');
});

test('a subclass inherits the list and runs its own constructor, or has a list of its own', () => {
  @Serializable({ tag: 'kind', construct: ['amount'] })
  abstract class Entry {
    @Field(Money) readonly amount: Money;
    constructor(amount: Money) {
      this.amount = amount;
    }
  }
  @Subtype('fee')
  class Fee extends Entry {
    constructor(amount: Money) {
      super(amount);
      if (amount.cents > 100) throw new Error('too dear');
    }
  }
  @Subtype('tip')
  @Serializable({ construct: ['to', 'amount'] })
  class Tip extends Entry {
    @Field(String) readonly to: string;
    constructor(to: string, amount: Money) {
      super(amount);
      this.to = to;
      Object.freeze(this);
    }
  }
  const amount = { currency: 'EUR', cents: 5 };
  const data = [
    { kind: 'fee', amount },
    { kind: 'tip', amount, to: 'Bo' },
  ];
  assert.deepEqual(
    serializer.fromJSON([Entry], data).map((each) => each.constructor),
    [Fee, Tip],
  );
  assert.deepEqual(rewritten([Entry], data), data);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON([Entry], [{ kind: 'fee', amount: { ...amount, cents: 101 } }])),
    ['custom at 0'],
  );
});

test('patch gives the field a new instance, and leaves the old one as it was', () => {
  const total = Money.of(5);
  const invoice = serializer.patch(make(Invoice, { total }), { total: { cents: 6 } });
  assert.deepEqual([invoice.total.cents, invoice.total.currency, total.cents], [6, 'EUR', 5]);

  const kept = invoice.total;
  assert.deepEqual(
    readFaults(() => serializer.patch(invoice, { title: 'x', total: { cents: -1 } })),
    ['custom at total'],
  );
  assert.deepEqual(
    readFaults(() => serializer.patch(invoice, { title: 1, total: { cents: 7 } })),
    ['type at title'],
  );
  assert.ok(invoice.total === kept && invoice.title === '');
  assert.deepEqual(
    readFaults(() => serializer.patch(new Invoice(), { total: { cents: 7 } })),
    ['required at total.currency'],
  );
});

test('the new instance keeps what no patch can set, but not what its constructor works out', () => {
  const lead = Object.assign(new Member(1, 'Ada'), { nick: 'a', hash: 'h', loadedAt: 7 });
  const team = serializer.patch(make(Team, { lead }), { lead: { full_name: 'Bo' } });
  assert.deepEqual(setOn(team.lead), { name: 'Bo', nick: 'a', hash: 'h', initial: 'B', loadedAt: 7 });
  assert.deepEqual([team.lead.id, lead.name], [1, 'Ada']);
});

test('the new instance keeps a hidden value that lies behind an accessor', () => {
  @Serializable({ construct: ['name'] })
  class Key {
    #secret = '';
    @Field(String) name: string;
    constructor(name: string) {
      this.name = name;
    }
    @Omit() get secret(): string {
      return this.#secret;
    }
    set secret(value: string) {
      this.#secret = value;
    }
  }
  class Ring {
    @Field(Key) key = Object.assign(new Key('a'), { secret: 's' });
  }
  const { key } = serializer.patch(new Ring(), { key: { name: 'b' } });
  assert.deepEqual([key.name, key.secret], ['b', 's']);
});

test('patch does not reach into what the old instance holds', () => {
  class Address {
    @Field(String) city = 'Oslo';
  }
  @Serializable({ construct: ['address'] })
  class Label {
    @Field(Address) readonly address: Address;
    constructor(address: Address) {
      this.address = address;
      Object.freeze(this);
    }
  }
  class Parcel {
    @Field(Label) label!: Label;
  }
  const label = new Label(new Address());
  const parcel = serializer.patch(make(Parcel, { label }), { label: { address: { city: 'Rome' } } });
  assert.deepEqual([parcel.label.address.city, label.address.city], ['Rome', 'Oslo']);
});

test('the instance that patch is given changes in place, as far as it can', () => {
  const member = new Member(1, 'Ada');
  assert.equal(serializer.patch(member, { id: 1, full_name: 'Bo', nick: 'b' }), member);
  assert.deepEqual([member.name, member.nick], ['Bo', 'b']);
  assert.deepEqual(
    readFaults(() => serializer.patch(member, { id: 2, full_name: 'Cy' })),
    ['type at id'],
  );
  assert.equal(member.name, 'Bo');
  assert.match(
    mistake(() => serializer.patch(Money.of(1), { cents: 2 })),
    /Money.*frozen.*patch the object that holds it/,
  );
});

test('such a class can be embedded, generic and stored', () => {
  class Product {
    @Embedded(Money, { prefix: 'price_' }) price!: Money;
    @Embedded(Money, { prefix: 'sale_' }) @Optional() sale?: Money;
  }
  const data = { price_currency: 'EUR', price_cents: 5 };
  const product = serializer.fromJSON(Product, data);
  const { price } = product;
  assert.deepEqual(serializer.toJSON(product), data);
  serializer.patch(product, { price_cents: 6 });
  assert.deepEqual([product.price.cents, price.cents], [6, 5]);

  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'postgres' }) } });
  const row = api.toRecord(product, { profile: 'db' });
  assert.deepEqual(row, { price_currency: 'EUR', price_cents: 6 });
  assert.equal(api.fromRecord(Product, row, { profile: 'db' }).price.cents, 6);

  @Serializable({ construct: ['item'] })
  class Box<Item> {
    @Field() readonly item: Item;
    constructor(item: Item) {
      this.item = item;
    }
  }
  const box = serializer.fromJSON(t.generic<Box<Money>>(Box, { item: Money }), {
    item: { cents: 1, currency: 'EUR' },
  });
  assert.equal(box.item.cents, 1);
});

test('a copy of its fields is an ordinary class, which reads the listed getters', () => {
  class Draft {}
  copyFields(Draft, Money);
  assert.deepEqual(setOn(serializer.fromJSON(Draft, { cents: -1, currency: 'EUR' })), {
    cents: -1,
    currency: 'EUR',
  });
});

test('a wrong list is a DefinitionError with its remedy', () => {
  // @ts-expect-error no such property
  @Serializable({ construct: ['cent'] })
  class Typo {
    @Field(Number) cents = 0;
  }
  assert.match(
    mistake(() => serializer.for(Typo)),
    /Typo.cent: `construct` lists it, but it is no field/,
  );

  @Serializable({ construct: ['a'] })
  class Frozen {
    @Field(Number) a: number;
    @Field(Number) b = 0;
    constructor(a: number) {
      this.a = a;
      Object.freeze(this);
    }
  }
  assert.match(
    mistake(() => serializer.fromJSON(Frozen, { a: 1, b: 2 })),
    /Frozen.b: the instance is frozen.*construct/,
  );

  function declare(options) {
    @Serializable(options)
    class Wrong {}
    return mistake(() => serializer.for(Wrong));
  }
  assert.match(declare({ construct: [], create: () => ({}) }), /both `create` and `construct`; keep one/);
  assert.match(declare({ construct: 'cents' }), /construct.*(array|list)/);
});

test('a field that the constructor does not take keeps its initial value, and is required without one', () => {
  @Serializable({ construct: ['id'] })
  class Ticket {
    @Field(Number) readonly id: number;
    @Field([String]) tags = ['new'];
    @Nullable(String) note: string | null = 'none';
    @Nullable(String) owner!: string | null;
    @Field(String) title!: string;
    constructor(id: number) {
      this.id = id;
    }
  }
  const read = serializer.fromJSON(Ticket, { id: 1, title: 'a' });
  assert.deepEqual(setOn(read), { id: 1, tags: ['new'], note: 'none', owner: null, title: 'a' });
  assert.deepEqual(
    readFaults(() => serializer.fromJSON([Ticket], [{ id: 1 }])),
    ['required at 0.title'],
  );
});

test("a constructor's refusal is an issue that keeps the cause", () => {
  @Serializable({ create: ({ lo, hi }: any) => new Span(lo, hi) })
  class Span {
    @Field(Number) lo: number;
    @Field(Number) hi: number;
    constructor(lo: number, hi: number) {
      if (lo > hi) throw new RangeError('lo is above hi');
      this.lo = lo;
      this.hi = hi;
    }
  }
  const error = decodeError(() => serializer.parse([Span], '[{"lo":1,"hi":2},{"lo":5,"hi":2}]'));
  assert.deepEqual(faultsOf(error), ['custom at 1']);
  assert.ok(error.issues[0].cause instanceof RangeError);
});

test('a constructor that freezes its instance is a mistake with a remedy', () => {
  class Point {
    @Field(Number) x = 0;
    constructor() {
      Object.freeze(this);
    }
  }
  assert.match(
    mistake(() => serializer.fromJSON(Point, { x: 1 })),
    /Point cannot be read: its constructor freezes.*construct/,
  );
  assert.equal(serializer.stringify(new Point()), '{"x":0}');
});
