import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import Fastify, { type FastifyTypeProvider } from 'fastify';
import { answer, body, Search, snake, stored, typed, User } from './models';

interface Standard extends FastifyTypeProvider {
  validator: this['schema'] extends StandardSchemaV1 ? StandardSchemaV1.InferOutput<this['schema']> : unknown;
  serializer: this['schema'] extends StandardSchemaV1 ? StandardSchemaV1.InferInput<this['schema']> : unknown;
}

function run(schema: StandardSchemaV1, data: unknown) {
  const result = schema['~standard'].validate(data) as StandardSchemaV1.Result<unknown>;
  return result.issues ? { error: new Error(result.issues.map(({ path }) => path).join()) } : result;
}

const app = Fastify().withTypeProvider<Standard>();
app.setValidatorCompiler<StandardSchemaV1>(
  ({ schema }) =>
    (data) =>
      run(schema, data),
);
app.setSerializerCompiler<StandardSchemaV1>(({ schema }) => (data) => {
  const result = run(schema, data);
  if ('error' in result) throw result.error;
  return JSON.stringify(result.value);
});
const schema = { body: snake.standard(User, 'json'), response: { 200: snake.standard(User, 'output') } };
app.post('/users', { schema }, async (request) => stored(typed<User>()(request.body)));
app.get('/search', { schema: { querystring: snake.standard(Search, 'query') } }, async (request) => ({
  ...typed<Search>()(request.query),
}));
after(() => app.close());

test('a body and a response go through their schemas', async () => {
  assert.deepEqual((await app.inject().post('/users').body(body)).json(), answer);
  const refusal = await app
    .inject()
    .post('/users')
    .body({ ...body, age: 1.5 });
  assert.deepEqual([refusal.statusCode, refusal.json().message], [400, 'age']);
});

test('a query is read from its strings', async () => {
  const response = await app.inject('/search?q=tea&page_size=5&tags=a');
  assert.deepEqual(response.json(), { text: 'tea', pageSize: 5, tags: ['a'] });
});

test("Fastify's own compilers take the JSON Schemas", async (context) => {
  const plain = Fastify();
  context.after(() => plain.close());
  const target = 'draft-07';
  const own = {
    body: schema.body['~standard'].jsonSchema.input({ target }),
    response: { 200: schema.response[200]['~standard'].jsonSchema.output({ target }) },
  };
  plain.post('/', { schema: own }, async (request) =>
    snake.toJSON(stored(snake.fromJSON(User, request.body))),
  );
  assert.deepEqual((await plain.inject().post('/').body(body)).json(), answer);
  assert.equal((await plain.inject().post('/').body({})).statusCode, 400);
});
