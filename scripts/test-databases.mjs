// Runs test/databases against real servers, with the machine's zone east and west of UTC, and test/orms once.
//   npm run test:databases -- [part of a file name ...]
// A server whose URL is in the environment is used as it is. The others are found or installed, started and stopped.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { obtain } from './databases/install.mjs';
import { start, stopAll, watch } from './databases/launch.mjs';
import { servers } from './databases/servers.mjs';
import {
  buildFolder,
  compile,
  entryPoints,
  fail,
  install,
  root,
  setUp,
  setUpSqlite,
  TEST_FLAGS,
  testsIn,
} from './tools.mjs';

const ORMS = 'test/orms';
const ZONES = ['Asia/Tokyo', 'America/Los_Angeles'];
/** The tests need one of these, and use both where they can be had. */
const MYSQL_FAMILY = servers.filter(({ name }) => name === 'MySQL' || name === 'MariaDB');

/** @type {(words: string[]) => string[]} The compiled test files. */
function compileTests(words) {
  const sources = testsIn(['test/databases', ORMS], words);
  if (sources.length === 0) fail(`No test file's path holds ${words.join(' or ')}.`);
  const outDir = buildFolder('databases');
  if (sources.some((file) => file.startsWith(ORMS))) {
    install(join(root, ORMS));
    mkdirSync(join(outDir, ORMS), { recursive: true });
    symlinkSync(join(root, ORMS, 'node_modules'), join(outDir, ORMS, 'node_modules'), 'junction');
  }
  // The package.json of test/orms keeps the compiler from finding this package by its name.
  const paths = Object.fromEntries(entryPoints.map(({ name, types }) => [name, [join(root, types)]]));
  return compile(outDir, sources, { paths });
}

/**
 * @param {import('./databases/servers.mjs').Server[]} choices
 * @returns {Error}
 */
function missing(choices) {
  return new Error(
    `${choices.map(({ name }) => name).join(' or ')} is needed, and there is no tool here that could install it. Either:
  - put ${choices.map(({ source }) => source.program).join(' or ')} on the PATH;
  - put micromamba, mamba or conda on the PATH, so that conda-forge's build is installed; or
  - set ${choices.map(({ variable }) => variable).join(' or ')} to the URL of a running server.`,
  );
}

/** @returns {Promise<NodeJS.ProcessEnv>} The URL of each server, by its variable. */
async function startServers() {
  const familyIsGiven = MYSQL_FAMILY.some(({ variable }) => process.env[variable]);
  const wanted = servers.filter(
    (server) => !process.env[server.variable] && !(familyIsGiven && MYSQL_FAMILY.includes(server)),
  );
  const programs = new Map(wanted.map((server) => [server, obtain(server.source)]));
  for (const server of wanted) {
    const choices = MYSQL_FAMILY.includes(server) ? MYSQL_FAMILY : [server];
    if (!choices.some((choice) => programs.get(choice))) throw missing(choices);
  }
  /** @type {NodeJS.ProcessEnv} */
  const urls = {};
  for (const [server, program] of programs) {
    if (program) urls[server.variable] = await start(server, program);
    console.log(
      `# ${server.name}: ${urls[server.variable] ?? 'not on this machine; the other of its family stands in'}`,
    );
  }
  return urls;
}

setUp();
setUpSqlite();
const files = compileTests(process.argv.slice(2));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => stopAll().then(() => process.exit(1)));
}
try {
  const urls = await startServers();
  for (const TZ of ZONES) {
    const due = files.filter((file) => TZ === ZONES[0] || !file.includes(join(ORMS)));
    if (due.length === 0) continue;
    console.log(`\n# TZ=${TZ}`);
    const args = [...TEST_FLAGS, ...due];
    const tests = spawn(process.execPath, args, { stdio: 'inherit', env: { ...process.env, ...urls, TZ } });
    watch(tests);
    const [status] = await once(tests, 'exit');
    if (status !== 0) throw new Error(`the tests failed with TZ=${TZ}`);
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  await stopAll();
}
