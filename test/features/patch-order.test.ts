// A patch reads everything before it sets anything, and changes nothing that others may hold.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Convert,
  Field,
  Omit,
  type Plugin,
  RawJson,
  Serializable,
  Serializer,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { readFaults } from '../support/issues';
import { make } from '../support/values';

class Login {
  #hash = 'hash of old';
  @Omit() calls = 0;
  @WriteOnly() @Field(String) set password(text: string) {
    this.#hash = `hash of ${text}`;
  }
  @Field(String) get nick(): string {
    return 'ada';
  }
  set nick(_: string) {
    Login.nicksSet++;
  }
  static nicksSet = 0;
  hash() {
    return this.#hash;
  }
}

class User {
  @Field(Login) login = new Login();
  @Field(t.int) age = 30;
}

const adults: Plugin = {
  name: 'adults',
  check: () => (instance: any) =>
    instance.age < 18 ? [{ property: 'age', constraint: 'min', message: 'too young' }] : [],
};

test('no setter runs when a later value cannot be read', () => {
  const user = new User();
  const patch = { login: { password: 'new', nick: 'bo' }, age: 'x' };
  assert.deepEqual(
    readFaults(() => serializer.patch(user, patch)),
    ['type at age'],
  );
  assert.deepEqual([user.login.hash(), Login.nicksSet], ['hash of old', 0]);
});

test("a secret's setter runs only when every rule has passed", () => {
  const api = new Serializer({ plugins: [adults] });
  const user = new User();
  assert.deepEqual(
    readFaults(() => api.patch(user, { login: { password: 'new' }, age: 3 })),
    ['validation at age'],
  );
  assert.deepEqual([user.login.hash(), user.age], ['hash of old', 30]);
  api.patch(user, { login: { password: 'new' }, age: 31 });
  assert.deepEqual([user.login.hash(), user.age, user.login.password], ['hash of new', 31, undefined]);
});

test('a nested instance that its class creates is replaced, with what no patch can set', () => {
  @Serializable<Money>({ create: ({ cents }) => new Money(cents) })
  class Money {
    static ZERO = new Money(0);
    @Field(t.int) cents: number;
    @Omit() ledger = 'none';
    constructor(cents: number) {
      this.cents = cents;
    }
  }
  class Cart {
    @Field(Money) discount = Money.ZERO;
    @Field(Money) total = make<Money>(Money as any, { cents: 9, ledger: 'main' });
  }
  const cart = new Cart();
  const { total } = cart;
  serializer.patch(cart, { discount: { cents: 5 }, total: { cents: 4 } });
  assert.deepEqual([cart.discount.cents, Money.ZERO.cents, total.cents], [5, 0, 9]);
  assert.deepEqual({ ...cart.total }, { cents: 4, ledger: 'main' });
});

test('an initial value that all instances share is not changed', () => {
  class Limits {
    @Field(Number) daily = 1;
    @Field(Number) weekly = 5;
  }
  const DEFAULTS = new Limits();
  class Plan {
    @Field(Limits) limits = DEFAULTS;
  }
  const plan = serializer.patch(new Plan(), { limits: { daily: 2 } });
  assert.deepEqual([plan.limits, DEFAULTS], [make(Limits, { daily: 2 }), new Limits()]);
});

test('a conversion gets its owner in a patch too', () => {
  const scale = (record, factor) =>
    Object.fromEntries(Object.entries<number>(record).map(([key, n]) => [key, n * factor]));
  class Stock {
    @Omit() unit = 10;
    @Field(t.record(Number))
    @Convert<any, Stock>({
      encode: (counts, { owner }) => scale(counts, owner.unit),
      decode: (counts) => scale(counts, 0.1),
    })
    counts: Record<string, number> = { a: 1 };
  }
  assert.deepEqual(serializer.patch(new Stock(), { counts: { b: 20 } }).counts, { a: 1, b: 2 });
});

test('a patch that comes as raw text keeps every digit', () => {
  class Invoice {
    @Field(t.decimal()) total = '1';
    @Field(t.int64) id = 1n;
  }
  const patch = new RawJson('{"total":0.12345678901234567890,"id":9007199254740993}');
  assert.deepEqual(
    { ...serializer.patch(new Invoice(), patch) },
    { total: '0.12345678901234567890', id: 9007199254740993n },
  );
  assert.deepEqual(
    readFaults(() => serializer.patch(new Invoice(), new RawJson('{"id":true}'))),
    ['type at id'],
  );
});
