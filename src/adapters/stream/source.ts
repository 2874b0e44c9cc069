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

/** What a step throws that was waiting for the source when the caller left. */
export const LEFT: unique symbol = Symbol();

function iteratorOf<T>(source: AsyncIterable<T> | WebStream<T>): AsyncIterator<T> {
  if (!isWebStream<T>(source)) return source[Symbol.asyncIterator]();
  const reader = source.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<T>>,
    async return() {
      // Cancelling does nothing to a stream that has ended, and a failed one has thrown its error already.
      await reader.cancel().catch(() => {});
      reader.releaseLock();
      return { done: true, value: undefined };
    },
  };
}

/** A source that can be closed at any time, also while a step is waiting for it. */
export class Feed<T> {
  private isOpen = false;
  private iterator: AsyncIterator<T> | undefined = undefined;
  private interrupt: ((reason: unknown) => void) | undefined = undefined;
  private closing: Promise<unknown> | undefined = undefined;

  constructor(readonly source: Source<T>) {}

  /** The source as something that `for await` takes. */
  open(): AsyncIterable<T> | Iterable<T> {
    const { source } = this;
    if (isWebStream<T>(source) || (typeof source === 'object' && source && Symbol.asyncIterator in source)) {
      const iterator = iteratorOf(source);
      this.iterator = iterator;
      return { [Symbol.asyncIterator]: () => ({ next: () => this.next(iterator) }) };
    }
    this.isOpen = typeof source === 'object' && !!source && Symbol.iterator in source;
    if (this.isOpen) return source;
    const hint = isThenable(source) ? '; await the promise first' : '';
    throw new DefinitionError(
      `expected a stream or an iterable, got ${source === null ? 'null' : typeof source}${hint}`,
    );
  }

  private async next(iterator: AsyncIterator<T>): Promise<IteratorResult<T>> {
    if (this.closing) throw LEFT;
    try {
      return await new Promise((resolve, reject) => {
        this.interrupt = reject;
        Promise.resolve(iterator.next()).then(resolve, reject);
      });
    } finally {
      this.interrupt = undefined;
    }
  }

  /** Nobody wants the source any more, nor its error. The loop over a synchronous one closes that itself. */
  close(): Promise<unknown> {
    this.closing ??= this.release().catch(() => {});
    return this.closing;
  }

  private async release(): Promise<unknown> {
    const { iterator, interrupt } = this;
    const source = this.source as
      | { destroy?(): void; cancel?(): Promise<void>; return?(): unknown }
      | undefined;
    if (!iterator) return this.isOpen || (source?.destroy ?? source?.cancel ?? source?.return)?.call(source);
    if (!interrupt) return iterator.return?.();
    interrupt(LEFT);
    // A generator that is waiting ends only at its next `yield`, and the iterator of a Node stream is one.
    Promise.resolve(iterator.return?.()).catch(() => {});
    return source?.destroy?.();
  }
}

/** Runs `check` at the first step and then `iterator`, which reads `feed`. Leaving closes that at once. */
export function owning<T>(
  feed: Feed<unknown>,
  check: () => void,
  iterator: { next(): Promise<IteratorResult<T>>; return(): Promise<IteratorResult<T>> },
): AsyncIterableIterator<T> {
  let started = false;
  async function leave(): Promise<IteratorResult<T>> {
    started = true;
    const [result] = await Promise.all([iterator.return(), feed.close()]);
    return result;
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
