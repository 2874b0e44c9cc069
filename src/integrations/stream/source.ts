// The many kinds of stream, as one.
import { DefinitionError } from '../../index.js';
import { isThenable } from '../../internal.js';

/** A web `ReadableStream`. Not every browser makes it async-iterable. */
interface WebStream<T> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: T }>;
    cancel(): Promise<unknown>;
    releaseLock(): void;
  };
}

/** A Node stream, a web stream, or any iterable, asynchronous or not. */
export type Source<T> = AsyncIterable<T> | Iterable<T> | WebStream<T>;

const isWebStream = <T>(source: unknown): source is WebStream<T> =>
  typeof (source as Partial<WebStream<T>> | undefined)?.getReader === 'function';

async function* readWebStream<T>(stream: WebStream<T>): AsyncGenerator<T> {
  const reader = stream.getReader();
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value as T;
  } finally {
    // Cancelling does nothing to a stream that has ended, and a failed one has thrown its error already.
    await reader.cancel().catch(() => {});
    reader.releaseLock();
  }
}

/** The source as something that `for await` takes, and closes when it leaves early. */
export function iterableOf<T>(source: Source<T>): AsyncIterable<T> | Iterable<T> {
  if (isWebStream<T>(source)) return readWebStream(source);
  if (typeof source === 'object' && source && (Symbol.asyncIterator in source || Symbol.iterator in source))
    return source;
  const hint = isThenable(source) ? '; await the promise first' : '';
  throw new DefinitionError(
    `expected a stream or an iterable, got ${source === null ? 'null' : typeof source}${hint}`,
  );
}

async function closeUnread(source: unknown): Promise<void> {
  const closable = source as { destroy?(): void; cancel?(): Promise<void>; return?(): unknown } | undefined;
  try {
    await (closable?.destroy ?? closable?.cancel ?? closable?.return)?.call(closable);
  } catch {
    // Nobody wants this source any more, nor its error.
  }
}

/**
 * Runs `check` at the first step and then `iterator`, which reads `source`. A generator that never started
 * runs no `finally`, so the source is closed here if the check fails or the caller leaves before that step.
 */
export function owning<T>(
  source: unknown,
  check: () => void,
  iterator: { next(): Promise<IteratorResult<T>>; return(): Promise<IteratorResult<T>> },
): AsyncIterableIterator<T> {
  let started = false;
  async function leave(): Promise<IteratorResult<T>> {
    if (!started) await closeUnread(source);
    started = true;
    return iterator.return();
  }
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    return: leave,
    next() {
      if (!started) {
        try {
          check();
        } catch (error) {
          return leave().then(() => Promise.reject(error));
        }
        started = true;
      }
      return iterator.next();
    },
  };
}
