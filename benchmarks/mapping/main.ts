// Every contender on every workload: toJSON, fromJSON, stringify, parse of a string and of bytes, and a round trip.
import { join } from 'node:path';
import { jobs } from '../contenders/contender';
import { contenderNames } from '../contenders/index';
import { selected } from '../support/options';
import { buildTypia } from '../support/peers';
import { Race } from '../support/race';
import { printComparison } from '../support/table';
import { isAvailable, workloadNames, workloads } from '../workloads/workload';
import { printOverview, type Results } from './overview';
import { recordTargets } from './targets';

async function main(): Promise<void> {
  const chosenWorkloads = selected('workload', workloadNames);
  const chosenJobs = selected('job', jobs);
  if (chosenWorkloads.length === 0 || chosenJobs.length === 0) return;
  const chosen = selected('contender', contenderNames);
  const isInstalledApart = (name: string): boolean => name === 'typia' || name === 'sury';
  const hasAll = !chosen.some(isInstalledApart) || buildTypia();
  const contenders = chosen.filter((name) => hasAll || !isInstalledApart(name));
  const baseline = contenders[0];
  if (!baseline) return;

  console.log(`The median time of one call, then its ratio to ${baseline} (quartiles). Lower is faster.`);
  const race = new Race(join(__dirname, 'entrant.js'), contenders);
  const results: Results = new Map();
  for (const name of chosenWorkloads) {
    const workload = workloads[name];
    if (!isAvailable(workload)) {
      console.log(`\nSkipped ${workload.title}: ${workload.needs} is absent.`);
      continue;
    }
    const columns = await race.run(name, chosenJobs);
    results.set(name, columns);
    printComparison(`${name}: ${workload.title}`, columns, baseline);
  }
  race.close();
  printOverview(results);
  recordTargets(results);
}

main();
