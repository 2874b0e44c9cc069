import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DateFormat, Field, JsonName, Omit, Serializable, serializer } from 'tagwire';
import { readFaults } from '../../support/issues';
import { make } from '../../support/values';

class Base {
  @JsonName('base_id') @Field(Number) id = 1;
  @DateFormat('unix') @JsonName('made') at = new Date(1000);
  @Omit() secret = 's';
}

test('a subclass inherits fields, with or without decorators of its own', () => {
  class Quiet extends Base {}
  class Child extends Quiet {
    @Field(String) name = '';
  }
  assert.deepEqual(serializer.toJSON(new Quiet()), { base_id: 1, made: 1 });
  assert.deepEqual(
    serializer.fromJSON(Child, { base_id: 2, name: 'n', secret: 'x' }),
    make(Child, { id: 2, name: 'n' }),
  );
});

test('it overrides one decorator at a time, in the place of the first declaration', () => {
  class Child extends Base {
    @Field(String) name = '';
    @DateFormat('unix-ms') override at = new Date(1000);
    @JsonName('key') override id = 1;
  }
  assert.equal(serializer.stringify(new Child()), '{"key":1,"made":1000,"name":""}');
});

test('redeclaring a hidden field does not show it', () => {
  class Typed extends Base {
    @Field(String) @JsonName('shown') override secret = 't';
  }
  class Plain extends Base {
    override secret = 't';
  }
  for (const Child of [Typed, Plain]) {
    assert.deepEqual(serializer.toJSON(new Child()), { base_id: 1, made: 1 });
    assert.equal(serializer.fromJSON(Child, { secret: 'x', shown: 'x' }).secret, 't');
  }
});

test('neither the parent nor a sibling changes', () => {
  class Left extends Base {
    @Omit() override id = 1;
    @Field(String) left = 'l';
  }
  class Right extends Base {
    @Field(String) right = 'r';
  }
  assert.deepEqual(serializer.toJSON([new Left(), new Right(), new Base()]), [
    { made: 1, left: 'l' },
    { base_id: 1, made: 1, right: 'r' },
    { base_id: 1, made: 1 },
  ]);
});

test('a subclass can narrow a type, and give a required field an initial value', () => {
  class Pet {
    @Field(String) name!: string;
  }
  class Dog extends Pet {
    override name = 'Rex';
  }
  class Home {
    @Field(Pet) pet = new Pet();
  }
  class Kennel extends Home {
    @Field(Dog) override pet = new Dog();
  }
  assert.deepEqual(serializer.fromJSON(Kennel, { pet: {} }).pet, new Dog());
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Home, { pet: {} })),
    ['required at pet.name'],
  );
});

test('class options are inherited, but for create, which makes the parent', () => {
  @Serializable({ naming: 'snake', unknownKeys: 'reject', create: (fields) => make(Parent, fields) })
  class Parent {
    @Field(Number) parentId = 1;
  }
  class Child extends Parent {
    @Field(Number) childId = 2;
  }
  assert.deepEqual(
    serializer.fromJSON(Child, { parent_id: 3, child_id: 4 }),
    make(Child, { parentId: 3, childId: 4 }),
  );
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Child, { other: 1 })),
    ['unknown_key at other'],
  );
});

test('a mixin gives its fields to each class that uses it', () => {
  function stamped<T extends new (...given: any[]) => object>(Parent: T) {
    class Stamped extends Parent {
      @JsonName('rev') revision = 3;
    }
    return Stamped;
  }
  assert.deepEqual(serializer.toJSON([new (stamped(Base))(), new (stamped(class {}))()]), [
    { base_id: 1, made: 1, rev: 3 },
    { rev: 3 },
  ]);
});

test('a class whose prototype alone is linked to its parent keeps what that hides', () => {
  class Account {
    @Field(String) name = 'Ida';
    @Omit() hash = 'secret';
  }
  function Legacy(this: any) {
    Object.assign(this, new Account());
  }
  Object.setPrototypeOf(Legacy.prototype, Account.prototype);
  assert.equal(serializer.stringify(new (Legacy as any)()), '{"name":"Ida"}');
});
