import { priorityNames, Status, statuses } from './model';
import type { OrderWire, UndatedWire } from './wire';

const cities = ['Lisbon', 'Nairobi', 'Osaka', 'Toronto', 'Wellington'];
const hour = 3_600_000;

function pick<Item>(items: readonly Item[], index: number): Item {
  return items[index % items.length] as Item;
}

/** The same order for the same index: one to five lines, and its own mix of nulls. */
export function orderData(index: number): OrderWire {
  const created = Date.UTC(2022, 0, 1) + ((index * 3_456_789_013) % (26_000 * hour));
  const status = pick(statuses, index);
  const lines = Array.from({ length: 1 + (index % 5) }, (_, line) => ({
    sku: `SKU-${10_000 + ((index * 31 + line * 7) % 9000)}`,
    title: `Article ${line + 1} of order ${index}`,
    quantity: 1 + ((index + line) % 4),
    unit_price: (499 + ((index * 137 + line * 911) % 20_000)) / 100,
  }));
  return {
    id: 100_000 + index,
    reference: `ORD-${(index * 7919 + 1_000_000).toString(36).toUpperCase()}`,
    status,
    priority: pick(priorityNames, index),
    customer: {
      id: 5000 + (index % 997),
      name: `Customer ${index % 997}`,
      email: `customer${index % 997}@example.com`,
      phone: index % 3 === 0 ? null : `+1 555 01${10 + (index % 90)}`,
    },
    shipping_address: {
      street: `${1 + (index % 200)} Harbour Road`,
      city: pick(cities, index),
      postal_code: String(10_000 + ((index * 53) % 89_999)),
      country: pick(['PT', 'KE', 'JP', 'CA', 'NZ'], index),
    },
    lines,
    tags: ['web', 'returning', 'promotion'].slice(0, index % 4),
    total: Math.round(lines.reduce((sum, line) => sum + line.quantity * line.unit_price, 0) * 100) / 100,
    is_gift: index % 7 === 0,
    note: index % 4 === 1 ? 'Ring twice, or leave it with "the café" next door' : null,
    shipped_at: status === Status.Shipped ? new Date(created + 49 * hour).toISOString() : null,
    created_at: new Date(created).toISOString(),
    updated_at: new Date(created + 50 * hour + index).toISOString(),
  };
}

export function undatedData(index: number): UndatedWire {
  const { shipped_at, created_at, updated_at, ...undated } = orderData(index);
  return undated;
}
