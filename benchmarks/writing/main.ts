// `stringify` of values that are unlike the common workloads, against a mapper and `JSON.stringify`.
import { Field, Optional, Serializer, t } from 'tagwire';
import { payments } from '../domain/hand-written';
import { Card, Transfer } from '../domain/model';
import { type Duel, runDuels } from '../support/duel';
import { flatData } from '../workloads/flat/data';
import { orderData } from '../workloads/order/data';
import { readOrder, writeOrder } from '../workloads/order/hand-written';
import { Order } from '../workloads/order/model';
import { flatText, series } from '../workloads/workload';

class Envelope {
  @Field() topic!: string;
  @Field(t.json) payload!: unknown;
}

class Entry {
  @Field() account!: string;
  @Field(t.decimal()) amount!: string;
  @Field(t.decimal()) balance!: string;
}

class Post {
  @Field() id!: string;
  @Field() body!: string;
  @Optional() title?: string;
  @Optional() rank?: number;
  @Field([() => Post]) replies!: Post[];
}

class Sensor {
  @Field() name!: string;
  @Field([Number]) readings!: number[];
  @Field(t.record(String)) labels!: Record<string, string>;
}

const serializer = new Serializer({ naming: 'snake' });

/** Some values in turn, and one list of a thousand. */
function duelsOf<Value>(
  name: string,
  limit: number,
  make: (index: number) => Value,
  write?: (value: Value) => unknown,
  differs = false,
): Record<string, Duel> {
  const duel = <Input>(inputsOf: () => Input[], map: (input: Input) => unknown): Duel => ({
    against: write ? 'a mapper and `JSON.stringify`' : '`JSON.stringify`',
    limit,
    differs,
    sides() {
      const inputs = inputsOf();
      return {
        ours: { inputs, run: (value) => serializer.stringify(value) },
        theirs: { inputs, run: (value) => JSON.stringify(map(value)) },
      };
    },
  });
  return {
    [`stringify ${name}`]: duel(() => series(32, make), write ?? ((value) => value)),
    [`stringify ${name} x1000`]: duel(
      () => [series(1000, make)],
      (values) => (write ? values.map(write) : values),
    ),
  };
}

const PROSE = ['It came on time, and the lid fits. ', 'Déjà vu: "the same" again.\n', 'Would order again. '];

function post(index: number, depth = 2): Post {
  return Object.assign(new Post(), {
    id: flatText(`7f3c2a10-5b1e-4c8d-9a42-${`${index}`.padStart(12, '0')}`),
    body: flatText(`${PROSE[index % 3]}`.repeat(1 + (index % 7))),
    title: index % 2 ? `Thread ${index}` : undefined,
    rank: index % 3 ? undefined : index,
    replies: series(depth, (reply) => post(index * 3 + reply, depth - 1)),
  });
}

const writePost = ({ id, body, title, rank, replies }: Post): object => ({
  id,
  body,
  title,
  rank,
  replies: replies.map(writePost),
});

const payment = (index: number): Card | Transfer => {
  const common = { id: index, payer: `Customer ${index}`, cents: 499 + index, currency: 'EUR' };
  return index % 2
    ? Object.assign(new Card(), common, { last4: '4242', expires: '2030-04' })
    : Object.assign(new Transfer(), common, { iban: `PT5000020123${index}`, instant: true });
};

runDuels(__filename, {
  ...duelsOf('a tree of prose', 1.15, (index) => post(index), writePost),
  ...duelsOf('a hierarchy', 1.15, payment, payments.write),
  ...duelsOf(
    'numbers and a record',
    1.15,
    (index) =>
      Object.assign(new Sensor(), {
        name: `probe-${index}`,
        readings: series(20, (step) => Math.round(Math.sin(index + step) * 1e4) / 100),
        labels: { site: `hall ${index % 9}`, unit: 'celsius', [`zone${index % 4}`]: 'yes' },
      }),
    ({ name, readings, labels }) => ({ name, readings, labels }),
  ),
  ...duelsOf(
    'an instance in plain data',
    1.5,
    (index): { page: number; order: Order } => ({ page: index, order: readOrder(orderData(index)) }),
    ({ page, order }) => ({ page, order: writeOrder(order) }),
  ),
  ...duelsOf('flat plain data', 1.5, flatData),
  ...duelsOf('nested plain data', 1.5, orderData),
  ...duelsOf(
    't.json',
    1.5,
    (index) => Object.assign(new Envelope(), { topic: 'orders', payload: orderData(index) }),
    ({ topic, payload }) => ({ topic, payload }),
  ),
  // The mapper loses the zeros at the end, which tagwire keeps.
  ...duelsOf(
    'decimals',
    1.5,
    (index) =>
      Object.assign(new Entry(), {
        account: `GB-${4000 + index}`,
        amount: (index * 1.37).toFixed(2),
        balance: (9000 + index * 12.1).toFixed(2),
      }),
    ({ account, amount, balance }) => ({ account, amount: Number(amount), balance: Number(balance) }),
    true,
  ),
});
