// Runs the properties of test/properties with fresh seeds, on one core, until the time is up.
//   npm run fuzz -- [minutes] [--only word] [--seed n --path p]
// By default it takes one minute, and the parsers that we wrote. --only takes the properties whose group or
// name holds a word, from all groups: `--only classes`. A failure prints the command that replays it.
import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { buildFolder, compile, fail, setUp } from './tools.mjs';

/** @typedef {import('fast-check').IRawProperty<unknown>} Property */
/** @typedef {Record<string, Record<string, Property>>} Groups */

const TURN_MILLISECONDS = 500;
const USAGE = 'Usage: npm run fuzz -- [minutes] [--only word] [--seed n --path p]';

/** @returns {{ minutes: number, only?: string, seed?: string, path?: string }} */
function readArguments() {
  const text = /** @type {const} */ ({ type: 'string' });
  try {
    const options = { only: text, seed: text, path: text };
    const { values, positionals } = parseArgs({ allowPositionals: true, options });
    return { minutes: Number(positionals.join(' ') || 1), ...values };
  } catch (error) {
    return fail(`${/** @type {Error} */ (error).message}\n${USAGE}`);
  }
}

const { minutes, only, seed, path } = readArguments();
if (!(minutes > 0)) fail('The minutes must be a positive number.');
if (seed !== undefined && !/^\d+$/.test(seed)) fail('The seed must be a whole number.');

setUp();
const require = createRequire(import.meta.url);
/** @type {typeof import('fast-check')} */
const fc = require('fast-check');
const sources = ['test/support/engine-generated.ts', 'test/properties/index.ts'];
const compiled = compile(buildFolder('fuzz'), sources, { noCheck: true });
/** @type {{ parsers: Groups, groups: Groups }} */
const { parsers, groups } = compiled.map((file) => require(file))[1];

const jobs = Object.entries(only === undefined ? parsers : groups)
  .flatMap(([group, properties]) =>
    Object.entries(properties).map(([name, property]) => ({ name: `${group}: ${name}`, property })),
  )
  .filter(({ name }) => name.includes(only ?? ''))
  .map((job) => ({ ...job, cases: 0, batch: 100, failed: false }));
if (jobs.length === 0) fail(`No property's name holds "${only}".`);

/**
 * Runs one batch of a property's cases, and sizes the next so that each property gets the same time.
 * @param {(typeof jobs)[number]} job
 * @returns {Promise<void>}
 */
async function takeTurn(job) {
  const started = performance.now();
  const result = await fc.check(job.property, {
    seed: seed === undefined ? Math.floor(Math.random() * 2 ** 31) : Number(seed),
    ...(path === undefined ? { numRuns: job.batch } : { path, numRuns: 1, endOnFailure: true }),
  });
  job.cases += result.numRuns;
  job.batch = Math.ceil(job.batch * Math.min(4, TURN_MILLISECONDS / (performance.now() - started)));
  if (!result.failed) return;
  job.failed = true;
  const quoted = `'${job.name.replaceAll("'", "'\\''")}'`;
  console.log(`\nFAILED ${job.name}\n${fc.stringify(result.counterexample)}`);
  console.log(result.errorInstance);
  console.log(
    `Replay: npm run fuzz -- --only ${quoted} --seed ${result.seed} --path ${result.counterexamplePath}`,
  );
}

const started = Date.now();
do {
  for (const job of jobs) if (!job.failed) await takeTurn(job);
} while (seed === undefined && Date.now() - started < minutes * 60_000 && jobs.some((job) => !job.failed));

console.log();
for (const { name, cases, failed } of jobs)
  console.log(`${failed ? 'FAILED' : 'ok    '} ${`${cases}`.padStart(10)}  ${name}`);
const cases = jobs.reduce((sum, job) => sum + job.cases, 0);
const failures = jobs.filter((job) => job.failed).length;
const elapsed = ((Date.now() - started) / 60_000).toFixed(1);
console.log(`\n${cases} cases of ${jobs.length} properties in ${elapsed} minutes; ${failures} failed.`);
process.exitCode = failures > 0 ? 1 : 0;
