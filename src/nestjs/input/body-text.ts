// The text of JSON bodies, which has the digits that the framework's parser rounds away. Replacing that parser
// would override the application's limits and options, so this only listens in on it.
import type { IncomingMessage } from 'node:http';
import { isDeepStrictEqual } from 'node:util';
import * as zlib from 'node:zlib';

/** What Express's and Fastify's requests have in common. */
export interface HttpRequest {
  readonly headers: IncomingMessage['headers'];
  readonly body?: unknown;
  readonly query?: Record<string, unknown>;
  readonly raw?: object;
  readonly url?: string;
}

type Inflate = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

const INFLATERS = new Map<string, Inflate | undefined>([
  ['identity', (bytes) => bytes],
  ['gzip', zlib.gunzipSync],
  ['deflate', zlib.inflateSync],
  ['br', zlib.brotliDecompressSync],
  ['zstd', (zlib as { zstdDecompressSync?: Inflate }).zstdDecompressSync],
]);

const RECORDING = Symbol('body');
type Recorded = { [RECORDING]?: { chunks: Buffer[] | undefined; size: number } };

const UTF8 = new TextDecoder();

const hasType =
  (pattern: RegExp) =>
  ({ headers }: HttpRequest): boolean =>
    pattern.test(headers['content-type'] ?? '');

type RequestTest = (request: HttpRequest) => boolean;

export const isJson: RequestTest = hasType(/^[^;]*[/+]json\s*(;|$)/i);
export const isForm: RequestTest = hasType(/^\s*(application\/x-www-form-urlencoded|multipart\/form-data)/i);
const isText = hasType(/^[^;]*([/+]json|\/x-www-form-urlencoded)\s*(;|$)/i);

export function record(message: IncomingMessage & Recorded, chunk: Buffer | string, maxBytes: number): void {
  message[RECORDING] ??= { chunks: isText(message) ? [] : undefined, size: 0 };
  const recording = message[RECORDING];
  recording.size += chunk.length;
  // With no listener, the parser has refused the body, and the rest is being thrown away.
  if (recording.size > maxBytes || message.listenerCount('data') === 0) recording.chunks = undefined;
  recording.chunks?.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
}

/** Whether no parser has taken the body. Express 4 then leaves an empty object, and marks the bodies that it parses. */
export function isUnparsed(request: HttpRequest): boolean {
  const { body, raw, readableDidRead } = request as HttpRequest & Partial<IncomingMessage>;
  if (body === undefined) return true;
  return !raw && readableDidRead === false && !('_body' in request) && isDeepStrictEqual(body, {});
}

/** Stops recording a body that no parser has taken, since the handler may be about to stream it. */
export function ignoreUnparsedBody(request: HttpRequest): void {
  if (request.headers && isUnparsed(request) && isText(request))
    ((request.raw ?? request) as Recorded)[RECORDING] = { chunks: undefined, size: 0 };
}

/** The body's text; its bytes if they may not be valid UTF-8; or nothing if it is not to be had. */
export function bodyText(request: HttpRequest, maxBytes: number): string | Buffer | undefined {
  const { chunks } = ((request.raw ?? request) as Recorded)[RECORDING] ?? {};
  const { 'content-encoding': encoding = 'identity', 'content-type': type = '' } = request.headers;
  const inflate = INFLATERS.get(encoding.toLowerCase());
  if (!chunks || !inflate) return undefined;
  try {
    const sent = chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks);
    const bytes = inflate(sent, { maxOutputLength: Math.min(maxBytes, 2 ** 29) });
    const charset = /charset="?([\w-]+)/i.exec(type)?.[1];
    const decoder = !charset || /^utf-8$/i.test(charset) ? UTF8 : new TextDecoder(charset);
    const text = decoder.decode(bytes);
    return decoder.encoding === 'utf-8' && text.includes('\ufffd') ? bytes : text;
  } catch {
    // An encoding that only the application knows. Its data is read, and a rounded integer is then refused.
    return undefined;
  }
}
