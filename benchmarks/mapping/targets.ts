import type { Job } from '../contenders/contender';
import { ratioOf } from '../support/statistics';
import { recordTarget, type Target } from '../support/targets';
import { type WorkloadName, workloadNames } from '../workloads/workload';
import type { Results } from './overview';

type Rule = [
  workloads: readonly WorkloadName[],
  jobs: Job[],
  dividend: string,
  divisor: string,
  bound: Target['bound'],
  limit: number,
];

const data: Job[] = ['toJSON', 'fromJSON'];
const text: Job[] = ['parse', 'parseBytes'];

const rules: Rule[] = [
  [['order', 'list'], data, 'tagwire', 'hand-written', 'at most', 1],
  [['order', 'list'], data, 'class-transformer', 'tagwire', 'at least', 20],
  [['flat'], data, 'tagwire', 'zod', 'at most', 1],
  [['flat'], data, 'class-transformer', 'tagwire', 'at least', 50],
  [['flat', 'undated', 'citm'], data, 'tagwire', 'hand-written', 'at most', 2],
  [['flat', 'undated', 'citm'], data, 'tagwire-bound', 'typia', 'at most', 1],
  [['flat', 'order', 'undated'], text, 'tagwire', 'bare', 'at most', 0.7],
  [['list', 'citm'], text, 'tagwire', 'bare', 'at most', 0.9],
  [['push', 'issues'], text, 'tagwire', 'bare', 'at most', 1.2],
  [['flat', 'order', 'undated', 'list', 'citm'], ['stringify'], 'tagwire', 'bare', 'at most', 1],
  [['push', 'issues'], ['stringify'], 'tagwire', 'bare', 'at most', 1.3],
  [workloadNames, ['stringify'], 'tagwire', 'fast-json-stringify', 'at most', 1],
  [workloadNames, data, 'class-transformer', 'tagwire-loop', 'at least', 4],
];

export function recordTargets(results: Results): void {
  for (const [workloads, jobs, dividend, divisor, bound, limit] of rules) {
    for (const workload of workloads) {
      for (const job of jobs) {
        const samples = results.get(workload)?.get(job);
        const ratio = samples && ratioOf(samples, dividend, divisor);
        recordTarget({
          subject: `${workload} ${job}`,
          comparison: `time, ${dividend} / ${divisor}`,
          bound,
          limit,
          ratio,
        });
      }
    }
  }
}
