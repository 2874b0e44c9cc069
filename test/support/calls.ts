// Every way to write a value and to read data, for what must hold in all of them.
import assert from 'node:assert/strict';
import { serializer } from 'tagwire';
import { readArray, readLines, writeArray, writeLines } from 'tagwire/stream';

export async function joinChunks(chunks: AsyncIterable<unknown>): Promise<string> {
  let text = '';
  for await (const chunk of chunks)
    text += typeof chunk === 'string' ? chunk : Buffer.from(chunk as Uint8Array);
  return text;
}

async function first(items: AsyncIterable<unknown>) {
  for await (const item of items) return item;
}

type Call = (subject: any, options: any, using: any) => unknown;

const writes: Record<string, Call> = {
  toJSON: (value, options, using) => using.toJSON(value, options),
  stringify: (value, options, using) => JSON.parse(using.stringify(value, options)),
  indented: (value, options, using) => JSON.parse(using.stringify(value, { ...options, indent: 2 })),
  toJSONAsync: (value, options, using) => using.toJSONAsync(value, options),
  stringifyAsync: async (value, options, using) => JSON.parse(await using.stringifyAsync(value, options)),
  for: (value, { type = value.constructor, ...options }, using) =>
    using.for(type, { ...options, direction: 'output' }).toJSON(value),
  writeArray: async (value, options, using) =>
    JSON.parse(await joinChunks(writeArray(using, [value], options)))[0],
  writeLines: async (value, options, using) =>
    JSON.parse(await joinChunks(writeLines(using, [value], options))),
};

const reads: Record<string, Call> = {
  fromJSON: ([type, data], options, using) => using.fromJSON(type, data, options),
  parse: ([type, data], options, using) => using.parse(type, JSON.stringify(data), options),
  bytes: ([type, data], options, using) => using.parse(type, Buffer.from(JSON.stringify(data)), options),
  fromJSONAsync: ([type, data], options, using) => using.fromJSONAsync(type, data, options),
  parseAsync: ([type, data], options, using) => using.parseAsync(type, JSON.stringify(data), options),
  for: ([type, data], options, using) => using.for(type, { ...options, direction: 'input' }).fromJSON(data),
  readArray: ([type, data], options, using) =>
    first(readArray(using, type, [JSON.stringify([data])], options)),
  readLines: ([type, data], options, using) => first(readLines(using, type, [JSON.stringify(data)], options)),
};

/** What each of the calls gives, which must be the same. */
async function resultOf(calls: Record<string, Call>, subject, options, using): Promise<any> {
  const results: unknown[] = [];
  for (const [name, call] of Object.entries(calls)) {
    results.push(await call(subject, options, using));
    assert.deepEqual({ [name]: results.at(-1) }, { [name]: results[0] });
  }
  return results[0];
}

async function assertRefused(calls: Record<string, Call>, subject, expected: RegExp, options, using) {
  for (const [name, call] of Object.entries(calls))
    await assert.rejects(async () => call(subject, options, using), expected, `${name} let it pass`);
}

export const written = (value, options = {}, using = serializer) => resultOf(writes, value, options, using);

export const read = (type, data, options = {}, using = serializer) =>
  resultOf(reads, [type, data], options, using);

/** `expected` is matched against the error's class and message. */
export const refusesToWrite = (value, expected: RegExp, options = {}, using = serializer) =>
  assertRefused(writes, value, expected, options, using);

export const refusesToRead = (type, data, expected: RegExp, options = {}, using = serializer) =>
  assertRefused(reads, [type, data], expected, options, using);
