import {
  DefinitionError,
  EncodeError,
  Serializer,
  type TextOptions,
  type WriteOptions,
} from '../../index.js';
import { printExact } from '../../internal.js';
import { underIndex } from './errors.js';
import { Feed, LEFT, owning, type Source } from './source.js';

/** Values that are at hand go out together, since each chunk costs a stream as much as writing a small item. */
const BATCH_LENGTH = 16_384;
const LINE_BREAKS = /[\r\n]+/g;

/** Only raw JSON can hold a line break, and only where a space means the same. */
const asLine = (text: string): string =>
  `${text.includes('\n') || text.includes('\r') ? text.replace(LINE_BREAKS, ' ') : text}\n`;

function write(
  format: 'array' | 'lines',
  serializer: Serializer,
  values: Source<unknown>,
  options: TextOptions | undefined,
): AsyncIterableIterator<string> {
  function check(): void {
    if (!(serializer instanceof Serializer))
      throw new DefinitionError('the first argument must be a Serializer');
    if (format === 'lines' && options?.indent)
      throw new DefinitionError('writeLines takes no indent, since each item must stay on one line');
    // A wrong profile or type is an error even if there is no item.
    serializer.for(options?.type ?? String, { ...options, direction: 'output' });
  }

  // A line break and one indent, as the platform makes them; or nothing.
  const margin = JSON.stringify([0], undefined, options?.indent).slice(1, -3);
  const framed = (text: string, index: number): string =>
    format === 'lines' ? asLine(text) : (index ? ',' : '[') + margin + text;
  // An indented item is printed at its margin, since the line breaks of raw text must stay as they are.
  const exactly = { ...options, exact: true };
  const indented = (data: unknown): string => printExact(data, margin.slice(1), margin);

  /** The slower call, for an item that the plain one refused: it may hold a promise. */
  async function printAwaiting(value: unknown, index: number): Promise<string> {
    try {
      const text = margin
        ? indented(await serializer.toJSONAsync(value, exactly))
        : await serializer.stringifyAsync(value, options);
      return framed(text, index);
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      throw new EncodeError(
        error.issues.map((issue) => underIndex(issue, index)),
        `item ${index}`,
      );
    }
  }

  let awaits = false;
  function print(value: unknown, index: number): string | Promise<string> {
    try {
      if (!awaits)
        return framed(
          margin ? indented(serializer.toJSON(value, exactly)) : serializer.stringify(value, options),
          index,
        );
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      awaits = true;
    }
    return printAwaiting(value, index);
  }

  const feed = new Feed(values);
  async function* texts(): AsyncGenerator<string, void, undefined> {
    let count = 0;
    let batch = '';
    try {
      const source = feed.open();
      if (Symbol.asyncIterator in source) {
        // The next value may be long in coming, so no text waits for it.
        for await (const value of source) yield print(value, count++);
      } else {
        for (const value of source) {
          const text = print(value, count++);
          batch += typeof text === 'string' ? text : await text;
          if (batch.length < BATCH_LENGTH && !awaits) continue;
          const full = batch;
          batch = '';
          yield full;
        }
      }
    } catch (error) {
      if (error === LEFT) return;
      if (batch) yield batch;
      throw error;
    } finally {
      await feed.close();
    }
    if (format === 'array') batch += count === 0 ? '[]' : margin ? '\n]' : ']';
    if (batch) yield batch;
  }

  return owning(feed, check, texts());
}

/**
 * Writes values as the text of one JSON array, taking them only as text is wanted. The options apply to
 * each item. At a bad one it throws an `EncodeError`, and leaves the array open.
 */
export function writeArray(
  serializer: Serializer,
  values: Source<unknown>,
  options?: TextOptions,
): AsyncIterableIterator<string> {
  return write('array', serializer, values, options);
}

/**
 * Writes values as JSON Lines, taking them only as text is wanted. The options apply to each item. At a bad one it
 * throws an `EncodeError`. Promises are awaited, and line breaks in raw text become spaces. For a web `Response`,
 * pass `ReadableStream.from(lines).pipeThrough(new TextEncoderStream())`.
 */
export function writeLines(
  serializer: Serializer,
  values: Source<unknown>,
  options?: WriteOptions,
): AsyncIterableIterator<string> {
  return write('lines', serializer, values, options);
}
