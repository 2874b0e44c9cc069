// Prints the heap that the results of one workload keep alive, as tagwire or `JSON.parse` reads them.
import { Field, Rest, serializer, type Type, t } from 'tagwire';
import { flatText, series } from '../workloads/workload';

class Account {
  @Field(t.int64) id!: bigint;
  @Field() email!: string;
}

class Padded extends Account {
  @Field() padding!: string;
}

class Place {
  @Field() country!: string;
  @Field() currency!: string;
  @Field() language!: string;
  @Field() zone!: string;
}

class Open {
  @Rest() rest: Record<string, unknown> = {};
}

interface Workload {
  type: Type;
  texts: number;
  textOf(index: number): string;
  /** The part of a result that the program holds on to, if not all. */
  keep?(result: never): unknown;
}

const list = (count: number, item: (index: number) => string): string => `[${series(count, item)}]`;
const statuses = (): string => list(20_000, () => '{"200":5,"404":1,"503":2}');
const account = (index: number, more = ''): string =>
  `{"id":${2n ** 62n + BigInt(index)},"email":"customer${index}@example.com"${more}}`;
const padded = (index: number): string => account(index, `,"padding":"${'x'.repeat(5000)}"`);
const place = (): string => '{"country":"PT","currency":"EUR","language":"pt-PT","zone":"Europe/PT"}';
const withoutPadding = ({ id, email }: Padded): unknown => ({ id, email });

export const keptWorkloads: Record<string, Workload> = {
  'integer-keys': { type: [t.record(Number)], texts: 1, textOf: statuses },
  'integer-keys-in-rest': { type: [Open], texts: 1, textOf: statuses },
  'raw-values': { type: [t.raw], texts: 1, textOf: () => list(50_000, account) },
  'long-integers': { type: [Account], texts: 1, textOf: () => list(50_000, account) },
  'short-strings': { type: [Place], texts: 1, textOf: () => list(50_000, place) },
  'little-of-each-text': { type: Account, texts: 10_000, textOf: padded, keep: withoutPadding },
  'one-string-of-each-text': { type: Padded, texts: 10_000, textOf: padded, keep: withoutPadding },
};

function settledHeap(): number {
  (globalThis.gc as () => void)();
  return process.memoryUsage().heapUsed;
}

function measure({ type, texts, textOf, keep }: Workload, isBare: boolean): number {
  function read(index: number): unknown {
    const text = flatText(textOf(index));
    const result = isBare ? JSON.parse(text) : serializer.parse(type, text);
    return keep ? keep(result as never) : result;
  }
  // What is kept is what dropping the results frees, so generated code and caches do not count.
  const results = series(texts, read);
  const holding = settledHeap();
  results.length = 0;
  return holding - settledHeap();
}

if (require.main === module) {
  const workload = keptWorkloads[process.argv[2] as string] as Workload;
  console.log(JSON.stringify([measure(workload, false), measure(workload, true)]));
}
