/** A value that holds for the length of one synchronous step. */
export class Ambient<T> {
  current: T | undefined;

  during<Result>(value: T | undefined, step: () => Result): Result {
    const outer = this.current;
    this.current = value;
    try {
      return step();
    } finally {
      this.current = outer;
    }
  }
}
