// Runs servers on loopback, each in a temporary folder of its own, and takes them away again.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { capture, isRoot } from './install.mjs';

const START_TIMEOUT = 120_000;
const STOP_TIMEOUT = 20_000;

/** @type {string[]} */
const folders = [];
/** @type {Map<import('node:child_process').ChildProcess, NodeJS.Signals>} */
const running = new Map();

/** @returns {Promise<number>} */
async function freePort() {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (listener.address());
  await once(listener.close(), 'close');
  return port;
}

/**
 * Has `stopAll` end a process, if it still runs by then.
 * @param {import('node:child_process').ChildProcess} child
 * @param {NodeJS.Signals} [signal]
 * @returns {void}
 */
export function watch(child, signal = 'SIGTERM') {
  running.set(child, signal);
  for (const event of ['exit', 'error']) child.on(event, () => running.delete(child));
}

/**
 * Starts a server, and waits until it answers.
 * @param {import('./servers.mjs').Server} server
 * @param {import('./install.mjs').Program} program
 * @returns {Promise<string>} Its URL.
 */
export async function start(server, { path, env }) {
  const asNobody = isRoot && server.refusesRoot;
  // Root's own temporary folder may be closed to other users.
  const folder = mkdtempSync(join(asNobody ? '/tmp' : tmpdir(), 'tagwire-'));
  folders.push(folder);
  /** @type {import('node:child_process').SpawnOptions} */
  const options = { cwd: folder, env: { ...process.env, ...env, TZ: 'UTC' } };
  if (asNobody) {
    options.uid = Number(capture('id', ['-u', 'nobody']));
    options.gid = Number(capture('id', ['-g', 'nobody']));
    chownSync(folder, options.uid, options.gid);
  }
  const port = await freePort();
  const child = spawn(path, server.prepare(path, folder, port, options), options);
  // On SIGTERM, PostgreSQL would wait for its clients.
  watch(child, server.name === 'PostgreSQL' ? 'SIGINT' : 'SIGTERM');
  let log = '';
  /** @type {(text: unknown) => void} */
  const note = (text) => {
    log = `${log}${text}`.slice(-4000);
  };
  child.on('error', note);
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', note);

  const url = server.url(port);
  for (const deadline = Date.now() + START_TIMEOUT; ; await sleep(200)) {
    try {
      await server.ping(url);
      return url;
    } catch (error) {
      if (!running.has(child) || Date.now() > deadline)
        throw new Error(`${server.name} did not start (${error}). The end of its log:\n${log}`);
    }
  }
}

/**
 * Ends every process that was started here, and deletes the servers' folders.
 * @returns {Promise<void>}
 */
export async function stopAll() {
  await Promise.all(
    [...running].map(async ([child, signal]) => {
      const timer = setTimeout(() => child.kill('SIGKILL'), STOP_TIMEOUT);
      child.kill(signal);
      await once(child, 'exit');
      clearTimeout(timer);
    }),
  );
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}
