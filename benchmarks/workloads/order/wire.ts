import { z } from 'zod';
import { nameAt, readDate, readDateOrNull } from '../checks';
import type { Mapper } from '../mapper';
import { Address, Customer, Line, Order, priorityNames, Status, Timestamps, UndatedOrder } from './model';

export const undatedSchema = z.object({
  id: z.number(),
  reference: z.string(),
  status: z.enum(Status),
  priority: z.enum(priorityNames),
  customer: z.object({ id: z.number(), name: z.string(), email: z.string(), phone: z.string().nullable() }),
  shipping_address: z.object({
    street: z.string(),
    city: z.string(),
    postal_code: z.string(),
    country: z.string(),
  }),
  lines: z.array(
    z.object({ sku: z.string(), title: z.string(), quantity: z.number(), unit_price: z.number() }),
  ),
  tags: z.array(z.string()),
  total: z.number(),
  is_gift: z.boolean(),
  note: z.string().nullable(),
});

export const orderSchema = undatedSchema.extend({
  shipped_at: z.string().nullable(),
  created_at: z.string(),
  updated_at: z.string(),
});

export type UndatedWire = z.infer<typeof undatedSchema>;
export type OrderWire = z.infer<typeof orderSchema>;

function buildLine(wire: OrderWire['lines'][number]): Line {
  const line = new Line();
  line.sku = wire.sku;
  line.title = wire.title;
  line.quantity = wire.quantity;
  line.unitPrice = wire.unit_price;
  return line;
}

function fill<Filled extends UndatedOrder>(order: Filled, wire: UndatedWire): Filled {
  order.id = wire.id;
  order.reference = wire.reference;
  order.status = wire.status;
  order.priority = priorityNames.indexOf(wire.priority);
  order.customer = new Customer();
  order.customer.id = wire.customer.id;
  order.customer.name = wire.customer.name;
  order.customer.email = wire.customer.email;
  order.customer.phone = wire.customer.phone;
  order.shippingAddress = new Address();
  order.shippingAddress.street = wire.shipping_address.street;
  order.shippingAddress.city = wire.shipping_address.city;
  order.shippingAddress.postalCode = wire.shipping_address.postal_code;
  order.shippingAddress.country = wire.shipping_address.country;
  order.lines = wire.lines.map(buildLine);
  order.tags = wire.tags;
  order.total = wire.total;
  order.isGift = wire.is_gift;
  order.note = wire.note;
  return order;
}

function buildOrder(wire: OrderWire): Order {
  const order = fill(new Order(), wire);
  order.shippedAt = readDateOrNull(wire.shipped_at, 'shipped_at');
  order.stamps = new Timestamps();
  order.stamps.createdAt = readDate(wire.created_at, 'created_at');
  order.stamps.updatedAt = readDate(wire.updated_at, 'updated_at');
  return order;
}

function writeLine({ sku, title, quantity, unitPrice }: Line): OrderWire['lines'][number] {
  return { sku, title, quantity, unit_price: unitPrice };
}

function writeCustomer(customer: Customer): OrderWire['customer'] {
  return { id: customer.id, name: customer.name, email: customer.email, phone: customer.phone };
}

function writeAddress(address: Address): OrderWire['shipping_address'] {
  return {
    street: address.street,
    city: address.city,
    postal_code: address.postalCode,
    country: address.country,
  };
}

function flattenUndated(order: UndatedOrder): UndatedWire {
  return {
    id: order.id,
    reference: order.reference,
    status: order.status,
    priority: nameAt(priorityNames, order.priority, 'priority'),
    customer: writeCustomer(order.customer),
    shipping_address: writeAddress(order.shippingAddress),
    lines: order.lines.map(writeLine),
    tags: order.tags,
    total: order.total,
    is_gift: order.isGift,
    note: order.note,
  };
}

function flattenOrder(order: Order): OrderWire {
  const { stamps } = order;
  return {
    id: order.id,
    reference: order.reference,
    status: order.status,
    priority: nameAt(priorityNames, order.priority, 'priority'),
    customer: writeCustomer(order.customer),
    shipping_address: writeAddress(order.shippingAddress),
    lines: order.lines.map(writeLine),
    tags: order.tags,
    total: order.total,
    is_gift: order.isGift,
    note: order.note,
    shipped_at: order.shippedAt?.toISOString() ?? null,
    created_at: stamps.createdAt.toISOString(),
    updated_at: stamps.updatedAt.toISOString(),
  };
}

export const uncheckedOrder: Mapper<Order, OrderWire> = { read: buildOrder, write: flattenOrder };
export const uncheckedUndated: Mapper<UndatedOrder, UndatedWire> = {
  read: (wire) => fill(new UndatedOrder(), wire),
  write: flattenUndated,
};
