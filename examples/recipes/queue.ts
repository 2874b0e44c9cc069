// Messages of several kinds on one queue, whose consumer sets aside what it cannot read.
import { Field, serializer, t } from 'tagwire';

class OrderPlaced {
  @Field(t.int64) orderId!: bigint;
  @Field() at!: Date;
}
class OrderCancelled {
  @Field(t.int64) orderId!: bigint;
  @Field() reason = 'none given';
}

// The producer and the consumer share this. It writes the key `type`, and picks the class by it.
const messages = serializer.for(t.union('type', { placed: OrderPlaced, cancelled: OrderCancelled }));

const placed = Object.assign(new OrderPlaced(), { orderId: 9007199254740993n, at: new Date('2024-03-01') });
const queue = [
  messages.stringify(placed),
  // A newer producer may add keys. They are ignored.
  '{"type":"cancelled","orderId":7,"refunded":true}',
  '{"type":"shipped","orderId":7}',
];
console.log(queue[0]);
// => {"type":"placed","orderId":9007199254740993,"at":"2024-03-01T00:00:00.000Z"}

// A body may be a string or, as most brokers deliver it, bytes.
function consume(body: Uint8Array): string {
  const result = messages.safeParse(body);
  // Another try would fail in the same way, so this message goes to the dead letters.
  if (!result.ok) return `dead letter: ${result.error.issues[0]?.message}`;
  const message = result.value;
  if (message instanceof OrderPlaced) return `order ${message.orderId} was placed`;
  return `order ${message.orderId} was cancelled, reason: ${message.reason}`;
}

for (const text of queue) console.log(consume(Buffer.from(text)));
// => order 9007199254740993 was placed
// => order 7 was cancelled, reason: none given
// => dead letter: expected one of "placed", "cancelled", got "shipped"
