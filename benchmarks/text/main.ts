// `parse` of text that is unlike the compact, ordered ASCII of the mapping suite.
import { Field, Serializer, type Type, t } from 'tagwire';
import { type Duel, runDuels } from '../support/duel';
import { orderData } from '../workloads/order/data';
import { Order } from '../workloads/order/model';
import { flatText, series } from '../workloads/workload';

class Comment {
  @Field(t.int64) id!: bigint;
  @Field() author!: string;
  @Field() body!: string;
  @Field() likes!: number;
}

class Envelope {
  @Field() topic!: string;
  @Field(t.json) payload!: unknown;
}

class Track {
  @Field([[Number]]) points!: number[][];
}

const serializer = new Serializer({ naming: 'snake' });

/** Against `JSON.parse` followed by `fromJSON`, which `parse` must never be slower than. */
function twoSteps(type: Type, textOf: (index: number) => string, count = 32): Duel {
  return {
    against: '`fromJSON(JSON.parse())`',
    limit: 1,
    sides() {
      const inputs = series(count, textOf).map(flatText);
      return {
        ours: { inputs, run: (text: string) => serializer.parse(type, text) },
        theirs: { inputs, run: (text: string) => serializer.fromJSON(type, JSON.parse(text)) },
      };
    },
  };
}

function commentText(index: number, body: string, id = BigInt(1000 + index)): string {
  return `{"id":${id},"author":"user${index}","body":${JSON.stringify(body)},"likes":${index % 50}}`;
}

/** `count` comments in each text. */
function longIds(count: number): Duel {
  const type = count > 1 ? ([Comment] as const) : Comment;
  const sideFrom = (firstId: bigint): ReturnType<Duel['sides']>['ours'] => {
    const one = (index: number): string =>
      commentText(index, `A remark on order ${index}`, firstId + BigInt(index));
    const texts = count > 1 ? [`[${series(count, one)}]`] : series(32, one);
    return { inputs: texts.map(flatText), run: (text: string) => serializer.parse(type, text) };
  };
  return {
    against: 'the same with short ids',
    limit: 1.2,
    differs: true,
    sides: () => ({ ours: sideFrom(2n ** 62n), theirs: sideFrom(1000n) }),
  };
}

/** Each object's keys in an order that depends on `seed`. */
function shuffled(seed: number): (key: string, value: unknown) => unknown {
  const rank = (key: string): number =>
    Math.sin([...key].reduce((sum, letter) => sum * 3 + letter.charCodeAt(0), seed));
  return (_, value) =>
    typeof value === 'object' && value && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => rank(a) - rank(b)))
      : value;
}

const comments = (body: string): Duel => twoSteps(Comment, (index) => commentText(index, `${index} ${body}`));
const points = (index: number): number[][] =>
  series(100, (step) => [Math.sin(index + step), Math.cos(step) * 90]);

runDuels(__filename, {
  'a 64-bit id': longIds(1),
  '1000 64-bit ids': longIds(1000),
  '100000 64-bit ids': longIds(100_000),
  indented: twoSteps(Order, (index) => JSON.stringify(orderData(index), undefined, 2)),
  'an indented list': twoSteps([Order], () => JSON.stringify(series(1000, orderData), undefined, 4), 1),
  'keys in another order': twoSteps(Order, (index) => JSON.stringify(orderData(index), shuffled(1))),
  'keys in changing order': twoSteps(Order, (index) => JSON.stringify(orderData(index), shuffled(index))),
  'mostly unknown keys': twoSteps(Order, (index) =>
    JSON.stringify({ history: series(5, orderData), ...orderData(index) }),
  ),
  'accented text': comments('Déjà livré à côté, près du café. '.repeat(6)),
  'Japanese text': comments('ご注文の品は本日発送いたしました。'.repeat(12)),
  'long strings': comments('The parcel was left next door. '.repeat(600)),
  'many escapes': comments('She said "no".\n\tC:\\orders\n'.repeat(40)),
  'numbers of 17 digits': twoSteps(Track, (index) => JSON.stringify({ points: points(index) })),
  'free-form data': twoSteps(Envelope, (index) =>
    JSON.stringify({ topic: 'orders', payload: orderData(index) }),
  ),
});
