// One contender's process. Nothing is timed before its results, and its refusal of bad input, are checked.
import assert from 'node:assert/strict';
import { type Calls, type Job } from '../contenders/contender';
import { loadContender } from '../contenders/index';
import { enterRace, type Task } from '../support/entrant';
import { digestOf, snapshot } from '../support/snapshot';
import { useCrowd } from '../workloads/crowd';
import { type Fault, flatText, type WorkloadName, workloads } from '../workloads/workload';

const name = process.argv[2];
const contender = loadContender(name);
if (contender.declare) useCrowd(contender.declare);

function textWithFault(text: string, [path, value]: Fault): string {
  const data = JSON.parse(text);
  const keys = path.split('.');
  const last = keys.pop() as string;
  keys.reduce((parent, key) => parent[key], data)[last] = value;
  return JSON.stringify(data);
}

const inputMakers = {
  fromJSON: (text: string): unknown => JSON.parse(text),
  parse: (text: string): unknown => text,
  parseBytes: (text: string): unknown => Buffer.from(text),
};

function readingTask(
  calls: Calls,
  job: keyof typeof inputMakers,
  texts: string[],
  faults: readonly Fault[],
): Task {
  const run = calls[job] as Task['run'];
  const inputOf = inputMakers[job];
  const inputs = texts.map(inputOf);
  if (contender.isFloor) return { inputs, run, digest: undefined };
  const digest = digestOf(inputs.map((input) => run(input)));
  for (const fault of contender.isUnchecked ? [] : faults) {
    const input = inputOf(textWithFault(texts[0] as string, fault));
    assert.throws(() => run(input), `${name} accepts a wrong ${fault[0]}`);
  }
  return { inputs, run, digest };
}

function writingTask(calls: Calls, job: 'toJSON' | 'stringify', texts: string[]): Task {
  const run = calls[job];
  const inputs = texts.map((text) => calls.parse(text));
  const results = inputs.map((input) =>
    job === 'stringify' ? JSON.parse(calls.stringify(input)) : run(input),
  );
  results.forEach((result, index) => {
    assert.deepEqual(snapshot(result), snapshot(JSON.parse(texts[index] as string)));
  });
  return { inputs, run, digest: digestOf(results) };
}

enterRace((workloadName, jobName) => {
  const job = jobName as Job;
  if (contender.jobs ? !contender.jobs.includes(job) : job === 'parseBytes') return undefined;
  const { inputs, faults } = workloads[workloadName as WorkloadName];
  const calls = contender.callsFor(workloadName as WorkloadName);
  const texts = inputs().map((data) => flatText(JSON.stringify(data)));
  return job === 'toJSON' || job === 'stringify'
    ? writingTask(calls, job, texts)
    : readingTask(calls, job, texts, faults);
});
