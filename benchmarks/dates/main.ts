// Dates in Luxon and Go layouts, beside Luxon itself. `luxon-parser` reuses a parser from `buildFormatParser`.
import { join } from 'node:path';
import { selected } from '../support/options';
import { Race } from '../support/race';
import { ratioOf } from '../support/statistics';
import { printComparison } from '../support/table';
import { recordTarget } from '../support/targets';
import { type LayoutName, layouts } from './layouts';

async function main(): Promise<void> {
  const names = selected('workload', Object.keys(layouts) as LayoutName[]);
  const jobs = selected('job', ['toJSON', 'fromJSON']);
  const contenders = selected('contender', ['tagwire', 'luxon', 'luxon-parser']);
  const baseline = contenders[0];
  if (names.length === 0 || jobs.length === 0 || !baseline) return;

  console.log(`The median time for one date, then its ratio to ${baseline} (quartiles). Lower is faster.`);
  const race = new Race(join(__dirname, 'entrant.js'), contenders);
  for (const name of names) {
    const columns = await race.run(name, jobs);
    printComparison(name, columns, baseline);
    for (const [job, samples] of columns) {
      const ratio = ratioOf(samples, 'luxon', 'tagwire');
      recordTarget({
        subject: `${name} ${job}`,
        comparison: 'time, luxon / tagwire',
        bound: 'at least',
        limit: 5,
        ratio,
      });
    }
  }
  race.close();
}

main();
