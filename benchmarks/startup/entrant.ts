// Prints the milliseconds that one contender takes to declare the classes, and to read and write each once.
import assert from 'node:assert/strict';
import { loadContender } from '../contenders/index';
import { now } from '../support/options';
import { crowdOf, type Declare } from '../workloads/crowd';

const declare = loadContender(process.argv[2]).declare as Declare;
const crowd = crowdOf(Number(process.argv[3]));

const start = now();
const roundTrips = crowd.map((member) => ({ data: member.data, roundTrip: declare(member) }));
const results = roundTrips.map(({ data, roundTrip }) => roundTrip(data));
const elapsed = now() - start;

assert.deepEqual(
  results,
  crowd.map(({ data }) => data),
);
console.log(elapsed);
