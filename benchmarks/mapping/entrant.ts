// One contender's process. Nothing is timed before its results, and its refusal of bad input, are checked.
import assert from 'node:assert/strict';
import { type Calls, type Job } from '../contenders/contender';
import { loadContender } from '../contenders/index';
import { enterRace, type Task } from '../support/entrant';
import { digestOf, snapshot } from '../support/snapshot';
import { useCrowd } from '../workloads/crowd';
import { many } from '../workloads/many';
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

/** From bytes to instances, and back to bytes. */
function roundTripTask({ parseBytes, stringify }: Calls, texts: string[]): Task {
  const run = (bytes: unknown): Buffer => Buffer.from(stringify(parseBytes(bytes as Buffer)));
  const inputs = texts.map((text) => Buffer.from(text));
  return { inputs, run, digest: digestOf(inputs.map((bytes) => JSON.parse(`${run(bytes)}`))) };
}

function taskOf(calls: Calls, job: Job, data: unknown[], faults: readonly Fault[]): Task {
  const texts = data.map((each) => flatText(JSON.stringify(each)));
  if (job === 'roundTrip') return roundTripTask(calls, texts);
  return job === 'toJSON' || job === 'stringify'
    ? writingTask(calls, job, texts)
    : readingTask(calls, job, texts, faults);
}

/** Code that reads text is generated only after many thousand uses, which the first such job must give it. */
let hasReadText = false;
let callsOfMany: Calls[] | undefined;

/** The job of each of many classes, in turn. */
function taskOfMany(job: Job): Task | undefined {
  const { callsOfMember } = contender;
  if (!callsOfMember) return undefined;
  callsOfMany ??= many.map(callsOfMember);
  const tasks = many.map(({ data, fields }, index) =>
    taskOf(callsOfMany?.[index] as Calls, job, [data], [[`${fields[0]?.[0]}`, {}]]),
  );
  // Each class is optimised apart, and so slowly that the race would take it for done.
  const readsText = job === 'parse' || job === 'parseBytes' || job === 'roundTrip';
  const passes = readsText && !hasReadText ? 15_000 : 4000;
  hasReadText ||= readsText;
  for (let pass = 0; pass < passes; pass++) for (const { run, inputs } of tasks) run(inputs[0]);
  return {
    inputs: tasks,
    run: (task) => (task as Task).run((task as Task).inputs[0]),
    digest: digestOf(tasks.map(({ digest }) => digest)),
  };
}

enterRace((workloadName, jobName) => {
  const job = jobName as Job;
  if (contender.jobs ? !contender.jobs.includes(job) : job === 'parseBytes') return undefined;
  if (workloadName === 'many') return taskOfMany(job);
  const { inputs, faults } = workloads[workloadName as WorkloadName];
  return taskOf(contender.callsFor(workloadName as WorkloadName), job, inputs(), faults);
});
