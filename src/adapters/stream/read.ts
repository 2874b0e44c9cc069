import {
  type CallOptions,
  DefinitionError,
  type Infer,
  type Limits,
  Serializer,
  type Type,
} from '../../index.js';
import { ArraySplitter } from './array-splitter.js';
import { ChunkDecoder } from './decoder.js';
import { type ItemPlace, StreamDecodeError } from './errors.js';
import { LineSplitter } from './line-splitter.js';
import { report, reportFailure } from './report.js';
import { Feed, LEFT, owning, type Source } from './source.js';
import type { Part, Splitter } from './splitter.js';

/**
 * Text in chunks of strings or bytes, which may end anywhere; or all of it at once. One string is the text, never a
 * file's name.
 */
export type TextSource = Source<string | Uint8Array | ArrayBuffer> | string | Uint8Array;

/** The options of `readArray` and `readLines`. The call options apply to each item. */
export interface ReadOptions extends CallOptions {
  /**
   * Is given each bad item's error, and reading goes on with the next item. To stop, throw. A promise that it
   * returns is awaited. A fault between the items, such as a cut-off file, is thrown all the same.
   */
  onError?: (error: StreamDecodeError, place: ItemPlace) => unknown;
}

type SplitterType = new (limits: Limits) => Splitter;

/** The parts of a stream, a batch for each piece of text. */
async function* split(
  feed: Feed<unknown>,
  SplitterClass: SplitterType,
  serializer: Serializer,
): AsyncGenerator<Part[], void> {
  const splitter = new SplitterClass(serializer.limits);
  const decoder = new ChunkDecoder(
    (feed.source as { readableEncoding?: string })?.readableEncoding === 'utf8',
  );
  try {
    for await (const chunk of feed.open()) {
      for (const piece of decoder.decode(chunk)) {
        if (typeof piece === 'string') splitter.push(piece);
        else splitter.pushBadBytes(piece.cause);
        if (splitter.parts.length > 0) yield splitter.parts.splice(0);
      }
    }
  } catch (error) {
    if (error === LEFT) return;
    throw error;
  } finally {
    await feed.close();
  }
  splitter.end(decoder.unfinished);
  yield splitter.parts;
}

function read<T>(
  SplitterClass: SplitterType,
  serializer: Serializer,
  type: Type,
  source: TextSource,
  options: ReadOptions = {},
): AsyncIterableIterator<T> {
  const { onError, ...others } = options;
  // A call with no options has less to look up.
  const callOptions = Object.keys(others).length > 0 ? others : undefined;

  function check(): void {
    if (!(serializer instanceof Serializer))
      throw new DefinitionError('the first argument must be a Serializer');
    if (typeof options !== 'object') throw new DefinitionError('the options must be an object');
    if (onError !== undefined && typeof onError !== 'function')
      throw new DefinitionError('onError must be a function');
    serializer.for(type, { ...callOptions, direction: 'input' });
  }

  const feed = new Feed<unknown>(
    typeof source === 'string' || ArrayBuffer.isView(source) ? [source] : source,
  );
  const batches = split(feed, SplitterClass, serializer);
  let parts: Part[] = [];
  let taken = 0;
  let count = 0;
  let unanswered = 0;
  let lastAnswer: Promise<IteratorResult<T>>;

  async function close(): Promise<IteratorResult<T>> {
    parts = [];
    await batches.return();
    return { done: true, value: undefined };
  }

  // Not an async generator, which takes more promises for each item.
  async function nextItem(): Promise<IteratorResult<T>> {
    try {
      for (;;) {
        const part = parts[taken++];
        if (!part) {
          const batch = await batches.next();
          if (batch.done) return batch;
          parts = batch.value;
          taken = 0;
          continue;
        }
        const index = count++;
        if (part.text === undefined) {
          const place = { index, line: part.line };
          if (part.spoils === 'stream') throw new StreamDecodeError([part.issue], place);
          await report([part.issue], place, onError);
          continue;
        }
        try {
          return { done: false, value: (await serializer.parseAsync(type, part.text, callOptions)) as T };
        } catch (error) {
          await reportFailure(error, part, index, onError, SplitterClass === LineSplitter);
        }
      }
    } catch (error) {
      await close().catch(() => {});
      throw error;
    } finally {
      unanswered--;
    }
  }

  return owning(feed, check, {
    next() {
      // Calls that overlap are answered in order.
      lastAnswer = unanswered++ ? lastAnswer.then(nextItem, nextItem) : nextItem();
      return lastAnswer;
    },
    return: () => (unanswered ? lastAnswer.then(close, close) : close()),
  });
}

/**
 * Reads the items of one JSON array, of any size, one at a time. Throws a `StreamDecodeError` at a bad item,
 * unless `onError` takes it. Leaving the loop early closes the source.
 */
export function readArray<const T extends Type>(
  serializer: Serializer,
  type: T,
  source: TextSource,
  options?: ReadOptions,
): AsyncIterableIterator<Infer<T>> {
  return read(ArraySplitter, serializer, type, source, options);
}

/**
 * Reads JSON Lines, one item for each line that is not blank. Throws a `StreamDecodeError` at a bad item, unless
 * `onError` takes it. Leaving the loop early closes the source. A line ends with LF, CRLF or CR.
 */
export function readLines<const T extends Type>(
  serializer: Serializer,
  type: T,
  source: TextSource,
  options?: ReadOptions,
): AsyncIterableIterator<Infer<T>> {
  return read(LineSplitter, serializer, type, source, options);
}
