// Results that are sent as they are, and streams, whose objects Nest would hand to JSON.stringify.
import { pipeline, type Readable, Transform } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { RouterResponseController } from '@nestjs/core/router/router-response-controller.js';

export type Chunks = AsyncIterable<unknown> & Partial<Readable> & Partial<ReadableStream>;

/** Whether Nest sends an async iterable a line at a time. Before 12.4 it sends its properties. */
export const NEST_STREAMS_OBJECTS: boolean = 'stream' in RouterResponseController.prototype;

/** Whether a value is text, bytes or nothing, rather than something to write as JSON. */
export function isReady(value: unknown): boolean {
  if (typeof value !== 'object') return value === undefined || typeof value === 'string';
  return (
    value === null ||
    value instanceof StreamableFile ||
    ArrayBuffer.isView(value) ||
    ['ArrayBuffer', 'Response', 'Blob'].includes(Reflect.get(value, Symbol.toStringTag))
  );
}

export function isStream(value: unknown): value is Chunks {
  const { then, pipe, on, [Symbol.asyncIterator]: iterate } = Object(value);
  return !then && (typeof iterate === 'function' || (typeof pipe === 'function' && typeof on === 'function'));
}

/** A stream of the same sort, with `write` applied to each chunk that is not text or bytes. */
export function mapChunks(stream: Chunks, write: (chunk: unknown) => Promise<unknown>): Chunks {
  const step = async (chunk: unknown): Promise<unknown> => (isReady(chunk) ? chunk : write(chunk));
  if (stream.pipe && stream.on) {
    if (!stream.readableObjectMode) return stream;
    const mapped = new Transform({
      objectMode: true,
      transform: (chunk, _encoding, done) => void step(chunk).then((text) => done(null, text), done),
    });
    // An error also reaches whoever reads the result.
    return pipeline(stream as Readable, mapped, () => {});
  }
  if (stream.pipeThrough) {
    if (stream.locked) return stream;
    const mapped = new TransformStream({
      transform: async (chunk, output) => output.enqueue(await step(chunk)),
    });
    return stream.pipeThrough(mapped) as Chunks;
  }
  return {
    async *[Symbol.asyncIterator]() {
      for await (const chunk of stream) yield step(chunk);
    },
  } as Chunks;
}
