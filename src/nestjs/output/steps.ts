// Applying a step to what a handler gives: one value, or each value of an observable.
import { isObservable, Observable } from 'rxjs';

export type Step = (value: unknown) => unknown;

const same: Step = (value) => value;

/** Maps each value in turn. An error waits for the values before it, which an event stream must still send. */
export function mapInOrder(
  source: Observable<unknown>,
  step: Step,
  onError: Step = same,
): Observable<unknown> {
  return new Observable((subscriber) => {
    // Unset until a step has had to wait.
    let last: Promise<unknown> | undefined;
    const fail = (error: unknown): void => subscriber.error(error);
    const send = (value: unknown): void => subscriber.next(value);

    function inTurn(job: () => unknown): void {
      try {
        const waiting = last ? last.then(() => subscriber.closed || job()) : job();
        if (waiting instanceof Promise) last = waiting.catch(fail);
      } catch (error) {
        fail(error);
      }
    }

    return source.subscribe({
      next: (value) =>
        inTurn(() => {
          const mapped = step(value);
          return mapped instanceof Promise && mapped !== value ? mapped.then(send) : send(mapped);
        }),
      error: (error) => inTurn(() => Promise.resolve(onError(error)).then(fail)),
      complete: () => inTurn(() => subscriber.complete()),
    });
  });
}

/** Maps what a promise gives, or each value if that is an observable. */
export function mapResults(results: unknown, step: Step = same, onError: Step = same): Promise<unknown> {
  return Promise.resolve(results).then(
    (result) => (isObservable(result) ? mapInOrder(result, step, onError) : step(result)),
    async (error) => Promise.reject(await onError(error)),
  );
}
