import { Check, Field, Omit, Serializable, Subtype } from 'tagwire';
import { Money } from './money.js';

/** Wherever this is a type, the key `kind` chooses the subtype. */
@Serializable({ tag: 'kind' })
export abstract class Payment {
  @Field(Money) amount!: Money;

  abstract describe(): string;
}

@Subtype('card')
export class Card extends Payment {
  @Field(String) @Check({ pattern: '^\\d{4}$' }) last4!: string;

  describe(): string {
    return `${this.amount} by the card that ends in ${this.last4}`;
  }
}

@Subtype('transfer')
export class Transfer extends Payment {
  @Field(String) @Omit({ except: ['finance', 'stored'] }) iban = '';

  describe(): string {
    return `${this.amount} by transfer`;
  }
}
