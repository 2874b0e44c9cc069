import { Check, Field, JsonName, Serializable, Subtype } from 'tagwire';

@Serializable({ tag: 'kind' })
export abstract class Payment {
  @Field() id!: number;
  @Field() payer!: string;
  @Field() cents!: number;
  @Field() currency!: string;
}

@Subtype('card')
export class Card extends Payment {
  @Field() last4!: string;
  @Field() expires!: string;
}

@Subtype('transfer')
export class Transfer extends Payment {
  @Field() iban!: string;
  @Field() instant!: boolean;
}

@Subtype('voucher')
export class Voucher extends Payment {
  @Field() code!: string;
}

@Serializable({ construct: ['sku', 'cents', 'currency', 'taxRate', 'isNet'] })
export class Price {
  @Field() readonly sku: string;
  @Field() readonly cents: number;
  @Field() readonly currency: string;
  @Field() readonly taxRate: number;
  @Field() readonly isNet: boolean;

  constructor(sku: string, cents: number, currency: string, taxRate: number, isNet: boolean) {
    if (cents < 0) throw new RangeError('a price is not negative');
    this.sku = sku;
    this.cents = cents;
    this.currency = currency;
    this.taxRate = taxRate;
    this.isNet = isNet;
  }
}

export class Article {
  @Field() id!: string;
  @JsonName(['attributes', 'title']) title!: string;
  @JsonName(['attributes', 'words']) words!: number;
  @JsonName(['attributes', 'published']) published!: boolean;
  @JsonName(['relationships', 'author', 'id']) authorId!: string;
}

export const EMAIL = /^[^@\s]+@[^@\s]+$/;

export class Member {
  @Check({ minLength: 3, maxLength: 40 }) name!: string;
  @Check({ pattern: EMAIL }) email!: string;
  @Check({ minimum: 18, maximum: 150 }) age!: number;
  @Check({ minimum: 0 }) score!: number;
  @Check({ minItems: 1 }) @Field([String]) roles!: string[];
}
