// Immutable classes, hierarchies, rules and exact values.
import { Decimal } from 'decimal.js';
import {
  Check,
  Embedded,
  Field,
  JsonName,
  Nullable,
  Optional,
  type Plugin,
  Required,
  Serializable,
  Subtype,
  serializer,
  t,
} from 'tagwire';
import { exactly, type UserId } from '../models.js';

@Serializable({ construct: ['cents', 'currency'] })
export class Money {
  #cents: number;
  @Field(String) readonly currency: string;
  private constructor(cents: number, currency: string) {
    this.#cents = cents;
    this.currency = currency;
  }
  @Field(t.int) get cents(): number {
    return this.#cents;
  }
}

@Serializable({ construct: ['secret', 'note', 'extra'], afterRead: (token: Token) => token.check() })
export class Token {
  constructor(
    private readonly secret: string,
    protected readonly note?: string,
    readonly extra?: any,
  ) {}
  check(): string {
    return this.secret;
  }
}

@Serializable<Span>({ construct: ['from', 'to'], afterRead: ({ from, to }) => from <= to })
export class Span {
  constructor(
    readonly from: number,
    readonly to: number,
  ) {}
}

@Serializable({ construct: ['from', 'to'], afterRead: ({ from }: { from: number }) => from })
export class Inherited extends Span {}

@Serializable({ construct: ['content'] })
export class Box<T> {
  constructor(readonly content: T) {}
}

const names: string[] = ['from', 'to'];
@Serializable({ construct: names })
export class Computed extends Span {}

@Serializable({ tag: 'kind', beforeRead: (data, { profile }) => ({ ...data, profile }) })
export abstract class Payment {
  @Field(Money) amount!: Money;
  @Optional() @Field(String) memo?: string;
  abstract describe(): string;
}

@Subtype('card')
export class Card extends Payment {
  @Field(t.literal('card')) readonly kind = 'card';
  @Required() @Field(String) override memo = '';
  @Check({ pattern: /^\d{4}$/ }) @Field(String) last4!: string;
  describe(): string {
    return this.last4;
  }
}

@Subtype(2)
export class Cash extends Payment {
  @Field(t.literal(2)) kind!: number;
  private constructor() {
    super();
  }
  describe(): string {
    return 'cash';
  }
}

const method = t.union('kind', { 1: Card, 2: Cash }, { tags: 'number', default: 1, content: 'data' });

export class Invoice {
  @Field([Payment]) @Check({ minItems: 1 }) payments: readonly Payment[] = [];
  @Field(Payment) last!: Card | Cash;
  @Embedded(method) method!: Card | Cash;
  @JsonName(['attributes', 'title']) @Field(String) @Check({ minLength: 1 }) title!: string;
  @Field(t.decimal()) @Check({ minimum: 0 }) net!: string;
  @Field(t.decimal({ wire: 'string' })) spelled!: `${number}`;
  @Nullable(t.decimal({ as: Decimal })) @Check({ minimum: 0 }) tax!: Decimal | null;
  @Field(t.int64) @Check({ exclusiveMinimum: 0, message: 'must be positive' }) number!: bigint;
  @Field(t.set(String)) @Check({ maxItems: 5, maxLength: 9 }) readers?: ReadonlySet<UserId>;
  @Field(t.oneOf(t.literal('auto'), t.literal(true), t.literal(null))) mode!: 'auto' | true | null;
  @Nullable(t.bytes(), { empty: true }) signature!: Uint8Array;
}

exactly<Payment>()(serializer.parse(Payment, ''));
exactly<string>()(serializer.parse(t.decimal(), ''));
export const query = new URLSearchParams(serializer.toQuery(new Invoice()));
exactly<Invoice>()(serializer.clone(new Invoice()));
serializer.stringify(new Invoice(), { pick: ['title'], cycles: 'omit', profile: ['default'] });

export const complete: Required<{ memo?: string }> = { memo: '' };
const check: Check = () => [];
export const plugin: Plugin = { name: 'none', check: () => check };
