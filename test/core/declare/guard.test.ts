// What a class with a hidden field does outside tagwire.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { test } from 'node:test';
import { format, inspect } from 'node:util';
import { expect } from 'expect';
import express from 'express';
import {
  copyFields,
  DefinitionError,
  decorate,
  Field,
  Omit,
  Serializable,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import winston from 'winston';
import { written } from '../../support/calls';
import { mistake } from '../../support/issues';
import { make } from '../../support/values';

const SECRET = 'hunter2';

class User {
  @Field(String) name = 'Ada';
  @Omit() hash = SECRET;
}

test('JSON.stringify is refused, with the field and the remedies, and no value', () => {
  assert.equal(
    mistake(() => JSON.stringify({ list: [new User()] })),
    'JSON.stringify would reveal the hidden User.hash. Send it with serializer.toJSON(x); store it whole with structuredClone(x) or columnTransformer; or give the class a toJSON of its own',
  );
  assert.throws(() => Response.json(new User()), DefinitionError);
});

test('each remedy works', () => {
  class Own extends User {
    toJSON() {
      return serializer.toJSON(this);
    }
  }
  assert.equal(JSON.stringify(serializer.toJSON(new User())), '{"name":"Ada"}');
  assert.equal(JSON.stringify(structuredClone(new User())), `{"name":"Ada","hash":"${SECRET}"}`);
  assert.equal(JSON.stringify(new Own()), '{"name":"Ada"}');
});

test('it holds for every way to hide a field in the default profile', () => {
  class Login {
    @WriteOnly() password = SECRET;
  }
  class Staff {
    @Omit({ except: 'staff' }) pay = SECRET;
  }
  class Backed {
    _token = SECRET;
    @Omit() get token() {
      return this._token;
    }
  }
  class Heir extends User {}
  class Copy {
    hash = SECRET;
  }
  copyFields(Copy, User);
  const Late = decorate(
    class {
      key = SECRET;
    },
    { key: Omit() },
  );
  for (const type of [Login, Staff, Backed, Heir, Copy, Late]) {
    assert.throws(() => JSON.stringify(new type()), /would reveal the hidden/);
    assert.match(inspect(new type()), /^\S* ?{.* \[hidden\] }$/);
  }
});

test('a class that hides nothing by default, or has a toJSON, is left alone', () => {
  class Partly {
    @Omit({ profile: 'partner' }) cost = 1;
  }
  class Parent {
    toJSON() {
      return 'own';
    }
  }
  class Child extends Parent {
    @Omit() hash = SECRET;
  }
  class Lifted extends User {
    @Omit({ except: 'default' }) override hash = 'shown';
  }
  assert.equal(
    JSON.stringify([new Partly(), new Child(), new Lifted()]),
    '[{"cost":1},"own",{"name":"Ada","hash":"shown"}]',
  );
  assert.equal(inspect(new Child()), 'Child { hash: [hidden] }');
});

test("a subclass's hidden field is not revealed by a toJSON that calls its parent's", () => {
  class Wrapped extends User {
    toJSON() {
      return { user: (User.prototype as any).toJSON.call(this) };
    }
  }
  assert.throws(() => JSON.stringify(new Wrapped()), /would reveal the hidden Wrapped\.hash/);
});

test('it is not enumerable, and tagwire never calls it', async () => {
  const user = new User();
  const keys: string[] = [];
  for (const key in user) keys.push(key);
  assert.deepEqual(keys, ['name', 'hash']);
  for (const type of [User, t.json, t.oneOf(String, User)])
    assert.deepEqual(await written(user, { type }), { name: 'Ada' });
  assert.throws(() => serializer.toJSON(user, { type: String }), /expected a string/);
  class Tokens extends Array<number> {
    @Omit() key = SECRET;
  }
  assert.deepEqual(await written({ list: Tokens.of(1) }, { type: t.json }), { list: [1] });
  assert.deepEqual(serializer.toJSON([Tokens.of(1)]), [[1]]);
  assert.deepEqual(serializer.clone(user), user);
  assert.equal(`${serializer.toQuery(user)}`, 'name=Ada');
});

test('console.log and inspect show [hidden], at any depth and in a cycle', () => {
  const user = new User();
  assert.equal(inspect(user), "User { name: 'Ada', hash: [hidden] }");
  for (const text of [
    format('%o %O %s', user, user, user),
    inspect(new Map([[1, [user]]])),
    inspect(new Error('no', { cause: user })),
  ])
    assert.ok(text.includes('[hidden]') && !text.includes(SECRET), text);
  assert.match(inspect(Object.assign(user, { self: user })), /self: \[Circular/);
  assert.equal(inspect(Object.freeze(new User())), "User { name: 'Ada', hash: [hidden] }");
});

test('a class that shows itself in its own way keeps that', () => {
  class Card {
    @Omit() number = SECRET;
    [inspect.custom]() {
      return 'a card';
    }
  }
  assert.equal(inspect(new Card()), 'a card');
});

test('an error, a list and a map with a hidden field still show what they hold', () => {
  class Failure extends Error {
    @Omit() query = SECRET;
  }
  class Tokens extends Array<number> {
    @Omit() key = SECRET;
  }
  class Cache extends Map<string, number> {
    @Omit() key = SECRET;
  }
  class Lazy {
    #size = 3;
    @Omit() key = SECRET;
    get [Symbol.toStringTag]() {
      return `of ${this.#size}`;
    }
  }
  assert.match(inspect(new Failure('boom')), /boom\n +at .*query: \[hidden\]/s);
  assert.equal(inspect(Tokens.of(1, 2)), 'Tokens(2) [ 1, 2, key: [hidden] ]');
  assert.equal(inspect(new Cache([['a', 1]])), "Cache(1) [Map] { 'a' => 1, key: [hidden] }");
  assert.equal(inspect(new Lazy()), 'Lazy [of 3] { key: [hidden] }');
});

test('an instance that no constructor made is guarded once its class has @Serializable', () => {
  @Serializable()
  class Stored {
    @Omit() hash = '';
  }
  const stored = Object.assign(Object.create(Stored.prototype), { hash: SECRET });
  assert.throws(() => JSON.stringify(stored), /would reveal/);
});

test("Express's res.json answers 500, and sends what the serializer gives", async (context) => {
  const app = express().set('env', 'test');
  app.get('/raw', (_, response) => response.json(new User()));
  app.get('/written', (_, response) => response.json(serializer.toJSON(new User())));
  const server = app.listen(0, '127.0.0.1');
  context.after(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const get = (path: string) => fetch(`http://127.0.0.1:${server.address().port}${path}`);
  const refused = await get('/raw');
  assert.equal(refused.status, 500);
  assert.doesNotMatch(await refused.text(), new RegExp(SECRET));
  assert.equal(await (await get('/written')).text(), '{"name":"Ada"}');
});

test("winston's formats never log it", () => {
  function logged(chosen: winston.Logform.Format, user: unknown): string {
    const stream = new PassThrough();
    winston
      .createLogger({ format: chosen, transports: [new winston.transports.Stream({ stream })] })
      .info('in', { user });
    return `${stream.read()}`;
  }
  const { json, simple, prettyPrint } = winston.format;
  for (const chosen of [json(), simple()]) assert.throws(() => logged(chosen, new User()), /would reveal/);
  assert.match(logged(prettyPrint(), new User()), /hash: \[hidden\]/);
  assert.match(logged(json(), serializer.toJSON(new User())), /"user":{"name":"Ada"}/);
});

test("Jest's matchers compare instances by all their fields, and can show a difference", () => {
  expect(new User()).toEqual({ name: 'Ada', hash: SECRET });
  expect(new User()).toStrictEqual(serializer.fromJSON(User, { name: 'Ada' }));
  expect(new User()).not.toEqual(make(User, { hash: 'other' }));
  assert.throws(() => expect(new User()).toEqual(make(User, { name: 'Bo' })), /toEqual.*Bo.*Ada/s);
});
