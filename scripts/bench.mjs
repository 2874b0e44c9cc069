// Runs the benchmark suites in turn, then prints their targets as one table.
//   npm run bench -- [suite ... | all] [--node 26] [--workload a,b] [--job a,b] [--contender a,b] [--quick] [--cpu]
// With no suite, it runs those of the speed targets. --node takes conda-forge's build of that major version.
// --quick takes fewer and shorter rounds. --cpu counts processor time, which a busy machine disturbs less.
//
// A suite is a folder of benchmarks/ that holds a main.ts, and nothing else registers it. It runs in a
// process of its own, in the repository's root. It finds the flags in support/options.ts, prints its own
// tables, and adds rows to the last one with `recordTarget` from support/targets.ts.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { obtain } from './runtimes.mjs';
import { fail, root, run, setUp, tsc } from './tools.mjs';

const outDir = '.build/bench';
const suites = readdirSync(join(root, 'benchmarks'))
  .filter((name) => existsSync(join(root, 'benchmarks', name, 'main.ts')))
  .sort();

/** These take minutes each, or measure something else than the speed of a call. */
const ON_REQUEST = ['dates', 'mapping', 'memory', 'nest', 'scaling', 'stream', 'text', 'types'];

const USAGE = `Usage: npm run bench -- [${suites.join('|')}|all] [--node 26] [--workload a,b] [--job a,b] [--contender a,b] [--quick] [--cpu]`;

/** @returns {{ values: { node?: string }, positionals: string[] }} */
function readArguments() {
  const list = /** @type {const} */ ({ type: 'string', multiple: true });
  const flag = /** @type {const} */ ({ type: 'boolean' });
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        node: { type: 'string' },
        workload: list,
        job: list,
        contender: list,
        quick: flag,
        cpu: flag,
      },
    });
  } catch (error) {
    return fail(`${/** @type {Error} */ (error).message}\n${USAGE}`);
  }
}

const { values: flags, positionals } = readArguments();
const named = positionals.includes('all') ? suites : positionals;
const chosen = named.length > 0 ? named : suites.filter((name) => !ON_REQUEST.includes(name));
for (const name of chosen) if (!suites.includes(name)) fail(`There is no suite named "${name}".\n${USAGE}`);

const node = flags.node ? obtain('nodejs', Number(flags.node), 'node') : process.execPath;
setUp();
rmSync(join(root, outDir), { recursive: true, force: true });
tsc('-p', 'benchmarks/tsconfig.json', '--noEmit', 'false', '--noCheck', '--outDir', outDir);

const env = {
  ...process.env,
  TAGWIRE_BENCH_FLAGS: JSON.stringify(flags),
  TAGWIRE_BENCH_TARGETS: join(root, outDir, 'targets.jsonl'),
};
const failed = [];
for (const name of chosen) {
  console.log(`\n# ${name}`);
  const main = `${outDir}/benchmarks/${name}/main.js`;
  // One suite that fails does not take the others' rows with it.
  if (spawnSync(node, [main], { cwd: root, stdio: 'inherit', env }).status !== 0) failed.push(name);
}
run(node, [`${outDir}/benchmarks/support/summary.js`], { env });
if (failed.length > 0) fail(`These suites failed: ${failed.join(', ')}.`);
