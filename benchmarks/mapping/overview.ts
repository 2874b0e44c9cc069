// One table of every contender, workload and job.
import { ratioOf, type Samples } from '../support/statistics';
import { printTable, threeDigits } from '../support/table';
import { type WorkloadName, workloads } from '../workloads/workload';

/** Each workload's samples, by job. */
export type Results = Map<WorkloadName, Map<string, Samples>>;

const columns = {
  tagwire: 'tagwire',
  'tagwire-bound': 'bound',
  'tagwire-loop': 'no generated code',
  'class-transformer': 'class-transformer',
  zod: 'zod',
  'zod-compiled': '`z.compile`',
  typia: 'typia',
  sury: 'sury',
  bare: 'bare `JSON`',
};

const textColumns = [
  ['`parse` of a string / `JSON.parse`', 'parse', 'bare'],
  ['`parse` of bytes / `JSON.parse`', 'parseBytes', 'bare'],
  ['`stringify` / `JSON.stringify`', 'stringify', 'bare'],
  ['`stringify` / fast-json-stringify', 'stringify', 'fast-json-stringify'],
] as const;

function cell(samples: Samples | undefined, dividend: string, divisor: string): string {
  const ratio = samples && ratioOf(samples, dividend, divisor);
  return ratio ? threeDigits(ratio.median) : '';
}

export function printOverview(results: Results): void {
  const textRows = [...results].map(([name, jobs]) => [
    workloads[name].title,
    ...textColumns.map(([, job, divisor]) => cell(jobs.get(job), 'tagwire', divisor)),
  ]);
  printTable([['workload', ...textColumns.map(([title]) => title)], ...textRows]);

  const rows = [...results].flatMap(([name, jobs]) =>
    [...jobs]
      .filter(([, samples]) => samples.has('hand-written'))
      .map(([job, samples], place) => [
        place === 0 ? workloads[name].title : '',
        `\`${job}\``,
        ...Object.keys(columns).map((contender) => cell(samples, contender, 'hand-written')),
      ]),
  );
  printTable([['workload', 'call', ...Object.values(columns)], ...rows]);
}
