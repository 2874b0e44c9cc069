import {
  type CallOptions,
  DecodeError,
  DefinitionError,
  type Infer,
  type Issue,
  Serializer,
  type Type,
} from '../../index.js';
import { ArraySplitter } from './array-splitter.js';
import { ChunkDecoder } from './decoder.js';
import { type ItemPlace, StreamDecodeError, syntaxIssue, underIndex } from './errors.js';
import { LineSplitter } from './line-splitter.js';
import { iterableOf, owning, type Source } from './source.js';
import { CUT_OFF, type ItemText, type Part, type Refusal, type Splitter } from './splitter.js';

/** Text in chunks of strings or bytes, which may end anywhere; or all of it at once. */
export type TextSource = Source<string | Uint8Array | ArrayBuffer> | string | Uint8Array;

/** The options of `readArray` and `readLines`. The call options apply to each item. */
export interface ReadOptions extends CallOptions {
  /**
   * Is given each bad item's error, and reading goes on with the next item. To stop, throw. A promise that it
   * returns is awaited. A fault between the items, such as a cut-off file, is thrown all the same.
   */
  onError?: (error: StreamDecodeError, place: ItemPlace) => unknown;
}

/** What can follow a syntax error's place in text that is right as far as it goes. */
const UNFINISHED_TOKEN = /^(t|tr|tru|f|fa|fal|fals|n|nu|nul|-|\.|[eE][+-]?|u[\da-fA-F]{0,3})?$/;

/** The parts of a stream, a batch for each piece of text. */
async function* split(source: TextSource, splitter: Splitter): AsyncGenerator<Part[]> {
  const decoder = new ChunkDecoder();
  const whole = typeof source === 'string' || ArrayBuffer.isView(source);
  for await (const chunk of whole ? [source] : iterableOf(source)) {
    for (const piece of decoder.decode(chunk)) {
      const parts = typeof piece === 'string' ? splitter.push(piece) : splitter.pushBadBytes(piece.cause);
      if (parts.length > 0) yield parts;
    }
  }
  yield splitter.end(decoder.unfinished);
}

/** Moves a syntax error from its place in the item to its place in the file. */
function syntaxRefusal({ line = 1, column = 1, message }: Issue, item: ItemText): Refusal {
  const lines = item.open ? item.text.replace(/^\ufeff/, '').split(/\r\n?|\n/) : [];
  const cutOff = lines.length === line && UNFINISHED_TOKEN.test(lines.at(-1)?.slice(column - 1) ?? '');
  const issue = syntaxIssue(
    item.line + line - 1,
    line === 1 ? item.column + column - 1 : column,
    cutOff ? CUT_OFF : message.replace(/^line \d+, column \d+: /, ''),
  );
  return { issue, line: issue.line as number, spoils: cutOff ? 'stream' : 'item' };
}

function read<T>(
  SplitterClass: typeof ArraySplitter | typeof LineSplitter,
  serializer: Serializer,
  type: Type,
  source: TextSource,
  options: ReadOptions = {},
): AsyncIterableIterator<T> {
  const { onError, ...callOptions } = options;

  function check(): void {
    if (!(serializer instanceof Serializer))
      throw new DefinitionError('the first argument must be a Serializer');
    if (typeof options !== 'object') throw new DefinitionError('the options must be an object');
    if (onError !== undefined && typeof onError !== 'function')
      throw new DefinitionError('onError must be a function');
    serializer.for(type, { ...callOptions, direction: 'input' });
  }

  function report(issues: Issue[], place: ItemPlace, canGoOn = true): unknown {
    const error = new StreamDecodeError(
      issues.map((issue) => underIndex(issue, place.index)),
      place,
    );
    if (!onError || !canGoOn) throw error;
    return onError(error, place);
  }

  function reportFailure(error: unknown, item: ItemText, index: number): unknown {
    if (!(error instanceof DecodeError)) throw error;
    // A syntax error further down is one of a string that holds JSON.
    const syntax = error.issues.find(({ code, path }) => code === 'syntax' && path.length === 0);
    if (!syntax?.line) return report(error.issues, { index, line: item.line });
    const { issue, line, spoils } = syntaxRefusal(syntax, item);
    const issues = error.issues.map((other) => (other === syntax ? issue : other));
    return report(issues, { index, line }, spoils === 'item');
  }

  async function* items(): AsyncGenerator<T, void, undefined> {
    let index = 0;
    for await (const parts of split(source, new SplitterClass(serializer.limits))) {
      for (const part of parts) {
        if (part.text === undefined) {
          const place = { index: index++, line: part.line };
          if (part.spoils === 'stream') throw new StreamDecodeError([part.issue], place);
          await report([part.issue], place);
          continue;
        }
        try {
          // `yield` awaits the promise, and throws here if it is rejected.
          yield serializer.parseAsync(type, part.text, callOptions) as Promise<T>;
        } catch (error) {
          await reportFailure(error, part, index);
        }
        index++;
      }
    }
  }

  return owning(source, check, items());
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
 * Reads JSON Lines, one item for each line that is not blank. Throws a `StreamDecodeError` at a bad item,
 * unless `onError` takes it. Leaving the loop early closes the source.
 */
export function readLines<const T extends Type>(
  serializer: Serializer,
  type: T,
  source: TextSource,
  options?: ReadOptions,
): AsyncIterableIterator<Infer<T>> {
  return read(LineSplitter, serializer, type, source, options);
}
