import { z } from 'zod';
import { nameAt, readDate, readDateOrNull } from '../checks';
import type { Mapper } from '../mapper';
import { Address, Customer, Line, Order, priorityNames, Status, Timestamps } from './model';

export const orderSchema = z.object({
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
  shipped_at: z.string().nullable(),
  created_at: z.string(),
  updated_at: z.string(),
});

export type OrderWire = z.infer<typeof orderSchema>;

function buildLine(wire: OrderWire['lines'][number]): Line {
  const line = new Line();
  line.sku = wire.sku;
  line.title = wire.title;
  line.quantity = wire.quantity;
  line.unitPrice = wire.unit_price;
  return line;
}

function buildOrder(wire: OrderWire): Order {
  const order = new Order();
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
  order.shippedAt = readDateOrNull(wire.shipped_at, 'shipped_at');
  order.stamps = new Timestamps();
  order.stamps.createdAt = readDate(wire.created_at, 'created_at');
  order.stamps.updatedAt = readDate(wire.updated_at, 'updated_at');
  return order;
}

function flattenOrder(order: Order): OrderWire {
  const { customer, shippingAddress: address, stamps } = order;
  return {
    id: order.id,
    reference: order.reference,
    status: order.status,
    priority: nameAt(priorityNames, order.priority, 'priority'),
    customer: { id: customer.id, name: customer.name, email: customer.email, phone: customer.phone },
    shipping_address: {
      street: address.street,
      city: address.city,
      postal_code: address.postalCode,
      country: address.country,
    },
    lines: order.lines.map(({ sku, title, quantity, unitPrice }) => ({
      sku,
      title,
      quantity,
      unit_price: unitPrice,
    })),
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
