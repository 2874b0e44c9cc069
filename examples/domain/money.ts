import { Check, Field, Serializable, t } from 'tagwire';

/** An amount that never changes. Reading one runs the constructor, so its rule holds for input too. */
@Serializable({ construct: ['cents', 'currency'] })
export class Money {
  readonly #cents: number;
  @Field(String)
  @Check({ pattern: '^[A-Z]{3}$', message: 'must be a code such as "EUR"' })
  readonly currency: string;

  private constructor(cents: number, currency: string) {
    if (cents < 0) throw new RangeError('an amount is never negative');
    this.#cents = cents;
    this.currency = currency;
    Object.freeze(this);
  }

  static of(cents: number, currency: string): Money {
    return new Money(cents, currency);
  }

  @Field(t.int) get cents(): number {
    return this.#cents;
  }

  toString(): string {
    return `${(this.#cents / 100).toFixed(2)} ${this.currency}`;
  }
}
