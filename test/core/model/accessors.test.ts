import assert from 'node:assert/strict';
import { test } from 'node:test';
import { copyFields, Field, JsonName, Omit, OmitZero, ReadOnly, Serializable, serializer } from 'tagwire';
import { decodeError, encodeError, faultsOf } from '../../support/issues';
import { rewritten } from '../../support/values';

test('a decorated getter with no setter is written and not read, and an undecorated one is neither', () => {
  class Box {
    @Field(Number) side = 2;
    @JsonName('area_m2') get area() {
      return this.side ** 2;
    }
    get volume() {
      return this.side ** 3;
    }
  }
  assert.deepEqual(rewritten(Box, { side: 3, area_m2: 1, volume: 1 }), { side: 3, area_m2: 9 });
  assert.equal(serializer.fromJSON(Box, { area_m2: 1 }, { unknownKeys: 'reject' }).area, 4);
});

test('a getter and a setter carry private state', () => {
  class Vault {
    #code = '';
    @Field(String) get code() {
      return this.#code;
    }
    set code(code) {
      this.#code = `${code}!`;
    }
  }
  assert.deepEqual(rewritten(Vault, { code: 'a' }), { code: 'a!' });
  assert.deepEqual(rewritten(Vault, {}), { code: '' });
});

test('an auto-accessor is a field', () => {
  class Counter {
    @JsonName('n') @Field(Number) accessor count = 1;
  }
  assert.deepEqual(rewritten(Counter, { n: 5 }), { n: 5 });
  assert.deepEqual(rewritten(Counter, {}), { n: 1 });
});

test('a setter with no getter is only read', () => {
  class Login {
    @ReadOnly() length = 0;
    @Field(String) set password(password: string) {
      this.length = password.length;
    }
  }
  assert.deepEqual(rewritten(Login, { password: 'abc' }), { length: 3 });
});

test('a decorated accessor hides its undecorated backing property, even when it is hidden itself', () => {
  @Serializable({ fields: 'all' })
  class Account {
    _token = 't';
    _other = 'o';
    @Omit() get token() {
      return this._token;
    }
  }
  assert.deepEqual(serializer.toJSON(new Account()), { _other: 'o' });
  assert.equal(serializer.fromJSON(Account, { _token: 'x' })._token, 't');
});

test('a subclass can override a decorated getter', () => {
  class Shape {
    @JsonName('kind') get name() {
      return 'shape';
    }
  }
  class Circle extends Shape {
    override get name() {
      return 'circle';
    }
  }
  assert.deepEqual(serializer.toJSON(new Circle()), { kind: 'circle' });
});

test('a getter runs once for each write', () => {
  class Ticket {
    #next = 0;
    @OmitZero() @Field(Number) get number() {
      return ++this.#next;
    }
  }
  const ticket = new Ticket();
  assert.deepEqual(
    [serializer.toJSON(ticket), serializer.stringify(ticket)],
    [{ number: 1 }, '{"number":2}'],
  );
});

test('what an accessor throws is an issue at its key', () => {
  const cause = new Error('no');
  class Faulty {
    #armed = false;
    arm() {
      this.#armed = true;
      return this;
    }
    @JsonName('v') @Field(Number) get value() {
      if (this.#armed) throw cause;
      return 0;
    }
    set value(_) {
      throw cause;
    }
  }
  for (const error of [
    encodeError(() => serializer.toJSON([new Faulty().arm()])),
    decodeError(() => serializer.fromJSON([Faulty], [{ v: 1 }])),
  ]) {
    assert.deepEqual(faultsOf(error), ['custom at 0.v']);
    assert.equal(error.issues[0].cause, cause);
  }
});

test('a getter that needs the other fields does not stop the class being read', () => {
  class Person {
    @Field(String) name!: string;
    @Field(String) get initial() {
      return this.name.slice(0, 1);
    }
  }
  assert.deepEqual(rewritten(Person, { name: 'Kit' }), { name: 'Kit', initial: 'K' });
});

test('partial never passes undefined to a setter', () => {
  class Person {
    _name = 'x';
    @Field(Number) age = 0;
    @Field(String) get name() {
      return this._name;
    }
    set name(name) {
      this._name = name.trim();
    }
  }
  assert.deepEqual(rewritten(Person, { age: 1 }, { partial: true }), { age: 1 });
});

test('input cannot go around a setter', () => {
  class Volume {
    _level = 0;
    @Field(Number) get level() {
      return this._level;
    }
    set level(level) {
      this._level = Math.min(level, 10);
    }
  }
  const data = { level: 99, _level: 99 };
  for (const volume of [
    serializer.fromJSON(Volume, data),
    serializer.patch(new Volume(), data),
    serializer.fromQuery(Volume, 'level=99&_level=99'),
  ])
    assert.equal(serializer.stringify(volume), '{"level":10}');
});

test('the property behind an accessor stays hidden in a class that got its fields', () => {
  class Session {
    _token = 'secret';
    _role = 'user';
    @Field(String) name = '';
    @Omit() get token(): string {
      return this._token;
    }
    @ReadOnly() @Field(String) get role(): string {
      return this._role;
    }
  }
  for (const keep of [() => true, (property) => property === 'name']) {
    class Copy {
      _token = 'secret';
      _role = 'user';
      name = '';
    }
    copyFields(Copy, Session, keep);
    const copy = serializer.fromJSON(Copy, { name: 'Ida', _role: 'admin' });
    assert.deepEqual([copy._role, serializer.stringify(copy)], ['user', '{"name":"Ida"}']);
  }
});
