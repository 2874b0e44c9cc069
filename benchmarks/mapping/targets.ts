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

// The suite `peers` has the targets against the fastest libraries.
const rules: Rule[] = [
  [['order', 'list'], data, 'class-transformer', 'tagwire', 'at least', 20],
  [['flat'], data, 'class-transformer', 'tagwire', 'at least', 50],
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
