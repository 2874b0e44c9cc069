// The text of JSON bodies, which has the digits that the framework's parser rounds away. Replacing that parser
// would override the application's limits and options, so this only listens in on it.
import type { IncomingMessage } from 'node:http';
import * as zlib from 'node:zlib';
import type { AbstractHttpAdapter } from '@nestjs/core';

/** What Express's and Fastify's requests have in common. */
export interface HttpRequest {
  readonly headers: IncomingMessage['headers'];
  readonly body?: unknown;
  readonly query?: Record<string, unknown>;
  readonly raw?: object;
}

type Emit = (this: IncomingMessage, event: string | symbol, ...values: unknown[]) => boolean;
type Inflate = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

interface Recording {
  chunks: Buffer[] | undefined;
  size: number;
}

const INFLATERS = new Map<string, Inflate | undefined>([
  ['identity', (bytes) => bytes],
  ['gzip', zlib.gunzipSync],
  ['deflate', zlib.inflateSync],
  ['br', zlib.brotliDecompressSync],
  ['zstd', (zlib as { zstdDecompressSync?: Inflate }).zstdDecompressSync],
]);

const recordings = new WeakMap<object, Recording>();
const tapped = new WeakSet<object>();

const isJson = ({ headers }: HttpRequest): boolean =>
  /^[^;]*[/+]json\s*(;|$)/i.test(headers['content-type'] ?? '');

export function isForm({ headers }: HttpRequest): boolean {
  return /^\s*(application\/x-www-form-urlencoded|multipart\/form-data)/i.test(headers['content-type'] ?? '');
}

function record(message: IncomingMessage, chunk: Buffer | string, maxBytes: number): void {
  const recording = recordings.get(message) ?? { chunks: isJson(message) ? [] : undefined, size: 0 };
  recordings.set(message, recording);
  recording.size += chunk.length;
  // With no listener, the parser has refused the body, and the rest is being thrown away.
  if (recording.size > maxBytes || message.listenerCount('data') === 0) recording.chunks = undefined;
  recording.chunks?.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
}

/** A `data` listener of our own would start the flow before an application's slow middleware lets its parser listen. */
function tap(target: { emit: Emit }, maxBytes: number): void {
  const { emit } = target;
  target.emit = function (event, ...values) {
    if (event === 'data') record(this, values[0] as Buffer, maxBytes);
    return emit.call(this, event, ...values);
  };
}

/** Keeps the bytes of each JSON body as the application's parser takes them. */
export function recordBodies(adapter: AbstractHttpAdapter, maxBytes: number): void {
  const instance = adapter.getInstance();
  if (tapped.has(instance)) return;
  tapped.add(instance);
  // Express makes this the prototype of its requests.
  if (adapter.getType() === 'express') tap(instance.request, maxBytes);
  if (adapter.getType() !== 'fastify') return;
  instance.addHook('onRequest', (request: Required<HttpRequest>, _reply: unknown, done: () => void) => {
    if (isJson(request)) tap(request.raw as { emit: Emit }, maxBytes);
    done();
  });
}

/** Stops recording a body that no parser has taken, since the handler may be about to stream it. */
export function ignoreUnparsedBody(request: HttpRequest): void {
  if (request.body === undefined && request.headers && isJson(request)) {
    recordings.set(request.raw ?? request, { chunks: undefined, size: 0 });
  }
}

/** The body's text; its bytes if they may not be valid UTF-8; or nothing if it is not to be had. */
export function bodyText(request: HttpRequest, maxBytes: number): string | Buffer | undefined {
  const { chunks } = recordings.get(request.raw ?? request) ?? {};
  const { 'content-encoding': encoding = 'identity', 'content-type': type = '' } = request.headers;
  const inflate = INFLATERS.get(encoding.toLowerCase());
  if (!chunks || !inflate) return undefined;
  try {
    const bytes = inflate(Buffer.concat(chunks), { maxOutputLength: Math.min(maxBytes, 2 ** 29) });
    const decoder = new TextDecoder(/charset="?([\w-]+)/i.exec(type)?.[1]);
    const text = decoder.decode(bytes);
    return decoder.encoding === 'utf-8' && text.includes('\ufffd') ? bytes : text;
  } catch {
    // An encoding that only the application knows. Its data is read, and a rounded integer is then refused.
    return undefined;
  }
}
