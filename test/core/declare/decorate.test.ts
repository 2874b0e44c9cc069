import assert from 'node:assert/strict';
import { test } from 'node:test';
import { AsString, decorate, Field, JsonName, Omit, Serializable, serializer, Trim } from 'tagwire';
import { readFaults } from '../../support/issues';
import { holder, rewritten, writeX } from '../../support/values';

test('decorate does what the decorators do, and returns the class', () => {
  class User {
    name = '';
    hash = 'h';
    get shout() {
      return this.name.toUpperCase();
    }
  }
  assert.equal(
    decorate(User, {
      name: [Field(String), JsonName('user_name'), Trim()],
      hash: [Omit()],
      shout: Field(String),
    }),
    User,
  );
  assert.deepEqual(rewritten(User, { user_name: ' kit ', hash: 'x' }), { user_name: 'kit', shout: 'KIT' });
});

test('it adds to the decorators that a class has', () => {
  class User {
    @JsonName('user_id') @Field(Number) id = 1;
  }
  decorate(User, { id: [AsString()] });
  assert.deepEqual(serializer.toJSON(new User()), { user_id: '1' });
});

test('it holds for a class that has already been used, and for the classes that hold or extend it', () => {
  @Serializable({ fields: 'all' })
  class User {
    @Field(Number) id = 1;
    hash = 'h';
  }
  class Admin extends User {}
  const Team = holder(Field([User]));
  const bound = serializer.for(User);
  const written = () =>
    [bound.toJSON(new User()), serializer.toJSON(new Admin()), writeX(Team, [new User()])].flat();
  assert.deepEqual(written(), Array(3).fill({ id: 1, hash: 'h' }));
  decorate(User, { hash: [Omit()] });
  assert.deepEqual(written(), Array(3).fill({ id: 1 }));
});

test('it works on a constructor function', () => {
  function Point(this: any) {
    this.x = 0;
  }
  decorate(Point as any, { x: [JsonName('left')] });
  assert.deepEqual(rewritten(Point, { left: 2 }), { left: 2 });
});

test('one decorator can serve many fields', () => {
  const text = Field(String);
  const Pair = decorate(class {}, { a: [text], b: [text] });
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Pair, { a: 1 })),
    ['type at a', 'required at b'],
  );
});

test('Serializable can be called on a class', () => {
  class User {
    userId = 1;
  }
  Serializable({ naming: 'kebab' })(User);
  assert.deepEqual(serializer.toJSON(new User()), { 'user-id': 1 });
});
