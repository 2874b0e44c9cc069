import assert from 'node:assert/strict';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { after, before, test } from 'node:test';
import { createTRPCClient, httpBatchLink, type TRPCClient } from '@trpc/client';
import { initTRPC } from '@trpc/server';
import { createHTTPServer } from '@trpc/server/adapters/standalone';
import type { JsonObject } from 'tagwire';
import { answer, body, snake, stored, typed, User } from './models';

const { router, procedure } = initTRPC.create();
const output = snake.standard(User, 'output');
const routes = router({
  create: procedure
    .input(snake.standard(User, 'json'))
    .output(output)
    .mutation(({ input }) => stored(typed<User>()(input))),
  list: procedure
    .output(snake.standard([User], 'output'))
    .query(() => [{ ...stored(snake.fromJSON(User, body)) }]),
  // @ts-expect-error: the result is no user
  broken: procedure.output(output).query(() => ({ displayName: 1 })),
  bound: procedure.input(snake.for(User)).mutation(() => 'read'),
});

const server = createHTTPServer({ router: routes });
let client: TRPCClient<typeof routes>;

before(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  client = createTRPCClient<typeof routes>({ links: [httpBatchLink({ url })] });
});
after(() => server.close().closeAllConnections());

test('input is read, and output keeps read-only fields and loses hidden ones', async () => {
  const created: JsonObject = await client.create.mutate(body);
  assert.deepEqual(created, answer);
  assert.deepEqual(await client.list.query(), [answer]);
});

test("bad input is the client's fault, and bad output the server's", async () => {
  await assert.rejects(
    client.create.mutate({ ...body, born_at: 1 }),
    (error: any) => error.data.code === 'BAD_REQUEST',
  );
  await assert.rejects(client.broken.query(), (error: any) => error.data.code === 'INTERNAL_SERVER_ERROR');
});

test('a result of `for` names `standard`', async () => {
  await assert.rejects(client.bound.mutate(body as never), /standard/);
});
