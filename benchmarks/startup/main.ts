// Importing the package, and then declaring and first using many classes, each in a new process.
import { join } from 'node:path';
import { runFresh } from '../support/fresh-process';
import { quick, selected } from '../support/options';
import { interleave, ratioOf } from '../support/statistics';
import { printComparison } from '../support/table';
import { recordTarget } from '../support/targets';

const size = 500;
const workloads = selected('workload', ['import', 'classes', 'first-calls']);

async function importing(): Promise<void> {
  if (!workloads.includes('import')) return;
  for (const way of ['require', 'import']) {
    const samples = await interleave(['zod', 'tagwire'], quick ? 5 : 15, (name) =>
      runFresh<number>(join(__dirname, 'importer.js'), [name, way]),
    );
    printComparison('loading the package', new Map([[way, samples]]), 'zod');
    recordTarget({
      subject: `start-up, ${way}`,
      comparison: 'zod',
      bound: 'at most',
      limit: 0.6,
      ratio: ratioOf(samples, 'tagwire', 'zod'),
    });
  }
}

async function declaring(): Promise<void> {
  if (!workloads.includes('classes')) return;
  const contenders = selected('contender', [
    'zod',
    'tagwire',
    'tagwire-loop',
    'zod-compiled',
    'class-transformer',
  ]);
  const baseline = contenders[0];
  if (!baseline) return;

  const samples = await interleave(contenders, quick ? 3 : 5, (name) =>
    runFresh<number>(join(__dirname, 'entrant.js'), [name, String(size)]),
  );
  printComparison(`${size} classes`, new Map([['declare, read and write once', samples]]), baseline);
  const ratio = ratioOf(samples, 'tagwire', 'zod');
  recordTarget({
    subject: `start-up, ${size} classes`,
    comparison: 'zod',
    bound: 'at most',
    limit: 1,
    ratio,
  });
}

/** Before the optimiser has done its work. The first class of a process also pays for compiling the library. */
async function firstCalls(): Promise<void> {
  if (!workloads.includes('first-calls')) return;
  const cases = ['flat data', 'flat text', 'order data', 'order text', 'flat data first', 'order text first'];
  for (const words of cases.map((each) => each.split(' '))) {
    const samples = await interleave(['zod', 'tagwire'], quick ? 3 : 5, (name) =>
      runFresh<number>(join(__dirname, 'first-calls.js'), [name, ...words]),
    );
    const [workload, form, isFirst] = words;
    const subject = `first 5,000 round trips, ${workload} ${form}${isFirst ? ', in a new process' : ''}`;
    printComparison(subject, new Map([['time', samples]]), 'zod');
    recordTarget({
      subject,
      comparison: 'zod',
      bound: 'at most',
      limit: 1,
      ratio: ratioOf(samples, 'tagwire', 'zod'),
    });
  }
}

importing().then(declaring).then(firstCalls);
