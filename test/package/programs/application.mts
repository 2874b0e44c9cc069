// A browser's program with a few classes, dates and an enum, which parses and stringifies.
import { DateFormat, Enum, Field, JsonName, Omit, serializer, t } from 'tagwire';

enum Status {
  Open,
  Shipped,
}

class Customer {
  @Field(String) name!: string;
  @Omit() note = 'private';
}

class Line {
  @Field(String) product!: string;
  @Field(t.int) count!: number;
}

class Order {
  @Field(Customer) customer!: Customer;
  @Field([Line]) lines!: Line[];
  @Enum(Status, { names: 'lower' }) status!: Status;
  @Field(Date) @JsonName('placed_at') placedAt!: Date;
  @DateFormat('dd.MM.yyyy') due!: Date;
}

const order = serializer.parse(
  Order,
  '{"customer":{"name":"Ada"},"lines":[{"product":"tea","count":2}],"status":"open","placed_at":"2024-03-01T09:30:00Z","due":"08.03.2024"}',
);
order.status = Status.Shipped;
console.log(order.due.toISOString());
console.log(serializer.stringify(order));
