// Prints the milliseconds that one contender takes for the first round trips of a workload, of its data or its text.
import assert from 'node:assert/strict';
import { loadContender } from '../contenders/index';
import { now } from '../support/options';
import { crowdOf } from '../workloads/crowd';
import { flatText, type WorkloadName, workloads } from '../workloads/workload';

const [name, workload, form, isFirst] = process.argv.slice(2) as [
  string,
  WorkloadName,
  'data' | 'text',
  string?,
];
const contender = loadContender(name);
const data = workloads[workload].inputs();
const inputs = form === 'data' ? data : data.map((each) => flatText(JSON.stringify(each)));

// Unless the class is the first, the library has been used for a few others.
for (const member of isFirst ? [] : crowdOf(3)) contender.declare?.(member)(member.data);

const start = now();
const { fromJSON, toJSON, parse, stringify } = contender.callsFor(workload);
const roundTrip = (input: unknown): unknown =>
  form === 'data' ? toJSON(fromJSON(input)) : stringify(parse(input as string));
for (let call = 0; call < 5000; call++) roundTrip(inputs[call % inputs.length]);
const elapsed = now() - start;

assert.deepEqual(inputs.map(roundTrip), inputs);
console.log(elapsed);
