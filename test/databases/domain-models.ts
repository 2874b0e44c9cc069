// Hierarchies, value objects and old versions of a document, as they go to every database.
import { Field, JsonName, Serializable, Subtype, t } from 'tagwire';
import { instance } from './models.js';

@Serializable({ construct: ['cents', 'currency'] })
export class Money {
  readonly #cents: bigint;
  @Field(String) readonly currency: string;

  constructor(cents: bigint, currency: string) {
    if (cents < 0n) throw new Error('money is never negative');
    this.#cents = cents;
    this.currency = currency;
    Object.freeze(this);
  }

  @Field(t.int64) get cents(): bigint {
    return this.#cents;
  }
}

@Serializable({ tag: 'kind' })
export abstract class Payment {
  @Field(Money) amount!: Money;
}

@Subtype('card')
export class Card extends Payment {
  @Field(String) lastFour!: string;
}

@Subtype('cash')
export class Cash extends Payment {}

export class Receipt {
  @JsonName(['meta', 'paid_at'], { profile: 'db' }) @Field(Date) paidAt!: Date;
  @JsonName(['meta', 'serial'], { profile: 'db' }) @Field(t.int64) serial!: bigint;
}

@Serializable({
  beforeRead: ({ heading, ...rest }) => (heading ? { ...rest, version: 2, title: heading } : rest),
})
export class Invoice {
  @Field(t.literal(2)) version = 2;
  @Field(t.literal(true)) isFinal = true;
  @Field(t.literal('invoice')) sort = 'invoice';
  @JsonName(['attributes', 'title']) @Field(String) title!: string;
  @Field(Receipt) receipt!: Receipt;
  @Field([Payment]) payments!: Payment[];
}

export const card = (): Card =>
  instance(Card, { amount: new Money(2n ** 60n + 1n, 'EUR'), lastFour: '4242' });

export const receipt = (): Receipt =>
  instance(Receipt, { paidAt: new Date('2024-03-10T02:30:00.123Z'), serial: 2n ** 60n + 1n });

export const invoice = (): Invoice =>
  instance(Invoice, {
    title: 'Rent',
    receipt: receipt(),
    payments: [card(), instance(Cash, { amount: new Money(5n, 'NOK') })],
  });
