// The features of domain models, each against a mapper that is written by hand and makes the same checks.
import { Serializer, type Type } from 'tagwire';
import { type Duel, runDuels } from '../support/duel';
import { listOf, type Mapper } from '../workloads/mapper';
import { series } from '../workloads/workload';
import { articles, members, payments, prices } from './hand-written';
import { Article, Member, Payment, Price } from './model';

const serializer = new Serializer();

function bothWays(
  name: string,
  type: Type,
  { read, write }: Mapper,
  samples: unknown[],
): Record<string, Duel> {
  const data: unknown[] = JSON.parse(JSON.stringify(samples));
  const terms = { against: 'hand-written', limit: 3 };
  return {
    [`${name} fromJSON`]: {
      ...terms,
      sides: () => ({
        ours: { inputs: data, run: (item) => serializer.fromJSON(type, item) },
        theirs: { inputs: data, run: read },
      }),
    },
    [`${name} toJSON`]: {
      ...terms,
      sides() {
        const inputs = data.map((item) => read(item));
        return { ours: { inputs, run: (value) => serializer.toJSON(value) }, theirs: { inputs, run: write } };
      },
    },
  };
}

/** One small object shows mostly the cost of a call, and a list of them that of the feature. */
function duelsOf(
  name: string,
  type: Type,
  mapper: Mapper,
  dataOf: (index: number) => unknown,
): Record<string, Duel> {
  return {
    ...bothWays(name, type, mapper, series(32, dataOf)),
    ...bothWays(`${name} x100`, [type], listOf(mapper), [series(100, dataOf)]),
  };
}

function paymentData(index: number): object {
  const common = { id: index, payer: `Customer ${index}`, cents: 499 + index * 137, currency: 'EUR' };
  if (index % 3 === 0) return { kind: 'card', ...common, last4: `${1000 + index}`, expires: '2030-04' };
  if (index % 3 === 1)
    return { kind: 'transfer', ...common, iban: `PT5000020123${index}`, instant: index % 2 === 0 };
  return { kind: 'voucher', ...common, code: `GIFT-${index}` };
}

runDuels(__filename, {
  ...duelsOf('a hierarchy', Payment, payments, paymentData),
  ...duelsOf('construct', Price, prices, (index) => ({
    sku: `SKU-${index}`,
    cents: 499 + index * 137,
    currency: 'EUR',
    taxRate: 0.23,
    isNet: index % 2 === 0,
  })),
  ...duelsOf('paths', Article, articles, (index) => ({
    id: `${index}`,
    attributes: { title: `Article ${index}`, words: 300 + index, published: index % 2 === 0 },
    relationships: { author: { id: `${index % 7}` } },
  })),
  ...duelsOf('@Check', Member, members, (index) => ({
    name: `user${index}`,
    email: `user${index}@example.com`,
    age: 18 + index,
    score: index * 1.25,
    roles: ['reader', 'editor'].slice(0, 1 + (index % 2)),
  })),
});
