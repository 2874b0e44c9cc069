import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  DateFormat,
  Embedded,
  Field,
  goLayout,
  JsonName,
  Nullable,
  Omit,
  Optional,
  ReadOnly,
  Serializable,
  Serializer,
  serializer,
  WriteOnly,
} from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { encodeError, mistake, readFaults } from '../../support/issues';
import { holder, make, rewritten } from '../../support/values';

class Address {
  @Field(String) city!: string;
  @JsonName('zip_code', { aliases: ['zip'] }) @Nullable(String) zip!: string | null;
}

test('fields are flattened in place, to any depth, with their prefixes', () => {
  class Contact {
    @Embedded(Address, { prefix: 'home_' }) home!: Address;
    @Embedded(Address, { prefix: 'work_' }) work!: Address;
  }
  class Person {
    @Field(Number) id!: number;
    @Embedded(Contact, { prefix: 'c_' }) contact!: Contact;
    @Field(String) name!: string;
  }
  const text =
    '{"id":1,"c_home_city":"A","c_home_zip_code":"1","c_work_city":"B","c_work_zip_code":null,"name":"n"}';
  const person = serializer.parse(Person, text, { unknownKeys: 'reject' });
  assert.ok(person.contact instanceof Contact);
  assert.deepEqual(person.contact.work, make(Address, { city: 'B', zip: null }));
  assert.equal(serializer.stringify(person), text);
  assert.equal(serializer.parse(Person, text.replace('home_zip_code', 'home_zip')).contact.home.zip, '1');
});

test('faults are at the flat keys, and the property name is no key', () => {
  const Holder = holder(Embedded(Address, { prefix: 'a_' }));
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Holder, { a_zip_code: 1, x: {} }, { unknownKeys: 'reject' })),
    ['required at a_city', 'type at a_zip_code', 'unknown_key at x'],
  );
});

test('the shallowest field wins, and the loser is neither written, read nor required', () => {
  class Person {
    @Embedded(Address) address!: Address;
    @Field(String) city = '';
  }
  const person = serializer.fromJSON(Person, { city: 'outer' });
  assert.deepEqual([person.city, person.address.city], ['outer', undefined]);
  person.address.city = 'inner';
  assert.deepEqual(serializer.toJSON(person), { zip_code: null, city: 'outer' });
});

test('at equal depth a named field beats the others', () => {
  class Named {
    @JsonName('city') town = 'named';
  }
  class Person {
    @Embedded(Address) address = make(Address, { city: 'plain' });
    @Embedded(Named) named = new Named();
  }
  assert.equal(serializer.toJSON(new Person()).city, 'named');
});

test('a tie is an error that names the key and both paths', () => {
  class Person {
    @Embedded(Address) home!: Address;
    @Embedded(Address) work!: Address;
  }
  const message = mistake(() => serializer.for(Person));
  for (const part of ['"city"', 'home.city', 'work.city', '"zip_code"', 'home.zip', 'work.zip'])
    assert.ok(message.includes(part), message);
});

test('an embedded toJSON never takes over its parent', () => {
  class Stamp {
    at = 1;
    toJSON() {
      return 'stamp';
    }
  }
  assert.deepEqual(
    serializer.toJSON(make(holder(Embedded(Stamp)), { x: new Stamp(), id: 2 }), { fields: 'all' }),
    {
      at: 1,
      id: 2,
    },
  );
});

test('a nullable or optional object writes no keys when missing, and is built only if a key holds a value', () => {
  for (const [decorator, missing] of [
    [Nullable(), null],
    [Optional(), undefined],
  ] as any) {
    const Holder = holder(Embedded(Address), decorator);
    assert.deepEqual(serializer.toJSON(make(Holder, { x: missing })), {});
    for (const data of [{}, { city: null, zip_code: null }])
      assert.equal(serializer.fromJSON(Holder, data).x, missing);
    assert.deepEqual(serializer.fromJSON(Holder, { city: '' }).x, make(Address, { city: '', zip: null }));
    assert.deepEqual(
      readFaults(() => serializer.fromJSON(Holder, { zip: '1' })),
      ['required at city'],
    );
  }
});

test('an embedded value that is no object is an EncodeError', () => {
  for (const x of [null, 'text', 5])
    encodeError(() => serializer.toJSON(make(holder(Embedded(Address)), { x })));
});

test('@Omit, @ReadOnly and @WriteOnly cover all of an embedded object', () => {
  const x = make(Address, { city: 'A' });
  for (const [decorator, written, read] of [
    [Omit(), false, false],
    [ReadOnly(), true, false],
    [WriteOnly(), false, true],
  ] as any) {
    const Holder = holder(Embedded(Address), decorator);
    assert.equal('city' in serializer.toJSON(make<object>(Holder, { x })), written);
    assert.equal(serializer.fromJSON(Holder, { city: 'B' }).x?.city === 'B', read);
  }
});

test('a subclass or a plain row in an embedded field leaks nothing', () => {
  class Hidden extends Address {
    @Omit() override city = 'secret';
    @Field() extra = 1;
  }
  const write = (x) =>
    serializer.toJSON(make(holder(Embedded(Address), Field({ subclasses: 'cut' })), { x }));
  assert.deepEqual(write(new Hidden()), { zip_code: null });
  assert.deepEqual(write({ city: 'A', hash: 'h' }), { city: 'A', zip_code: null });
});

test('an embedded object keeps its initial values, and its create and afterRead run', () => {
  @Serializable<Page>({
    afterRead(page) {
      if (page.size > 50) throw new Error('too large');
    },
  })
  class Page {
    @Field(Number) size = 10;
    @Field(Number) index = 0;
  }
  @Serializable({ create: ({ cents }: any) => new Price(cents) })
  class Price {
    @Field(Number) cents: number;
    constructor(cents: number) {
      this.cents = cents.valueOf();
    }
  }
  class Search {
    @Embedded(Page) page = make(Page, { size: 20 });
    @Embedded(Price) price!: Price;
  }
  const search = serializer.fromJSON(Search, { cents: 5 });
  assert.deepEqual([search.page, search.price], [make(Page, { size: 20 }), new Price(5)]);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Search, { cents: 5, size: 99 })),
    ['custom'],
  );
});

test('partial reaches an embedded class', () => {
  const Holder = holder(Embedded(Address));
  for (const data of [{}, { zip_code: '1' }, { zip_code: null }])
    assert.deepEqual(rewritten(Holder, data, { partial: true }), data);
});

test('a class that embeds itself is an error, directly or through another', () => {
  const Self = holder(
    Embedded(() => Self),
    Optional(),
  );
  const Ping = holder(Embedded(() => Pong));
  const Pong = holder(Embedded(() => Ping, { prefix: 'p_' }));
  for (const type of [Self, Ping])
    assert.match(
      mistake(() => serializer.for(type)),
      /embeds itself/,
    );
});

test('a class can be embedded in one profile and nested in another', () => {
  const Holder = holder(Field(Address), Embedded({ profile: 'flat' }));
  const wire = { city: 'A', zip_code: null };
  assert.deepEqual(rewritten(Holder, wire, { profile: 'flat' }), wire);
  assert.deepEqual(rewritten(Holder, { x: wire }), { x: wire });
});

test('a field that another shadows is not lost from a row, and a row that has one key for both still opens', () => {
  class Shop {
    @Field(String) city = 'Oslo';
    @Embedded(Address) address = make(Address, { city: 'Bergen' });
  }
  const api = new Serializer({ profiles: { table: sqlProfile({ dialect: 'postgres' }) } });
  assert.equal(api.toJSON(new Shop()).city, 'Oslo');
  assert.throws(
    () => api.toRecord(new Shop(), { profile: 'table' }),
    /Shop\.city and Shop\.address\.city tie for the key "city"/,
  );
  assert.equal(api.fromRecord(Shop, { city: 'Bodø' }, { profile: 'table' }).city, 'Bodø');
});

test('scenario: embedded timestamps, whatever their toJSON', () => {
  const layout = goLayout('Monday Jan _2 15:04:05 2006');
  class Timestamps {
    @JsonName('created_at') @DateFormat(layout) created = new Date('2014-05-05T10:00:00Z');
    toJSON() {
      return 'taken over';
    }
  }
  class Company {
    @Field() id = 1;
    @Field() name = 'Acme';
    @Embedded() stamps = new Timestamps();
  }
  assert.equal(
    serializer.stringify(new Company()),
    '{"id":1,"name":"Acme","created_at":"Monday May  5 10:00:00 2014"}',
  );
});
