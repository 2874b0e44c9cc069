import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Embedded,
  Field,
  JsonName,
  Nullable,
  Omit,
  Optional,
  ReadOnly,
  Rest,
  Serializable,
  serializer,
  TagwireError,
  Trim,
  t,
} from 'tagwire';
import { decodeError, readFaults } from '../support/issues';
import { frozen, holder, make } from '../support/values';

class Address {
  @Field(String) city = 'A';
  @Field(String) street!: string;
}
class Profile {
  @JsonName('full_name', { aliases: ['name'] }) @Trim() name = 'Kit';
  @Field(Number) age = 30;
  @Nullable(String) bio: string | null = 'b';
  @Optional() @Field(String) nick?: string = 'k';
  @Field(Address) home = make(Address, { street: 'S' });
  @Nullable(Address) work: Address | null = null;
  @Field([Address]) past = [make(Address, { street: 'P' })];
  @Field(t.record(Number)) scores: Record<string, number> = { a: 1, b: 2 };
  @Field(t.map(Number, String)) notes = new Map([
    [1, 'a'],
    [2, 'b'],
  ]);
  @ReadOnly() id = 1;
  @Omit({ except: 'admin' }) role = 'user';
}

test('the cases of RFC 7396 hold in free-form data', () => {
  for (const [before, change, after] of [
    [{ a: 'b' }, { a: 'c' }, { a: 'c' }],
    [{ a: 'b' }, { b: 'c' }, { a: 'b', b: 'c' }],
    [{ a: 'b' }, { a: null }, {}],
    [{ a: 'b', b: 'c' }, { a: null }, { b: 'c' }],
    [{ a: ['b'] }, { a: 'c' }, { a: 'c' }],
    [{ a: 'c' }, { a: ['b'] }, { a: ['b'] }],
    [{ a: { b: 'c' } }, { a: { b: 'd', c: null } }, { a: { b: 'd' } }],
    [{ a: [{ b: 'c' }] }, { a: [1] }, { a: [1] }],
    [
      ['a', 'b'],
      ['c', 'd'],
      ['c', 'd'],
    ],
    [{ a: 'b' }, ['c'], ['c']],
    [{ a: 'foo' }, null, null],
    [{ a: 'foo' }, 'bar', 'bar'],
    [{ e: null }, { a: 1 }, { e: null, a: 1 }],
    [[1, 2], { a: 'b', c: null }, { a: 'b' }],
    [{}, { a: { bb: { ccc: null } } }, { a: { bb: {} } }],
  ])
    assert.deepEqual(
      serializer.patch(make(holder(Nullable(t.json)), { x: before }), frozen({ x: change })).x,
      after,
    );
});

test('it touches only the keys given, under the rules of reading, and returns the instance', () => {
  const profile = make(Profile, { age: 31 });
  assert.equal(serializer.patch(profile, { name: ' Sam ', other: 1 }), profile);
  assert.deepEqual(profile, make(Profile, { name: 'Sam', age: 31 }));
});

test('null sets a nullable field, unsets an optional one, deletes an entry, and is otherwise refused', () => {
  const profile = serializer.patch(new Profile(), {
    bio: null,
    nick: null,
    scores: { a: null, c: 3, z: null },
    notes: { 1: null, 3: 'c' },
  });
  assert.deepEqual(
    [profile.bio, profile.nick, profile.scores, profile.notes],
    [
      null,
      undefined,
      { b: 2, c: 3 },
      new Map([
        [2, 'b'],
        [3, 'c'],
      ]),
    ],
  );
  assert.deepEqual(
    readFaults(() => serializer.patch(profile, { age: null, home: null, past: null })),
    ['type at age', 'type at home', 'type at past'],
  );
});

test('nested instances merge in place, and arrays are replaced by whole items', () => {
  const profile = new Profile();
  const { home } = profile;
  serializer.patch(profile, { home: { city: 'B' }, past: [{ street: 'Q' }] });
  assert.equal(profile.home, home);
  assert.deepEqual(
    [home, profile.past],
    [make(Address, { city: 'B', street: 'S' }), [make(Address, { street: 'Q' })]],
  );
  assert.deepEqual(
    readFaults(() => serializer.patch(profile, { past: [{ city: 'B' }] })),
    ['required at past.0.street'],
  );
});

test('an object that is not there yet must be given whole', () => {
  assert.deepEqual(
    readFaults(() => serializer.patch(new Profile(), { work: { city: 'B' } })),
    ['required at work.street'],
  );
  assert.deepEqual(
    serializer.patch(new Profile(), { work: { street: 'W' } }).work,
    make(Address, { street: 'W' }),
  );
});

test('instances in a record merge in place', () => {
  const home = make(Address, { street: 'S' });
  const book = serializer.patch(make(holder(Field(t.record(Address))), { x: { home } }), {
    x: { home: { city: 'B' } },
  });
  assert.equal(book.x.home, home);
  assert.equal(home.city, 'B');
});

test('on any fault, nothing changes', () => {
  const profile = new Profile();
  const change = {
    full_name: 'Sam',
    nick: null,
    home: { city: 'B' },
    scores: { a: null, c: 3 },
    notes: { 1: null, 2: 5 },
    age: 'x',
  };
  assert.deepEqual(
    readFaults(() => serializer.patch(profile, change)),
    ['type at age', 'type at notes.2'],
  );
  assert.deepEqual(profile, new Profile());
  for (const data of [null, [], 'a'])
    assert.deepEqual(
      readFaults(() => serializer.patch(profile, data)),
      ['type'],
    );
});

test('nothing changes when afterRead or a setter refuses the result', () => {
  @Serializable<Span>({
    afterRead(span) {
      if (span.lo > span.hi) throw new Error('lo is above hi');
    },
  })
  class Span {
    @Field(Number) lo = 0;
    @Field(Number) hi = 5;
    _step = 1;
    @Field(Number) get step() {
      return this._step;
    }
    set step(step) {
      if (step < 1) throw new Error('too small');
      this._step = step;
    }
  }
  const span = new Span();
  assert.deepEqual(
    readFaults(() => serializer.patch(span, { lo: 6, step: 2 })),
    ['custom'],
  );
  assert.deepEqual(
    readFaults(() => serializer.patch(span, { lo: 1, step: 0 })),
    ['custom at step'],
  );
  assert.deepEqual(span, new Span());
  assert.equal(serializer.patch(span, { lo: 6, hi: 7 }).lo, 6);
});

test('it cannot set what input may not set', () => {
  for (const value of [2, 'root', null])
    assert.deepEqual(serializer.patch(new Profile(), { id: value, role: value }), new Profile());
  assert.equal(serializer.patch(new Profile(), { role: 'root' }, { profile: 'admin' }).role, 'root');
  assert.deepEqual(
    readFaults(() => serializer.patch(new Profile(), { role: 'root' }, { unknownKeys: 'reject' })),
    ['unknown_key at role'],
  );
  serializer.patch(new Profile(), JSON.parse('{"__proto__":{"admin":1},"scores":{"__proto__":1}}'));
  assert.equal('admin' in new Profile(), false);
});

test('it cannot set what the class of a nested value hides', () => {
  class Fixed extends Address {
    @Omit() override city = 'F';
  }
  assert.equal(
    serializer.patch(make(Profile, { home: new Fixed() }), { home: { city: 'B' } }).home.city,
    'F',
  );
});

test('a union merges while its tag stays, and is replaced when it changes', () => {
  class Box {
    @Field(Number) number!: number;
  }
  const address = make(Address, { street: 'S' });
  const order = make(holder(Field(t.union('type', { address: Address, box: Box }))), { x: address });
  serializer.patch(order, { x: { city: 'B' } });
  serializer.patch(order, { x: { type: 'address', street: 'T' } });
  assert.equal(order.x, address);
  assert.deepEqual(address, make(Address, { city: 'B', street: 'T' }));
  assert.deepEqual(
    readFaults(() => serializer.patch(order, { x: { type: 'box' } })),
    ['required at x.number'],
  );
  assert.deepEqual(serializer.patch(order, { x: { type: 'box', number: 1 } }).x, make(Box, { number: 1 }));
});

test('embedded fields and @Rest are patched by their flat keys', () => {
  class Shop {
    @Embedded(Address) main = make(Address, { street: 'S' });
    @Nullable() @Embedded(Address, { prefix: 'alt_' }) alt: Address | null = null;
    @Rest() extra = { a: 1, b: { c: 1 } };
  }
  assert.deepEqual(
    serializer.toJSON(serializer.patch(new Shop(), { city: 'B', alt_street: 'T', a: null, b: { d: 2 } })),
    { city: 'B', street: 'S', alt_city: 'A', alt_street: 'T', b: { c: 1, d: 2 } },
  );
  assert.deepEqual(
    readFaults(() => serializer.patch(new Shop(), { alt_city: 'B' })),
    ['required at alt_street'],
  );
});

test('a plain object is patched under a given type', () => {
  assert.deepEqual(serializer.patch({ name: 'Kit' }, { full_name: 'Sam' }, { type: Profile }), {
    name: 'Sam',
  });
});

test('a frozen instance is an error, not a silent loss', () => {
  decodeError(() => serializer.patch(Object.freeze(new Profile()), { age: 1 }));
});

test('a frozen nested instance is made anew, and keeps what input may not set', () => {
  @Serializable({ create: (fields) => Object.freeze(make(Card, fields)) })
  class Card {
    @Field(Number) limit = 0;
    @ReadOnly() id = 0;
    @Omit() pin = '';
  }
  const wallet = make(holder(Field(Card)), { x: Object.freeze(make(Card, { id: 7, pin: '1234' })) });
  assert.deepEqual(
    serializer.patch(wallet, { x: { limit: 2 } }).x,
    make(Card, { limit: 2, id: 7, pin: '1234' }),
  );
});

test('a target that cannot be patched is refused', () => {
  for (const target of [null, { a: 1 }] as any)
    assert.throws(() => serializer.patch(target, { a: 2 }), TagwireError);
});
