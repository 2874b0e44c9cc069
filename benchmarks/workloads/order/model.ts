import { Embedded, Enum, Field, Nullable } from 'tagwire';

export enum Status {
  Pending = 'pending',
  Paid = 'paid',
  Shipped = 'shipped',
  Cancelled = 'cancelled',
}

export enum Priority {
  Low,
  Normal,
  High,
}

export const statuses = Object.values(Status);
export const priorityNames = ['low', 'normal', 'high'] as const;

export class Customer {
  @Field() id!: number;
  @Field() name!: string;
  @Field() email!: string;
  @Nullable(String) phone!: string | null;
}

export class Address {
  @Field() street!: string;
  @Field() city!: string;
  @Field() postalCode!: string;
  @Field() country!: string;
}

export class Line {
  @Field() sku!: string;
  @Field() title!: string;
  @Field() quantity!: number;
  @Field() unitPrice!: number;
}

export class Timestamps {
  @Field() createdAt!: Date;
  @Field() updatedAt!: Date;
}

/** Its keys are in snake case: use a serializer with `naming: 'snake'`. */
export class Order {
  @Field() id!: number;
  @Field() reference!: string;
  @Enum(Status) status!: Status;
  @Enum(Priority, { names: 'lower' }) priority!: Priority;
  @Field() customer!: Customer;
  @Field() shippingAddress!: Address;
  @Field([Line]) lines!: Line[];
  @Field([String]) tags!: string[];
  @Field() total!: number;
  @Field() isGift!: boolean;
  @Nullable(String) note!: string | null;
  @Nullable(Date) shippedAt!: Date | null;
  @Embedded() stamps!: Timestamps;
}

/** The same with no dates, which tagwire converts faster than the platform does. */
export class UndatedOrder {
  @Field() id!: number;
  @Field() reference!: string;
  @Enum(Status) status!: Status;
  @Enum(Priority, { names: 'lower' }) priority!: Priority;
  @Field() customer!: Customer;
  @Field() shippingAddress!: Address;
  @Field([Line]) lines!: Line[];
  @Field([String]) tags!: string[];
  @Field() total!: number;
  @Field() isGift!: boolean;
  @Nullable(String) note!: string | null;
}
