// Prints the milliseconds that one contender takes for the first round trips of a workload, of its data or its text.
import assert from 'node:assert/strict';
import { loadContender } from '../contenders/index';
import { now } from '../support/options';
import { flatText, type WorkloadName, workloads } from '../workloads/workload';

const [name, workload, form] = process.argv.slice(2) as [string, WorkloadName, 'data' | 'text'];
const contender = loadContender(name);
const data = workloads[workload].inputs();
const inputs = form === 'data' ? data : data.map((each) => flatText(JSON.stringify(each)));

const start = now();
const { fromJSON, toJSON, parse, stringify } = contender.callsFor(workload);
const roundTrip = (input: unknown): unknown =>
  form === 'data' ? toJSON(fromJSON(input)) : stringify(parse(input as string));
for (let call = 0; call < 5000; call++) roundTrip(inputs[call % inputs.length]);
const elapsed = now() - start;

assert.deepEqual(inputs.map(roundTrip), inputs);
console.log(elapsed);
