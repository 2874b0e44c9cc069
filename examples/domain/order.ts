import { Check, Field, JsonName, Omit, Optional, Serializable, t } from 'tagwire';
import { Payment } from './payments.js';

/** The first version had no `version`. It held a flat `email` and one card payment in euros. */
function upgrade(data: Record<string, unknown>): Record<string, unknown> {
  if (data.version !== undefined) return data;
  const { email, cents, card, ...rest } = data;
  const payment = { kind: 'card', last4: card, amount: { cents, currency: 'EUR' } };
  return { ...rest, version: 2, customer: { email }, payments: [payment] };
}

@Serializable({ beforeRead: upgrade, profile: 'stored' })
export class Order {
  @Field(t.literal(2)) @Omit({ except: 'stored' }) version = 2 as const;
  @Field(t.int) id!: number;

  @Field(String)
  @JsonName(['customer', 'email'])
  @Omit({ except: ['support', 'stored'] })
  email!: string;

  @Field([Payment]) @Check({ minItems: 1 }) payments!: Payment[];

  /** The order that this one replaces, and the one that replaces it. Each refers back to the other. */
  @Field(() => Order) @Optional() replaces?: Order;
  @Field(() => Order) @Optional() replacedBy?: Order;
}
