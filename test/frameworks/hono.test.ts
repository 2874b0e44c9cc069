import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sValidator } from '@hono/standard-validator';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { Hono } from 'hono';
import { testClient } from 'hono/testing';
import type { JsonObject } from 'tagwire';
import { answer, body, Search, snake, stored, typed, User } from './models';

// These lines compile only if each use has the standards' own types.
type Both<Input, Output> = StandardSchemaV1<Input, Output> & StandardJSONSchemaV1<Input, Output>;
const json = snake.standard(User, 'json') satisfies Both<JsonObject, User>;
const query = snake.standard(Search, 'query') satisfies Both<JsonObject, Search>;
snake.standard(User, 'editor') satisfies Both<User, User>;
snake.standard(User, 'output') satisfies Both<User, JsonObject>;
snake.standard(User, 'llm') satisfies Both<JsonObject, User>;
// @ts-expect-error: `for` gives no schema
snake.for(User) satisfies StandardSchemaV1;

const app = new Hono()
  .post('/users', sValidator('json', json), (c) =>
    c.body(snake.stringify(stored(typed<User>()(c.req.valid('json'))))),
  )
  .patch('/users', sValidator('json', snake.standard(User, 'json', { partial: true })), (c) => {
    const changes = c.req.valid('json');
    typed<string | undefined>()(changes.displayName);
    return c.json(Object.keys(changes));
  })
  .get('/search', sValidator('query', query), (c) => c.json({ ...typed<Search>()(c.req.valid('query')) }))
  .post('/search', sValidator('form', query), (c) => c.json({ ...c.req.valid('form') }));
const client = testClient(app);

test('a body becomes an instance, whose read-only field it cannot set', async () => {
  assert.deepEqual(JSON.parse(await (await client.users.$post({ json: body })).text()), answer);
  assert.deepEqual(await (await client.users.$patch({ json: { age: 3 } })).json(), ['age']);
});

test('a bad body is refused with the keys that were sent', async () => {
  const response = await client.users.$post({
    json: { ...body, display_name: 'A', addresses: [{ city_name: 1 }] },
  });
  const { error } = JSON.parse(await response.text());
  assert.equal(response.status, 400);
  assert.deepEqual(
    error.map(({ path }) => path),
    [['display_name'], ['addresses', 0, 'city_name']],
  );
});

test('a query and a posted form are read from their strings', async () => {
  const sent = { q: 'tea', page_size: '5', tags: ['a', 'b'] };
  const expected = { text: 'tea', pageSize: 5, tags: ['a', 'b'] };
  assert.deepEqual(await (await client.search.$get({ query: sent })).json(), expected);
  assert.deepEqual(await (await client.search.$post({ form: sent })).json(), expected);
  assert.equal((await app.request('/search?page_size=many')).status, 400);
});
