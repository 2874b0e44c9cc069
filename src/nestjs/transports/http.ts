// Handing data to Express or Fastify. They print it, with their schemas, hooks and settings, unless it holds exact
// values: then the same filters are applied here.
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { type ExecutionContext, StreamableFile } from '@nestjs/common';
import { isPlain, type Properties, textOf } from '../../internal.js';
import { Marked, printExact } from '../output/exact.js';
import { type Chunks, mapChunks, NEST_STREAMS_OBJECTS } from '../output/streams.js';

const JSON_TYPE = 'application/json; charset=utf-8';
const LINES_TYPE = 'application/x-ndjson';

/** What Express's response and Fastify's reply have in common. */
interface HttpResponse {
  readonly statusCode: number;
  readonly headersSent?: boolean;
  getHeader(name: string): unknown;
  header(name: string, value: string): unknown;
}

interface ExpressResponse extends HttpResponse {
  readonly app?: { get(setting: string): never };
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

function printForExpress({ app }: ExpressResponse, data: unknown): string {
  const given: unknown = app?.get('json replacer');
  function onlyListed(this: unknown, key: string, value: unknown): unknown {
    return key === '' || Array.isArray(this) || (given as unknown[]).includes(key) ? value : undefined;
  }
  const replacer = Array.isArray(given) ? onlyListed : typeof given === 'function' ? given : undefined;
  const text = new Marked(data, replacer as never, app?.get('json spaces')).filled();
  const escaped = (character: string): string => `\\u00${character.charCodeAt(0).toString(16)}`;
  return app?.get('json escape') ? text.replace(/[<>&]/g, escaped) : text;
}

/** What a schema let through, with a mark again for each exact value that it did not change. */
function withMarks(filtered: unknown, data: unknown, marked: Marked): unknown {
  const exact = marked.exactFor(data);
  if (exact !== undefined) {
    const rounded = JSON.parse(textOf(exact));
    if (typeof rounded === 'number' && filtered === `${rounded}`) return textOf(exact);
    return JSON.stringify(filtered) === JSON.stringify(rounded) ? data : filtered;
  }
  const inner = (item: unknown, key: string | number): unknown =>
    withMarks(item, (data as Properties | undefined)?.[key], marked);
  if (Array.isArray(filtered)) return filtered.map(inner);
  if (!isPlain(filtered)) return filtered;
  return Object.fromEntries(Object.entries(filtered).map(([key, item]) => [key, inner(item, key)]));
}

function printForFastify(reply: FastifyReply, payload: unknown): unknown {
  reply.serializer(null);
  if (typeof payload === 'string') return payload;
  const marked = new Marked(payload);
  if (!reply.request.routeOptions?.schema?.response) return marked.filled();
  const filtered = JSON.parse(`${reply.serialize(JSON.parse(marked.filled()))}`);
  return marked.filled(JSON.stringify(withMarks(filtered, JSON.parse(marked.text), marked)));
}

/** What to give Nest for data that the platform cannot print as JSON by itself. */
export function printed(response: HttpResponse, data: unknown): unknown {
  announce(response, JSON_TYPE);
  const reply = response as FastifyReply;
  if (!reply.serializer) return printForExpress(response, data);
  if (typeof data !== 'object' || !data) return printExact(data);
  // It runs after the preSerialization hooks.
  reply.serializer((payload) => printForFastify(reply, payload));
  return data;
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
