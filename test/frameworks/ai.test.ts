// The real AI SDK and its providers, against a local server that answers as theirs would.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { after, before, test } from 'node:test';
import { createAnthropic } from '@ai-sdk/anthropic';
import { createOpenAI } from '@ai-sdk/openai';
import { generateText, NoObjectGeneratedError, Output, tool } from 'ai';
import { breachesOfStrictMode } from '../support/structured-output';
import { Address, Plan, snake, typed, User } from './models';

const said = {
  display_name: 'Ada',
  age: null,
  plan: null,
  born_at: '1990-12-10T00:00:00Z',
  addresses: [{ city_name: 'Oslo' }],
  password: null,
};
const ada = Object.assign(new User(), {
  displayName: 'Ada',
  plan: Plan.Free,
  bornAt: new Date(said.born_at),
  addresses: [Object.assign(new Address(), { cityName: 'Oslo' })],
});

let reply: object;
let schemas: unknown[];

function completion({ response_format, tools }, text: string) {
  schemas.push(tools?.[0].function.parameters ?? response_format.json_schema.schema);
  const call = { id: 'call', type: 'function', function: { name: 'save', arguments: text } };
  const message = { role: 'assistant', ...(tools ? { tool_calls: [call] } : { content: text }) };
  return { choices: [{ index: 0, message, finish_reason: tools ? 'tool_calls' : 'stop' }] };
}

function message({ output_config, output_format = output_config?.format }, text: string) {
  schemas.push(output_format.schema);
  const usage = { input_tokens: 1, output_tokens: 1 };
  return { type: 'message', content: [{ type: 'text', text }], stop_reason: 'end_turn', usage };
}

const server = createServer(async (request, response) => {
  const answerTo = request.url?.endsWith('/messages') ? message : completion;
  schemas = [];
  const answer = answerTo((await json(request)) as any, JSON.stringify(reply));
  response.setHeader('content-type', 'application/json').end(JSON.stringify(answer));
});
before(() => once(server.listen(0, '127.0.0.1'), 'listening'));
after(() => server.close().closeAllConnections());

const local = () => ({
  baseURL: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
  apiKey: 'none',
});
const MODELS = {
  OpenAI: () => createOpenAI(local()).chat('gpt-4o'),
  Anthropic: () => createAnthropic(local())('claude-sonnet-4-5'),
};
const schema = snake.standard(User, 'llm');

for (const [name, model] of Object.entries(MODELS)) {
  const ask = () =>
    generateText({ model: model(), prompt: 'Who?', output: Output.object({ schema }), maxRetries: 0 });

  test(`${name} is sent a strict schema, and its answer becomes an instance`, async () => {
    reply = said;
    assert.deepEqual(typed<User>()((await ask()).output), ada);
    assert.deepEqual(schemas.map(breachesOfStrictMode), [[]]);
  });

  test(`an answer of ${name} that breaks a rule is refused`, async () => {
    reply = { ...said, display_name: 'A' };
    await assert.rejects(ask(), NoObjectGeneratedError.isInstance);
  });
}

test("a tool's input becomes an instance", async () => {
  reply = said;
  const saved: User[] = [];
  const save = tool({
    inputSchema: schema,
    strict: true,
    execute: (user) => saved.push(typed<User>()(user)),
  });
  await generateText({ model: MODELS.OpenAI(), prompt: 'Save her', tools: { save }, maxRetries: 0 });
  assert.deepEqual(saved, [ada]);
  assert.deepEqual(schemas.map(breachesOfStrictMode), [[]]);
});
