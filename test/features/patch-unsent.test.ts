// What a patch does not send stays as it was, and a patch that fails changes nothing.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { Field, Omit, Optional, ReadOnly, Serializable, serializer, t, WriteOnly } from 'tagwire';
import { mistake, readFaults } from '../support/issues';
import { holder, make } from '../support/values';

const hash = (text: string) => `hash of ${text}`;

/** Patches an instance that a field holds, and gives what the field then holds. */
function patchNested(instance, data) {
  return serializer.patch(make(holder(Field(instance.constructor)), { x: instance }), { x: data }).x as any;
}

describe("a secret's setter", () => {
  function refuseBad(text: string) {
    if (text === 'bad') throw new Error('refused');
  }
  class Vault {
    #hash = hash('old');
    @Field(String) name = 'a';
    @Omit() pinHash = hash('0');
    @WriteOnly() @Field(String) set password(text: string) {
      refuseBad(text);
      this.#hash = hash(text);
    }
    @WriteOnly() @Field(String) set pin(text: string) {
      refuseBad(text);
      this.pinHash = hash(text);
    }
    state() {
      return [this.name, this.#hash, this.pinHash];
    }
  }
  @Serializable<Checked>({ afterRead: ({ name }) => refuseBad(name) })
  class Checked extends Vault {}
  const before = new Vault().state();

  test('runs after those that can be undone, if it cannot', () => {
    const vault = new Vault();
    for (const [password, pin, fault] of [
      ['new', 'bad', 'custom at pin'],
      ['bad', '1', 'custom at password'],
    ]) {
      assert.deepEqual(
        readFaults(() => serializer.patch(vault, { name: 'b', password, pin })),
        [fault],
      );
      assert.deepEqual(vault.state(), before);
    }
    assert.deepEqual(serializer.patch(vault, { password: 'new', pin: '1' }).state(), [
      'a',
      hash('new'),
      hash('1'),
    ]);
  });

  test('is undone when afterRead throws', () => {
    const vault = new Checked();
    assert.deepEqual(
      readFaults(() => serializer.patch(vault, { name: 'bad', pin: '1' })),
      ['custom'],
    );
    assert.deepEqual(vault.state(), before);
    assert.equal(serializer.patch(vault, { pin: '1' }).pinHash, hash('1'));
  });

  test('is refused if it cannot be undone and something that may throw must follow it', () => {
    const vault = new Checked();
    assert.match(
      mistake(() => serializer.patch(vault, { name: 'bad', password: 'new' })),
      /Checked.password: .*afterRead of Checked.*in a property/,
    );
    const pair = { a: new Vault(), b: new Vault() };
    const data = { a: { password: 'new' }, b: { password: 'new' } };
    assert.match(
      mistake(() => serializer.patch(pair, data, { type: t.record(Vault) })),
      /Vault.password: patch cannot undo/,
    );
    for (const each of [vault, pair.a, pair.b]) assert.deepEqual(each.state(), before);
  });

  test('is refused before it runs, even if a getter shows its #private field', () => {
    @Serializable<Key>({ afterRead: ({ token }) => refuseBad(token) })
    class Key {
      #token = 'old';
      @WriteOnly() @Field(String) get token(): string {
        return this.#token;
      }
      set token(text: string) {
        this.#token = text;
      }
    }
    const key = new Key();
    assert.match(
      mistake(() => serializer.patch(key, { token: 'bad' })),
      /Key.token: patch cannot undo/,
    );
    assert.equal(key.token, 'old');
  });
});

let serial = 0;
class Account {
  @Field(String) name: string;
  @WriteOnly() @Field(String) password: string;
  @ReadOnly() @Field(String) initial: string;
  @ReadOnly() @Field(t.int) id: number;
  constructor(name = '', password = '') {
    [this.name, this.password, this.initial, this.id] = [name, hash(password), name.charAt(0), ++serial];
  }
}
@Serializable({ construct: ['name', 'password'] })
class Constructed extends Account {}
@Serializable<Created>({ create: ({ name, password }) => new Created(name, password) })
class Created extends Account {}

for (const type of [Constructed, Created]) {
  for (const [where, patch] of [
    ['given', (instance, data) => serializer.patch(instance, data)],
    ['nested', patchNested],
  ] as const) {
    test(`${type.name}, ${where}: a hash and an id stay, and what the class works out follows`, () => {
      const account = new type('Ada', 'pw');
      const { id } = account;
      const renamed = patch(account, { name: 'Bo' });
      assert.deepEqual({ ...renamed }, { name: 'Bo', password: hash('pw'), initial: 'B', id });
      assert.deepEqual(
        { ...patch(renamed, { password: 'new' }) },
        { name: 'Bo', password: hash('new'), initial: 'B', id },
      );
    });
  }
}

test('an instance is not replaced by one that lacks its #private state', () => {
  @Serializable({ construct: ['name'] })
  class Login {
    #hash = '';
    @Field(String) name: string;
    constructor(name: string) {
      this.name = name;
    }
    @WriteOnly() @Field(String) set password(text: string) {
      this.#hash = hash(text);
    }
    matches(text: string) {
      return this.#hash === hash(text);
    }
  }
  const login = Object.assign(new Login('a'), { password: 'pw' });
  assert.match(
    mistake(() => patchNested(login, { name: 'b' })),
    /Login.password: a new instance would lose this value/,
  );
  assert.ok(patchNested(login, { name: 'b', password: 'new' }).matches('new'));
  assert.ok(serializer.patch(login, { name: 'c' }).matches('pw'));

  @Serializable({ construct: ['name'] })
  class Counter {
    #count = 0;
    @Field(String) name: string;
    constructor(name: string) {
      this.name = name;
    }
    get count() {
      return this.#count;
    }
    raise() {
      this.#count++;
      return this;
    }
  }
  assert.equal(patchNested(new Counter('a'), { name: 'b' }).name, 'b');
  assert.match(
    mistake(() => patchNested(new Counter('a').raise(), { name: 'b' })),
    /Counter.count: /,
  );
});

test('a frozen instance is not replaced by one whose constructor changes what was not sent', () => {
  @Serializable({ construct: ['name', 'password'] })
  class Sealed extends Account {
    constructor(name: string, password: string) {
      super(name, password);
      Object.freeze(this);
    }
  }
  assert.match(
    mistake(() => patchNested(new Sealed('a', 'pw'), { name: 'b' })),
    /Sealed.password: /,
  );
});

test('a secret that the constructor takes and does not show is refused, not ignored', () => {
  @Serializable({ construct: ['password'] })
  class User {
    @WriteOnly() @Field(String) password!: string;
    @Omit() hash: string;
    constructor(password: string) {
      this.hash = hash(password);
    }
  }
  for (const patch of [(user, data) => serializer.patch(user, data), patchNested])
    assert.match(
      mistake(() => patch(new User('old'), { password: 'new' })),
      /User.password: .*give it a setter/,
    );
});

test('a default that instances share is not changed, wherever in an initial value it lies', () => {
  class Limits {
    @Field(Number) daily = 1;
  }
  class Tier {
    @Field(Limits) limits = new Limits();
  }
  const BASIC = new Tier();
  const TIERS = { basic: BASIC };
  class Plan {
    @Field(t.record(Tier)) fresh: Record<string, Tier> = { basic: BASIC };
    @Field(t.record(Tier)) shared: Record<string, Tier> = TIERS;
    @Field(t.map(String, Tier)) map = new Map([['basic', BASIC]]);
  }
  @Serializable({ construct: [] })
  class BuiltPlan {
    @Field(Limits) limits = LIMITS;
  }
  const LIMITS = new Limits();
  const change = { basic: { limits: { daily: 2 } } };
  const data = { fresh: change, shared: change, map: change };
  assert.deepEqual(serializer.toJSON(serializer.patch(new Plan(), data)), data);
  assert.equal(serializer.patch(new BuiltPlan(), change.basic).limits.daily, 2);
  assert.deepEqual([TIERS, LIMITS], [{ basic: new Tier() }, new Limits()]);
});

test('only the instances on the way to a change are made anew', () => {
  let made = 0;
  class Cell {
    @Optional() @Field(() => Link) link?: object;
    constructor() {
      made++;
    }
  }
  @Serializable({ construct: ['cell'] })
  class Link {
    @Field(Cell) cell: Cell;
    constructor(cell: Cell) {
      this.cell = cell;
    }
  }
  let data = {};
  for (let level = 0; level < 100; level++) data = { link: { cell: data } };
  const chain = serializer.fromJSON(Cell, data);
  serializer.patch(chain, data);
  made = 0;
  serializer.patch(chain, data);
  assert.equal(made, 100);
});
