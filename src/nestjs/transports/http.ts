// Handing data to Express or Fastify. They print it, with their schemas, hooks and settings, unless it holds exact
// values: then the same filters are applied here.
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { type ExecutionContext, StreamableFile } from '@nestjs/common';
import { isPlain, type Properties, printExact } from '../../internal.js';
import { isExact, jsonOf, printData, type Replacer } from '../output/exact.js';
import { type Chunks, mapChunks, NEST_STREAMS_OBJECTS } from '../output/streams.js';
import { mapValues } from '../output/walk.js';

const JSON_TYPE = 'application/json; charset=utf-8';
const LINES_TYPE = 'application/x-ndjson';

/** What Express's response and Fastify's reply have in common. */
interface HttpResponse {
  readonly statusCode: number;
  readonly headersSent?: boolean;
  /** Only Express has it. */
  readonly app?: { get(setting: string): never };
  getHeader(name: string): unknown;
  header(name: string, value: string): unknown;
}

interface FastifyReply extends HttpResponse {
  readonly request: { readonly routeOptions?: { readonly schema?: { readonly response?: unknown } } };
  serializer(print: ((payload: unknown) => unknown) | null): unknown;
  serialize(payload: unknown): unknown;
}

export function responseOf(context: ExecutionContext): HttpResponse {
  return context.getArgByIndex(1);
}

function announce(response: HttpResponse, contentType: string): void {
  if (!response.headersSent && !response.getHeader('Content-Type'))
    response.header('Content-Type', contentType);
}

function printForExpress({ app }: HttpResponse, data: unknown): string {
  const given: Replacer | string[] | undefined = app?.get('json replacer');
  function onlyListed(this: unknown, key: string, value: unknown): unknown {
    return key === '' || Array.isArray(this) || (given as string[]).includes(key) ? value : undefined;
  }
  const gap = JSON.stringify([0], undefined, app?.get('json spaces')).slice(2, -3);
  const text = printExact(jsonOf(data, Array.isArray(given) ? onlyListed : given), gap, gap && '\n');
  const escaped = (character: string): string => `\\u00${character.charCodeAt(0).toString(16)}`;
  return app?.get('json escape') ? text.replace(/[<>&]/g, escaped) : text;
}

/** What a schema let through, with each exact value that it did not change in place of the rounded one. */
function withExact(filtered: unknown, data: unknown): unknown {
  if (isExact(data)) {
    const rounded = JSON.parse(printExact(data));
    if (typeof rounded === 'number' && filtered === `${rounded}`) return printExact(data);
    return JSON.stringify(filtered) === JSON.stringify(rounded) ? data : filtered;
  }
  const inner = (item: unknown, key: string | number): unknown =>
    withExact(item, (data as Properties | undefined)?.[key]);
  if (Array.isArray(filtered)) return filtered.map(inner);
  return isPlain(filtered) ? mapValues(filtered, inner) : filtered;
}

function printForFastify(reply: FastifyReply, payload: unknown): unknown {
  reply.serializer(null);
  if (typeof payload === 'string') return payload;
  const data = jsonOf(payload);
  if (!reply.request.routeOptions?.schema?.response) return printExact(data);
  return printExact(withExact(JSON.parse(`${reply.serialize(JSON.parse(printExact(data)))}`), data));
}

/** What to give Nest for data that the platform cannot print as JSON by itself. */
export function printed(response: HttpResponse, data: unknown): unknown {
  announce(response, JSON_TYPE);
  const reply = response as FastifyReply;
  if (!reply.serializer) return printForExpress(response, data);
  if (typeof data !== 'object' || !data) return printData(data);
  // It runs after the preSerialization hooks.
  reply.serializer((payload) => printForFastify(reply, payload));
  return data;
}

/** Has `write` see what a handler gives to its `@Res()`. Express's `send` hands an object on to `json`. */
export function beforeSending(response: HttpResponse, write: (body: unknown) => unknown): void {
  for (const name of 'json' in response ? ['json', 'jsonp'] : ['send']) {
    const send = Reflect.get(response, name);
    if (send)
      Reflect.set(response, name, (body: unknown) =>
        send.call(response, body instanceof Error ? body : write(body)),
      );
  }
}

/** What to give Nest for a stream. Each object for which `print` gives text becomes a line. */
export function asLines(
  response: HttpResponse,
  stream: Chunks,
  print: (chunk: unknown) => Promise<unknown>,
): unknown {
  const lines = mapChunks(stream, async (chunk) => {
    const text = await print(chunk);
    if (typeof text !== 'string') return text;
    announce(response, LINES_TYPE);
    // Fastify has handed its headers on by the time of a stream's first chunk.
    const { raw } = response as { raw?: ServerResponse };
    if (raw && !raw.headersSent && !raw.hasHeader('Content-Type')) raw.setHeader('Content-Type', LINES_TYPE);
    return `${text}\n`;
  });
  const isSentByFastify = 'serializer' in response && 'pipe' in lines;
  if (NEST_STREAMS_OBJECTS || isSentByFastify) return lines;
  return new StreamableFile(Readable.from(lines), lines === stream ? {} : { type: LINES_TYPE });
}
