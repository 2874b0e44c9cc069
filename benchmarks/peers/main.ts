// The speed targets on the common workloads: against the fastest peer of each row, or against a hand-written mapper.
import { join } from 'node:path';
import type { Job } from '../contenders/contender';
import { selected } from '../support/options';
import { buildTypia } from '../support/peers';
import { Race } from '../support/race';
import { median, ratioOf, type Samples } from '../support/statistics';
import { printComparison } from '../support/table';
import { recordTarget } from '../support/targets';

const HAND = 'hand-written';
const limits: Partial<Record<Job, number>> = {
  parse: 0.5,
  stringify: 1.15,
  roundTrip: 0.55,
  fromJSON: 3,
  toJSON: 3,
};

function fastest(names: readonly string[], samples: Samples): string {
  const timeOf = (name: string): number => median(samples.get(name) ?? []);
  return names.reduce((best, name) => (timeOf(name) < timeOf(best) ? name : best));
}

async function main(): Promise<void> {
  const chosenWorkloads = selected('workload', ['flat', 'order', 'list', 'many']);
  const jobs = selected('job', Object.keys(limits) as Job[]);
  const meetsPeers = (job: Job): boolean => job === 'parse' || job === 'roundTrip';
  if (chosenWorkloads.length === 0) return;
  const peers = jobs.some(meetsPeers) ? ['zod-compiled', ...(buildTypia() ? ['typia', 'sury'] : [])] : [];
  const race = new Race(join(__dirname, '../mapping/entrant.js'), ['tagwire', HAND, ...peers]);
  for (const workload of chosenWorkloads) {
    const title = workload === 'many' ? '200 classes' : workload;
    const columns = new Map<string, Samples>();
    for (const job of jobs) {
      const rivals = meetsPeers(job) ? peers : [HAND];
      const samples = (await race.run(workload, [job], ['tagwire', ...rivals])).get(job) as Samples;
      const best = fastest(rivals, samples);
      columns.set(job, samples);
      recordTarget({
        subject: `${title} ${job}`,
        comparison: meetsPeers(job) ? `the best peer, ${best}` : best,
        bound: 'at most',
        limit: limits[job] as number,
        ratio: ratioOf(samples, 'tagwire', best),
      });
    }
    printComparison(title, columns, 'tagwire');
  }
  race.close();
}

main();
