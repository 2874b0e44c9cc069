// Instances of another class than their type names, and plain rows.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Convert,
  copyFields,
  Embedded,
  Field,
  JsonName,
  JsonString,
  Nullable,
  Omit,
  OmitEmpty,
  Optional,
  ReadOnly,
  Serializable,
  Serializer,
  Subtype,
  serializer,
  t,
} from 'tagwire';
import { bsonProfile } from 'tagwire/bson';
import { sqlProfile } from 'tagwire/sql';
import { read, refusesToRead, refusesToWrite, written } from '../../support/calls';
import { writeFaults } from '../../support/issues';
import { holder, make } from '../../support/values';

class Animal {
  @Field(String) name = 'Rex';
}
class Dog extends Animal {
  @Field(String) breed = 'pug';
}
const dog = new Dog();
const LOSES = /EncodeError.*written as Animal, this Dog would lose breed.*@Subtype.*subclasses: 'cut'/;
const stores = new Serializer({
  profiles: { sql: sqlProfile({ dialect: 'postgres' }), bson: bsonProfile() },
});

const places: [type: any, value: unknown, cut: unknown][] = [
  [Animal, dog, { name: 'Rex' }],
  [[Animal], [new Animal(), dog], [{ name: 'Rex' }, { name: 'Rex' }]],
  [t.set(Animal), new Set([dog]), [{ name: 'Rex' }]],
  [t.tuple(Animal), [dog], [{ name: 'Rex' }]],
  [t.nullable(() => Animal), dog, { name: 'Rex' }],
  [t.record(Animal), { a: dog }, { a: { name: 'Rex' } }],
  [t.map(String, Animal), new Map([['a', dog]]), { a: { name: 'Rex' } }],
  [t.oneOf(String, Animal), dog, { name: 'Rex' }],
  [t.union('type', { a: Animal }), dog, { type: 'a', name: 'Rex' }],
  [t.union('type', { a: Animal }, { content: 'data' }), dog, { type: 'a', data: { name: 'Rex' } }],
];

test("a subclass's fields are not lost in a field of its parent's type, in JSON or in storage", async () => {
  for (const [type, x] of places) {
    const owner = make(holder(Field(type)), { x });
    await refusesToWrite(owner, LOSES);
    for (const profile of ['sql', 'bson']) assert.throws(() => stores.toRecord(owner, { profile }), LOSES);
  }
  for (const decorator of [Embedded(Animal), JsonString(Animal), Embedded(t.union('type', { a: Animal }))])
    await refusesToWrite(make(holder(decorator), { x: dog }), LOSES);
  assert.throws(() => serializer.toQuery(make(holder(Field(Animal)), { x: dog })), LOSES);
});

test("subclasses: 'cut' writes it as the parent, and so does a call's type", async () => {
  for (const [type, x, cut] of places) {
    assert.deepEqual(await written(make(holder(Field(type, { subclasses: 'cut' })), { x })), { x: cut });
    assert.deepEqual(await written(x, { type }), cut);
  }
  const cuts = Field({ subclasses: 'cut' });
  assert.deepEqual(await written(make(holder(Embedded(Animal), cuts), { x: dog })), { name: 'Rex' });
  assert.deepEqual(await written(make(holder(Embedded(t.union('type', { a: Animal })), cuts), { x: dog })), {
    type: 'a',
    name: 'Rex',
  });
  const owner = make(holder(Field(Animal, { subclasses: 'cut' })), { x: dog });
  assert.deepEqual(stores.toRecord(owner, { profile: 'bson' }), { x: { name: 'Rex' } });
  assert.equal(decodeURIComponent(`${serializer.toQuery(owner)}`), 'x[name]=Rex');
});

test('a cut does not reach the fields below it', async () => {
  const Kennel = holder(Field(Animal));
  await refusesToWrite(make(Kennel, { x: dog }), LOSES, { type: Kennel });
  await refusesToWrite(
    make(holder(Field(Kennel, { subclasses: 'cut' })), { x: make(Kennel, { x: dog }) }),
    LOSES,
  );
});

test('a subclass that adds only methods or hidden fields is written, and one with an undeclared property is not', async () => {
  class Quiet extends Animal {
    @Omit() chip = 'c';
    bark = () => 'no';
  }
  class Stray extends Animal {
    fleas = 3;
  }
  const Owner = holder(Field(Animal));
  assert.deepEqual(await written(make(Owner, { x: new Quiet() })), { x: { name: 'Rex' } });
  await refusesToWrite(make(Owner, { x: new Stray() }), /this Stray would lose fleas/);
  assert.throws(
    () => stores.toRecord(make(Owner, { x: new Quiet() }), { profile: 'bson' }),
    /would lose chip/,
  );
});

test("a subclass's conversion is not passed over, since it may mask a value", async () => {
  class Masked extends Animal {
    @Convert({ encode: () => '***' }) override name = 'Rex';
  }
  await refusesToWrite(
    make(holder(Field([Animal])), { x: [new Masked()] }),
    /this Masked would lose the @Convert of name/,
  );
});

test('with @Subtype each subclass keeps its fields', async () => {
  @Serializable({ tag: 'kind' })
  class Pet extends Animal {}
  @Subtype('cat')
  class Cat extends Pet {
    @Field(Number) lives = 9;
  }
  class Lion extends Cat {
    @Field(Boolean) mane = true;
  }
  const Owner = holder(Field([Pet]));
  assert.deepEqual(await written(make(Owner, { x: [new Cat()] })), {
    x: [{ kind: 'cat', name: 'Rex', lives: 9 }],
  });
  await refusesToWrite(make(Owner, { x: [new Lion()] }), /Lion/);
});

test('a field that a subclass declares again has the narrower class, or is refused', async () => {
  class Owner {
    @Field(Animal) pet: Animal = new Animal();
  }
  class Bare extends Owner {
    @Field() override pet: Dog = new Dog();
  }
  class Typed extends Owner {
    @Field(Dog) override pet: Dog = new Dog();
  }
  const data = { pet: { name: 'Bo', breed: 'lab' } };
  const isRecorded = Reflect.hasMetadata('design:type', Bare.prototype, 'pet');
  for (const type of isRecorded ? [Typed, Bare] : [Typed]) {
    const owner = await read(type, data);
    assert.deepEqual([owner.pet, await written(owner)], [make(Dog, data.pet), data]);
  }
  if (!isRecorded)
    await refusesToRead(Bare, data, /Bare\.pet: @Field\(\) declares it again.*@Field\(TheClass\)/);
});

test("a subclass lifts its parent's @ReadOnly, and so does a copy of it", async () => {
  class Ticket {
    @ReadOnly() status = 'new';
  }
  class Edit extends Ticket {
    @ReadOnly({ except: 'default' }) override status = 'new';
  }
  class Copy {
    status = 'new';
  }
  copyFields(Copy, Edit);
  const statuses: unknown[] = [];
  for (const type of [Ticket, Edit, Copy]) statuses.push((await read(type, { status: 'done' })).status);
  assert.deepEqual(statuses, ['new', 'done', 'done']);
});

test('a subclass of Array, Set or Map is read as that class', async () => {
  class Pack extends Array<Animal> {}
  class Names extends Set<string> {}
  class Ages extends Map<string, number> {}
  class Farm {
    @Field([Animal]) pack: Pack = new Pack();
    @Field(t.set(String)) names: Names = new Names();
    @Field(t.map(String, Number)) ages: Ages = new Ages();
    @Field([Animal]) @Optional() unset?: Animal[];
  }
  const data = { pack: [{ name: 'a' }], names: ['a'], ages: { a: 1 } };
  for (const farm of [
    await read(Farm, data),
    await read(Farm, data, { partial: true }),
    serializer.patch(new Farm(), data),
    serializer.fromQuery(Farm, 'pack[0][name]=a&names=a&ages[a]=1'),
    serializer.clone(serializer.fromJSON(Farm, data)),
    ...['sql', 'bson'].map((profile) =>
      stores.fromRecord(Farm, stores.toRecord(serializer.fromJSON(Farm, data), { profile }), { profile }),
    ),
  ]) {
    assert.deepEqual(
      [farm.pack.constructor, farm.names.constructor, farm.ages.constructor],
      [Pack, Names, Ages],
    );
    assert.deepEqual(await written(farm), data);
  }
});

class Person {
  @Field(String) fullName!: string;
  @Field(Number) @JsonName('years') age!: number;
  @Field(String) @Optional() nick?: string;
  @Field(String) @OmitEmpty() note?: string;
  @Nullable(String) city!: string | null;
  @Field(String) role = 'user';
  @Field(String) get initial() {
    return this.fullName?.[0];
  }
}

test('a row that lacks a required field is refused, wherever it stands', async () => {
  const row = { full_name: 'Ada', age: 3 };
  const expected = /EncodeError.*Person needs the property fullName.*@Optional\(\).*partial: true/;
  await refusesToWrite(row, expected, { type: Person });
  await refusesToWrite(make(class Other {}, row), expected, { type: Person });
  for (const decorator of [Field(Person), Embedded(Person), JsonString(Person)])
    await refusesToWrite(make(holder(decorator), { x: row }), expected);
  await refusesToWrite({}, /Holder needs the property x/, { type: holder(Embedded(Person)) });
  assert.throws(() => serializer.toQuery(row, { type: Person }), expected);
  assert.deepEqual(
    writeFaults(() => serializer.toJSON([{}], { type: [Person] })),
    ['required at 0.fullName', 'required at 0.years'],
  );
});

test('a row needs no other field, and an instance, a partial write, a pick and storage need none', async () => {
  const type = Person;
  assert.deepEqual(await written({ fullName: 'Ada', age: 3 }, { type }), {
    fullName: 'Ada',
    years: 3,
    city: null,
  });
  assert.deepEqual(await written(new Person()), { city: null, role: 'user' });
  assert.deepEqual(await written([{ age: 3 }], { type: [type], partial: true }), [{ years: 3, city: null }]);
  assert.deepEqual(await written({ age: 3 }, { type, partial: true }), { years: 3 });
  assert.deepEqual(serializer.toJSON({ age: 3 }, { type, pick: ['years'] }), { years: 3 });
  assert.deepEqual(stores.toRecord({ age: 3 }, { type, profile: 'sql' }), { age: 3 });
});

test('a constructor that takes parameters is not asked for its initial values, so a row holds those fields too', async () => {
  class Note {
    @Field(String) text: string;
    @Field(Boolean) pinned = false;
    constructor(text: string) {
      this.text = text;
    }
  }
  await refusesToWrite({ text: 'a' }, /Note needs the property pinned/, { type: Note });
});

test("a subclass is refused where its parent's `create` or `construct` would not make it", async () => {
  @Serializable({ create: ({ name }: any) => new Made(name.trim()) })
  class Made {
    @Field(String) name: string;
    constructor(name: string) {
      this.name = name;
    }
  }
  class Heir extends Made {}
  @Serializable({ construct: ['name'] })
  class Listed extends Made {}
  class Same extends Listed {}
  class Wider extends Listed {
    @Field(String) title: string;
    constructor(title: string, name: string) {
      super(name);
      this.title = title;
    }
  }
  const data = { name: 'a', title: 'b' };
  await refusesToRead(Heir, data, /Heir cannot be read: the `create` that it inherits would make a Made/);
  await refusesToRead(
    class Last extends Wider {},
    data,
    /takes 2 parameters, but the `construct` of Listed lists 1; give Wider/,
  );
  assert.deepEqual(await read(Same, data), new Same('a'));
  assert.deepEqual(await written(new Wider('b', 'a')), data);
});
