import { Field, Serializer, serializer } from 'tagwire';
import { Item } from '../models.js';

class Order {
  @Field(Number) id!: number;
  @Field(Item) item!: Item;
}
declare const text: string;
declare const isPatch: boolean;
const partial = { partial: true } as const;

// error: 'number | undefined' … 'number'
export const id: number = serializer.parse(Order, text, { partial: true }).id;
// error: 'string | undefined' … 'string'
export const nested: string = serializer.fromJSON(Order, {}, partial).item!.sku;
// error: 'Order'
export const sometimes: Order = serializer.fromQuery(Order, text, { partial: isPatch });
// error: 'Promise<Order>'
export const awaited: Promise<Order> = new Serializer().parseAsync(Order, text, partial);
// error: 'Order'
export const row: Order = serializer.fromRecord(Order, {}, { profile: 'sql', partial: true });
// error: 'Order'
export const bound: Order = serializer.for(Order, partial).parse(text);
// error: 'Order'
export const boundCall: Order = serializer.for(Order).parse(text, partial);
const result = serializer.safeParse(Order, text, partial);
// error: 'Order | undefined'
export const safe: Order | undefined = result.ok ? result.value : undefined;
