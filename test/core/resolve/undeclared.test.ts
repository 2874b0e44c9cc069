import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  copyFields,
  Embedded,
  Field,
  JsonName,
  JsonString,
  Omit,
  ReadOnly,
  Serializable,
  Serializer,
  Subtype,
  serializer,
  t,
} from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { read, refusesToRead, refusesToWrite, written } from '../../support/calls';
import { mistake } from '../../support/issues';
import { holder, make } from '../../support/values';

class User {
  @Field(String) name = 'Ada';
  protected isAdmin = false;
  protected db = { url: 'postgres://secret' };
}
const UNDECLARED = /DefinitionError.*User\.isAdmin, User\.db: nothing declares/;

test('a property that nothing declares is refused in every call', async () => {
  await refusesToWrite(new User(), UNDECLARED);
  await refusesToWrite({ name: 'Ada' }, UNDECLARED, { type: User });
  await refusesToRead(User, { isAdmin: true }, UNDECLARED);
  await refusesToRead(User, { isAdmin: true }, UNDECLARED, { partial: true });
  for (const call of [
    () => serializer.safeParse(User, '{}'),
    () => serializer.patch(new User(), { isAdmin: true }),
    () => serializer.fromQuery(User, 'isAdmin=true'),
    () => serializer.toQuery(new User()),
    () => serializer.toJSON(new User(), { pick: ['name'] }),
    () => serializer.schema(User),
    () => serializer.for(User),
  ])
    assert.throws(call, UNDECLARED);
});

test('the one error has every property, and each remedy with its effect', () => {
  assert.equal(
    mistake(() => serializer.for(User)),
    "User.isAdmin, User.db: nothing declares these properties. Give each @ReadOnly() (sent, never set), @Field() (sent, and set by input) or @Omit(); or set fields: 'all'",
  );
});

test('it is refused wherever the class stands', async () => {
  for (const [decorator, x] of [
    [Field(User), new User()],
    [Field([User]), [new User()]],
    [Field(t.record(User)), { a: new User() }],
    [Field(t.oneOf(String, User)), new User()],
    [Field(t.union('type', { user: User })), new User()],
    [Embedded(User), new User()],
    [JsonString(User), new User()],
  ] as any) {
    await refusesToWrite(make(holder(decorator), { x }), UNDECLARED);
    await refusesToRead(holder(decorator), {}, UNDECLARED);
  }
  await refusesToWrite({ list: [new Map([['a', new User()]])] }, UNDECLARED, { type: t.json });
  assert.throws(() => serializer.stringify({ toJSON: () => [new User()] }), UNDECLARED);
});

test('an inherited decorator, or a copied one, makes a class strict too', async () => {
  @Serializable({ tag: 'kind' })
  class Pet {
    @Field(String) name = '';
  }
  @Subtype('cat')
  class Cat extends Pet {
    lives = 9;
  }
  class Copy {
    name = '';
    lives = 9;
  }
  copyFields(Copy, Pet);
  await refusesToWrite(new Cat(), /Cat\.lives: nothing declares/);
  await refusesToRead(Pet, { kind: 'cat', lives: 1 }, /Cat\.lives: nothing declares/);
  await refusesToWrite(new Copy(), /Copy\.lives: nothing declares/);
});

test('each remedy has the effect that the error says', async () => {
  class Account {
    @ReadOnly() id = 1;
    @Field() name = 'a';
    @Omit() hash = 'h';
  }
  const account = await read(Account, { id: 2, name: 'b', hash: 'x' });
  assert.deepEqual({ ...account }, { id: 1, name: 'b', hash: 'h' });
  assert.deepEqual(await written(account), { id: 1, name: 'b' });

  const all = { name: 'Ada', isAdmin: false, db: { url: 'postgres://secret' } };
  assert.deepEqual(await written(new User(), { fields: 'all' }), all);
  assert.deepEqual(await written(new User(), {}, new Serializer({ fields: 'all' })), all);
  assert.deepEqual(await written(new User(), { fields: 'decorated' }), { name: 'Ada' });
  await refusesToWrite(new User(), UNDECLARED, { fields: 'strict' }, new Serializer({ fields: 'all' }));
});

test('a parameter property is refused, and is told where to move', async () => {
  class Job {
    @Field(String) name = 'a';
    constructor(readonly token: string) {}
  }
  const expected = /Job\.token: nothing declares.*A parameter property must move to the class's body/;
  class Task extends Job {}
  await refusesToWrite(new Job('t'), expected);
  await refusesToWrite(new Task('t'), /Task\.token: nothing declares.*A parameter property must move/);
  await refusesToRead(Job, { token: 't' }, expected);
});

test('a property that shows only on an instance is an EncodeError, which quotes no value', async () => {
  class Member {
    @Field(String) name = 'Ada';
  }
  const member = make(Member, { password_hash: 'hunter2' });
  const expected = /^EncodeError(?!.*hunter2).*Member\.password_hash: nothing declares.*@Omit\(\)/s;
  await refusesToWrite(member, expected);
  await refusesToWrite([member], expected, { type: [Member] });
  await refusesToWrite(make(holder(Embedded(Member)), { x: member }), expected);
  await refusesToWrite(make(holder(Field(t.union('type', { a: Member }))), { x: member }), expected);
  await refusesToWrite(make(holder(Field(t.oneOf(String, Member))), { x: member }), expected);
  assert.throws(() => serializer.toQuery(member), expected);
  assert.deepEqual(await written(new Member()), { name: 'Ada' });
});

test('what a toJSON hid is not written because the class got a decorator', async () => {
  class Login {
    @JsonName('user_name') name = 'Ada';
    hash = 'h';
    toJSON() {
      return { name: this.name };
    }
  }
  await refusesToWrite(new Login(), /Login\.hash: nothing declares/);
});

test('functions, symbol keys, #private and non-enumerable properties and a backing property need nothing', async () => {
  class Widget {
    #count = 0;
    _size = 1;
    [Symbol.toStringTag] = 'Object';
    onClick = () => this.#count++;
    constructor() {
      Object.defineProperty(this, 'cache', { value: 1 });
    }
    @Field(Number) get size() {
      return this._size;
    }
    set size(size) {
      this._size = size;
    }
  }
  const widget = serializer.fromJSON(Widget, { size: 2, _size: 3, onClick: 4, cache: 5 });
  assert.deepEqual(await written(Object.assign(widget, { later: () => 1 })), { size: 2 });
});

test('a class with no field decorator is written whole, and is not read', async () => {
  class Plain {
    age = 1;
    tags = new Set(['a']);
  }
  @Serializable()
  class Moved extends Plain {}
  for (const type of [Plain, Moved]) {
    assert.deepEqual(await written(new type()), { age: 1, tags: ['a'] });
    await refusesToRead(type, { age: 'old' }, /DefinitionError.*\.age, \w+\.tags: nothing declares/);
    await refusesToRead(holder(Field(type)), { x: {} }, /\.age, \w+\.tags: nothing declares/);
    assert.throws(() => serializer.patch(new type(), { age: 2 }), /nothing declares/);
  }
});

test('an empty class is read if it has @Serializable, and `for` finds what a call would', async () => {
  @Serializable()
  class Empty {}
  class Forgotten {}
  assert.deepEqual(await read(Empty, { other: 1 }), new Empty());
  assert.deepEqual(await written(new Empty()), {});
  assert.deepEqual(serializer.for(holder(Field(t.record(Empty)))).parse('{"x":{"a":{}}}').x, {
    a: new Empty(),
  });
  await refusesToRead(Forgotten, {}, /Forgotten has no field to read.*@Serializable\(\)/);
  assert.match(
    mistake(() => serializer.for([Forgotten])),
    /no field to read.*direction: 'output'/s,
  );
});

test('in a storage profile every property is a field, and its decorators declare nothing for JSON', async () => {
  class Row {
    @Field(Number) id = 1;
    @JsonName('pass_hash', { profile: 'table' }) hash = 'h';
    role = 'user';
  }
  const api = new Serializer({ profiles: { table: sqlProfile({ dialect: 'postgres' }) } });
  const record = { id: 2, pass_hash: 'x', role: 'admin' };
  const row = api.fromRecord(Row, record, { profile: 'table' });
  assert.deepEqual(api.toRecord(row, { profile: 'table' }), record);
  for (const using of [api, serializer])
    await refusesToWrite(row, /Row\.hash, Row\.role: nothing/, {}, using);
});

test('clone keeps what nothing declares', () => {
  assert.deepEqual(serializer.clone(make(User, { isAdmin: true })), make(User, { isAdmin: true }));
});

test('a subclass of Error needs nothing for its message and its stack', async () => {
  class ApiError extends Error {
    @Field(Number) status = 500;
    @ReadOnly() override name = 'ApiError';
    @Omit() query = 'select hunter2';
  }
  class Described extends ApiError {
    @Field(String) override message = 'no reason';
  }
  const error = new ApiError('boom', { cause: new Error('inner') });
  assert.deepEqual(await written(error), { status: 500, name: 'ApiError' });
  assert.deepEqual(await written({ status: 404, stack: 's' }, { type: ApiError }), { status: 404 });
  const back = serializer.fromJSON(Described, { status: 404, message: 'gone', stack: 'forged', query: 'q' });
  assert.ok(back instanceof Error && back.stack !== 'forged');
  assert.deepEqual(await written(back), { status: 404, name: 'ApiError', message: 'gone' });
});

test('writing calls no constructor that takes parameters, and no getter of a blank instance', async () => {
  const calls: unknown[] = [];
  class Upload {
    @Field(String) name: string;
    constructor(name: string) {
      calls.push(name);
      this.name = name;
    }
  }
  class Retry extends Upload {}
  class Report {
    @Field(String) title!: string;
    @Field(Number) get length() {
      calls.push(this.title);
      return this.title.length;
    }
  }
  for (const upload of [new Upload('a'), new Retry('a')]) {
    assert.deepEqual(await written(upload), { name: 'a' });
    assert.deepEqual(await written(upload, { type: Upload }), { name: 'a' });
  }
  assert.deepEqual(await written({ name: 'a' }, { type: Upload }), { name: 'a' });
  assert.deepEqual(await written(make(Report, { title: 'a' })), { title: 'a', length: 1 });
  serializer.fromJSON(Report, { title: 'a' });
  assert.deepEqual([...new Set(calls)], ['a']);
});

test("an error's name is written, and input does not set it", () => {
  class ApiError extends Error {
    override name = 'ApiError';
    @Field(Number) status = 500;
  }
  class Missing extends Error {
    override name = 'Missing';
    @Field(Number) status = 404;
    constructor(message: string) {
      super(message);
    }
  }
  class Named {
    name = 'Named';
    @Field(Number) status = 500;
  }
  assert.deepEqual(serializer.toJSON(new ApiError()), { status: 500, name: 'ApiError' });
  assert.deepEqual(serializer.toJSON(new Missing('gone')), { status: 404, name: 'Missing' });
  const sent = { status: 400, name: 'Other' };
  for (const error of [
    serializer.fromJSON(ApiError, sent, { unknownKeys: 'reject' }),
    serializer.patch(new ApiError(), sent),
  ])
    assert.deepEqual([error.name, error.status], ['ApiError', 400]);
  assert.throws(() => serializer.toJSON(new Named()), /Named.name: nothing declares/);
});
