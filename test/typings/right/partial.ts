import { type CallOptions, type DeepPartial, serializer } from 'tagwire';
import { exactly, Item, type UserId } from '../models.js';

declare class Order {
  owner: UserId;
  item: Item;
  gift: Item | null;
  lines: Item[];
  placed: Date;
  bySku: Record<string, Item>;
}
declare const options: CallOptions;

const changes = serializer.parse(Order, '', { partial: true });
exactly<DeepPartial<Order>>()(changes);
exactly<UserId | undefined>()(changes.owner);
exactly<{ sku?: string } | undefined>()(changes.item);
exactly<{ sku?: string } | null | undefined>()(changes.gift);
exactly<Item[] | undefined>()(changes.lines);
exactly<Date | undefined>()(changes.placed);
exactly<{ [key: string]: { sku?: string } } | undefined>()(changes.bySku);
export const flat: Partial<Item> = serializer.fromJSON(Item, {}, { partial: true });

exactly<Order>()(serializer.parse(Order, ''));
exactly<Order>()(serializer.parse(Order, '', options));
exactly<Order>()(serializer.parse(Order, '', { partial: false }));
exactly<Order[]>()(serializer.parse([Order], '', { partial: true }));
exactly<Promise<Order>>()(serializer.parseAsync(Order, ''));
exactly<Order>()(serializer.for(Order).fromRecord({}));
