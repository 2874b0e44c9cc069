import {
  array,
  boolean,
  indexIn,
  member,
  nameAt,
  number,
  object,
  readDate,
  readDateOrNull,
  string,
  stringOrNull,
  strings,
} from '../checks';
import { Address, Customer, Line, Order, priorityNames, statuses, Timestamps, UndatedOrder } from './model';

function readCustomer(value: unknown): Customer {
  const data = object(value, 'customer');
  const customer = new Customer();
  customer.id = number(data.id, 'id');
  customer.name = string(data.name, 'name');
  customer.email = string(data.email, 'email');
  customer.phone = stringOrNull(data.phone, 'phone');
  return customer;
}

function readAddress(value: unknown): Address {
  const data = object(value, 'shipping_address');
  const address = new Address();
  address.street = string(data.street, 'street');
  address.city = string(data.city, 'city');
  address.postalCode = string(data.postal_code, 'postal_code');
  address.country = string(data.country, 'country');
  return address;
}

function readLine(value: unknown): Line {
  const data = object(value, 'lines');
  const line = new Line();
  line.sku = string(data.sku, 'sku');
  line.title = string(data.title, 'title');
  line.quantity = number(data.quantity, 'quantity');
  line.unitPrice = number(data.unit_price, 'unit_price');
  return line;
}

function fill<Filled extends UndatedOrder>(order: Filled, data: Record<string, unknown>): Filled {
  order.id = number(data.id, 'id');
  order.reference = string(data.reference, 'reference');
  order.status = member(statuses, data.status, 'status');
  order.priority = indexIn(priorityNames, data.priority, 'priority');
  order.customer = readCustomer(data.customer);
  order.shippingAddress = readAddress(data.shipping_address);
  order.lines = array(data.lines, 'lines').map(readLine);
  order.tags = strings(data.tags, 'tags');
  order.total = number(data.total, 'total');
  order.isGift = boolean(data.is_gift, 'is_gift');
  order.note = stringOrNull(data.note, 'note');
  return order;
}

export function readUndated(value: unknown): UndatedOrder {
  return fill(new UndatedOrder(), object(value, 'order'));
}

export function readOrder(value: unknown): Order {
  const data = object(value, 'order');
  const order = fill(new Order(), data);
  order.shippedAt = readDateOrNull(data.shipped_at, 'shipped_at');
  order.stamps = new Timestamps();
  order.stamps.createdAt = readDate(data.created_at, 'created_at');
  order.stamps.updatedAt = readDate(data.updated_at, 'updated_at');
  return order;
}

function writeLine(line: Line): object {
  return {
    sku: string(line.sku, 'sku'),
    title: string(line.title, 'title'),
    quantity: number(line.quantity, 'quantity'),
    unit_price: number(line.unitPrice, 'unitPrice'),
  };
}

function writeCustomer(customer: Customer): object {
  return {
    id: number(customer.id, 'id'),
    name: string(customer.name, 'name'),
    email: string(customer.email, 'email'),
    phone: stringOrNull(customer.phone, 'phone'),
  };
}

function writeAddress(address: Address): object {
  return {
    street: string(address.street, 'street'),
    city: string(address.city, 'city'),
    postal_code: string(address.postalCode, 'postalCode'),
    country: string(address.country, 'country'),
  };
}

export function writeUndated(order: UndatedOrder): object {
  return {
    id: number(order.id, 'id'),
    reference: string(order.reference, 'reference'),
    status: member(statuses, order.status, 'status'),
    priority: nameAt(priorityNames, order.priority, 'priority'),
    customer: writeCustomer(order.customer),
    shipping_address: writeAddress(order.shippingAddress),
    lines: array(order.lines, 'lines').map(writeLine),
    tags: strings(order.tags, 'tags'),
    total: number(order.total, 'total'),
    is_gift: boolean(order.isGift, 'isGift'),
    note: stringOrNull(order.note, 'note'),
  };
}

export function writeOrder(order: Order): object {
  const { stamps } = order;
  return {
    id: number(order.id, 'id'),
    reference: string(order.reference, 'reference'),
    status: member(statuses, order.status, 'status'),
    priority: nameAt(priorityNames, order.priority, 'priority'),
    customer: writeCustomer(order.customer),
    shipping_address: writeAddress(order.shippingAddress),
    lines: array(order.lines, 'lines').map(writeLine),
    tags: strings(order.tags, 'tags'),
    total: number(order.total, 'total'),
    is_gift: boolean(order.isGift, 'isGift'),
    note: stringOrNull(order.note, 'note'),
    shipped_at: order.shippedAt?.toISOString() ?? null,
    created_at: stamps.createdAt.toISOString(),
    updated_at: stamps.updatedAt.toISOString(),
  };
}
