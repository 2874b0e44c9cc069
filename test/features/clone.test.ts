import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DateTime } from 'luxon';
import { autorun, isObservable, makeAutoObservable, runInAction } from 'mobx';
import { Convert, Field, Omit, ReadOnly, Serializable, serializer, t, WriteOnly } from 'tagwire';
import { mistake, writeFaults } from '../support/issues';
import { frozen, make } from '../support/values';

class Address {
  city = 'Oslo';
}
class User {
  @Field(String) @ReadOnly() id = 'a';
  @Field(String) @WriteOnly() password = 'pw';
  @Omit() address = new Address();
  @Convert({ encode: () => 'encoded', decode: () => 'decoded' }) note = 'plain';
  friends: User[] = [];
}

test('every field is copied, hidden ones too, as instances of the same classes', () => {
  const user = Object.assign(new User(), { id: 'b', password: 'x', extra: { list: [1] } });
  const copy = serializer.clone(user);
  assert.deepEqual(copy, user);
  assert.ok(copy !== user && copy.address !== user.address && copy.extra.list !== user.extra.list);
  for (const value of [1, 'a', null, undefined]) assert.equal(serializer.clone(value), value);
});

test('shared objects and cycles are kept, however long the way', () => {
  const [ada, bo] = [new User(), new User()];
  [ada.friends, bo.friends, bo.address] = [[bo, bo], [ada], ada.address];
  const copy = serializer.clone(ada);
  assert.ok(copy.friends[0] === copy.friends[1] && copy.friends[0] !== bo);
  assert.ok(copy.friends[0].friends[0] === copy && copy.friends[0].address === copy.address);

  let chain: any = {};
  for (let length = 0; length < 20_000; length++) chain = { chain };
  assert.notEqual(serializer.clone(chain).chain.chain, chain.chain.chain);
});

test("the platform's objects are copied, and what cannot change or be seen into is shared", () => {
  const key = {};
  const copied = {
    date: new Date(5),
    map: new Map([[key, new Set([key])]]),
    subclass: Object.assign(new (class Table extends Map {})(), { label: 'a' }),
    bytes: new Uint8Array([1]),
    buffer: Buffer.from('ab'),
    floats: new Float64Array([0.5]),
    url: new URL('https://example.com/a'),
    pattern: /a/g,
    bare: Object.assign(Object.create(null), { a: 1 }),
    hostile: JSON.parse('{"__proto__":{"a":1},"constructor":1}'),
  };
  const copy = serializer.clone(copied);
  assert.deepEqual(copy, copied);
  for (const name of Object.keys(copied)) assert.notEqual(copy[name], copied[name]);
  copy.buffer[0] = 0;
  assert.equal(copied.buffer.toString(), 'ab');
  const [[copiedKey, set]] = copy.map;
  assert.ok(copiedKey !== key && set.has(copiedKey));

  for (const shared of [DateTime.now(), Promise.resolve(), new WeakMap(), () => 1])
    assert.equal(serializer.clone([shared])[0], shared);
});

test("a plain object's getter answers for the copy", () => {
  const copy = serializer.clone({
    items: [1],
    get all() {
      return this.items;
    },
  });
  assert.equal(copy.all, copy.items);
});

test('a copy of frozen data can be changed', () => {
  const copy = serializer.clone(frozen({ list: [1], user: new User() }));
  copy.list.push(2);
  copy.user.address.city = 'Rome';
  assert.deepEqual([copy.list, copy.user.address.city], [[1, 2], 'Rome']);
});

test("an undecorated class's constructor is not run, and one that shows #private state is shared", () => {
  let runs = 0;
  class Foreign {
    state = [++runs];
  }
  class Connection {
    #open = true;
    name = 'c';
    get isOpen() {
      return this.#open;
    }
  }
  const value = { foreign: new Foreign(), connection: new (class extends Connection {})() };
  const copy = serializer.clone(value);
  assert.deepEqual([copy.foreign, runs, copy.connection.isOpen], [value.foreign, 1, true]);
  assert.notEqual(copy.foreign.state, value.foreign.state);
});

@Serializable({ construct: ['cents', 'tags'] })
class Price {
  #cents: number;
  @Field([String]) readonly tags: readonly string[];
  constructor(cents: number, tags: readonly string[]) {
    this.#cents = cents;
    this.tags = Object.freeze([...tags]);
  }
  @Field(t.int) get cents(): number {
    return this.#cents;
  }
  @Field(String) get label(): string {
    return `${this.#cents}c`;
  }
}

test('#private state is copied through the constructor, create or a setter', () => {
  const price = serializer.clone(new Price(5, ['a']));
  assert.deepEqual([price.label, price.tags, Object.isFrozen(price.tags)], ['5c', ['a'], true]);

  @Serializable<Made>({ create: ({ size }) => Object.freeze(new Made(size)) as Made })
  class Made {
    #size: number;
    constructor(size: number) {
      this.#size = size;
    }
    @Field(Number) get size(): number {
      return this.#size;
    }
  }
  assert.equal(serializer.clone(new Made(3)).size, 3);

  class Basket {
    #items: Address[] = [];
    @Omit() get items(): Address[] {
      return this.#items;
    }
    set items(items: Address[]) {
      this.#items = items;
    }
    count = () => this.#items.length;
  }
  const basket = make(Basket, { items: [new Address()] });
  const copy = serializer.clone(basket);
  basket.items.pop();
  assert.deepEqual([copy.items, copy.count()], [[new Address()], 1]);
});

test('a setter that changes its value is not run a second time', () => {
  class Login {
    _password = '';
    @Field(String) get password(): string {
      return this._password;
    }
    set password(text: string) {
      this._password = `hash of ${text}`;
    }
  }
  assert.equal(serializer.clone(make(Login, { password: 'pw' })).password, 'hash of pw');
});

test('a field that no constructor or setter can reach is a DefinitionError, not a loss', () => {
  class Cart {
    #items: string[] = [];
    add(item: string) {
      this.#items.push(item);
      return this;
    }
    @Field([String]) get items(): string[] {
      return [...this.#items];
    }
  }
  assert.match(
    mistake(() => serializer.clone(new Cart().add('tea'))),
    /Cart.items: .*construct.*setter/,
  );

  let serial = 0;
  @Serializable({ construct: [] })
  class Ticket {
    @Field(t.int) @ReadOnly() readonly id = ++serial;
    constructor() {
      Object.freeze(this);
    }
  }
  assert.match(
    mistake(() => serializer.clone(new Ticket())),
    /Ticket.id: /,
  );

  class Guarded {
    #code: string;
    constructor(code: string) {
      this.#code = code.trim();
    }
    @Field(String) get code(): string {
      return this.#code;
    }
  }
  assert.match(
    mistake(() => serializer.clone(new Guarded('a'))),
    /Guarded.*construct/,
  );
});

test('a cycle may lead through a constructor, unless it has only constructors on it', () => {
  @Serializable({ construct: ['owner'] })
  class Pet {
    @Field(t.json) owner: any;
    constructor(owner: any) {
      this.owner = owner;
    }
  }
  const owner = { pets: [] as Pet[] };
  owner.pets.push(new Pet(owner));
  const [fromOwner, fromPet] = [serializer.clone(owner), serializer.clone(owner.pets[0])];
  assert.ok(
    fromOwner.pets[0].owner === fromOwner && fromPet.owner.pets[0] === fromPet && fromPet.owner !== owner,
  );

  const pet = new Pet(undefined);
  pet.owner = new Pet(pet);
  assert.deepEqual(
    writeFaults(() => serializer.clone(pet)),
    ['cycle'],
  );
});

test("what a class's source says makes no difference", () => {
  class Notes {
    lines = ['a'];
    hint() {
      // Not this.#lines
      return 'classPrivateField';
    }
  }
  const notes = new Notes();
  const copy = serializer.clone(notes);
  assert.deepEqual(copy, notes);
  assert.notEqual(copy.lines, notes.lines);
});

test('a value that shows its #private state only as text is shared', () => {
  class Id {
    #digits = '12';
    kind = 'id';
    toJSON() {
      return this.#digits;
    }
  }
  const id = new Id();
  assert.equal(serializer.clone([id])[0], id);
});

test('what a setter alone was given is copied if properties hold it, and else refused', () => {
  class Open {
    @Omit() hash = '';
    @Field(String) set password(text: string) {
      this.hash = `hash of ${text}`;
    }
  }
  assert.equal(serializer.clone(make(Open, { password: 'pw' })).hash, 'hash of pw');

  const hashes = new WeakMap<object, string>();
  class Private {
    #hash = '';
    @Field(String) set password(text: string) {
      this.#hash = `hash of ${text}`;
    }
    matches = (text: string) => this.#hash === `hash of ${text}`;
  }
  class Mapped {
    @Field(String) set password(text: string) {
      hashes.set(this, text);
    }
  }
  @Serializable({ construct: ['password'] })
  class Taken {
    #hash: string;
    @WriteOnly() @Field(String) password!: string;
    constructor(password: string) {
      this.#hash = `hash of ${password}`;
    }
    matches = (text: string) => this.#hash === `hash of ${text}`;
  }
  for (const type of [Private, Mapped, Taken])
    assert.match(
      mistake(() => serializer.clone(serializer.fromJSON(type, { password: 'pw' }))),
      /\.password: a new instance would lose this value; give it a getter/,
    );
});

test('an undecorated getter shows #private state too, down to its items', () => {
  class Cart {
    #items = ['tea'];
    @Field(String) owner = 'Ada';
    get items() {
      return this.#items;
    }
  }
  const cart = new Cart();
  assert.deepEqual(serializer.clone(cart).items, ['tea']);
  cart.items[0] = 'rum';
  assert.match(
    mistake(() => serializer.clone(cart)),
    /Cart.items: /,
  );
});

test('a property that was deleted stays absent', () => {
  class Session {
    @Field(String) user = 'ada';
    @Omit() token?: string = 'initial';
  }
  const session = new Session();
  delete session.token;
  assert.deepEqual(Object.keys(serializer.clone(session)), ['user']);
});

test('a setter that copies its value gets the whole of it', () => {
  class Basket {
    #items: string[] = [];
    @Field([String]) get items(): string[] {
      return this.#items;
    }
    set items(items: string[]) {
      this.#items = [...items];
    }
  }
  assert.deepEqual(serializer.clone(make(Basket, { items: ['tea'] })).items, ['tea']);
});

test('the copy of a MobX instance is observable, and apart from the original', () => {
  class Store {
    @Field(String) name = '';
    @Field(t.json) rows: any = [];
    @Field(t.map(String, Number)) counts = new Map<string, number>();
    constructor() {
      makeAutoObservable(this);
    }
    get title() {
      return this.name.toUpperCase();
    }
  }
  const data = { name: 'a', rows: [{ tags: ['x'] }], counts: { a: 1 } };
  const store = serializer.fromJSON(Store, data);
  const copy = serializer.clone(store);
  assert.deepEqual([serializer.toJSON(copy), isObservable(copy.rows[0].tags)], [data, true]);

  const titles: string[] = [];
  const stop = autorun(() => titles.push(copy.title));
  runInAction(() => {
    copy.name = 'b';
    copy.rows[0].tags.push('y');
    copy.counts.set('b', 2);
  });
  stop();
  assert.deepEqual([titles, serializer.toJSON(store)], [['A', 'B'], data]);
});
