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
    const send = (value: unknown): void => subscriber.next(value);
    const fail = (error: unknown): void => subscriber.error(error);
    let last: Promise<unknown> = Promise.resolve();
    return source.subscribe({
      next(value) {
        last = last.then(() => (subscriber.closed ? undefined : step(value))).then(send, fail);
      },
      error: (error) => void last.then(() => onError(error)).then(fail, fail),
      complete: () => void last.then(() => subscriber.complete()),
    });
  });
}

/** Maps what a promise gives, or each value if that is an observable. */
export function mapResults(results: unknown, step: Step, onError: Step = same): Promise<unknown> {
  return Promise.resolve(results).then(
    (result) => (isObservable(result) ? mapInOrder(result, step, onError) : step(result)),
    (error) => Promise.reject(onError(error)),
  );
}
