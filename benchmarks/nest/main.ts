// Requests per second through Nest, on loopback, for a list of 100 orders.
import assert from 'node:assert/strict';
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { quick, selected } from '../support/options';
import { interleave, ratioOf, type Samples } from '../support/statistics';
import { printComparison } from '../support/table';
import { recordTarget } from '../support/targets';
import { listData } from './list';

const PEER = 'class-transformer';
const CONNECTIONS = 4;
const [ROUNDS, MILLISECONDS, WARM_UP_REQUESTS] = quick ? [3, 400, 100] : [7, 1000, 300];

const contenders = selected('contender', ['tagwire', PEER]);
const jobs = selected('job', ['GET', 'POST']);
const body = Buffer.from(JSON.stringify(listData));

interface Server {
  readonly child: ChildProcess;
  readonly url: string;
}

function start(contender: string, platform: string): Promise<Server> {
  const child = fork(join(__dirname, 'server.js'), [contender, platform]);
  return new Promise((resolve, reject) => {
    child.once('message', (url: string) => resolve({ child, url }));
    child.once('exit', () => reject(new Error(`the server of ${contender} did not start`)));
  });
}

/** A POST sends the list and gets it back, so it is read, checked and written. */
function send(url: string, method: string, agent: Agent): Promise<void> {
  return new Promise((resolve, reject) => {
    const headers = method === 'POST' ? { 'content-type': 'application/json' } : {};
    request(url, { method, agent, headers }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`${method} answered ${response.statusCode}`));
      response.on('end', resolve).on('error', reject).resume();
    })
      .on('error', reject)
      .end(method === 'POST' ? body : undefined);
  });
}

/** The server's own clock, which with --cpu counts only its processor time. */
async function clockOf({ child }: Server): Promise<number> {
  child.send('now');
  return (await once(child, 'message'))[0];
}

/** Keeps a few connections busy for a round, and until `least` requests are answered. */
async function requestsPerSecond(server: Server, method: string, least = 0): Promise<number> {
  const agent = new Agent({ keepAlive: true });
  const started = await clockOf(server);
  const end = performance.now() + MILLISECONDS;
  let answered = 0;
  const connection = async (): Promise<void> => {
    for (; performance.now() < end || answered < least; answered++) await send(server.url, method, agent);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  const elapsed = (await clockOf(server)) - started;
  agent.destroy();
  return (answered * 1000) / elapsed;
}

/** Each contender must give the same answers, and refuse the same fault. */
async function checkAnswers({ url }: Server): Promise<void> {
  const post = (text: string): Promise<Response> =>
    fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body: text });
  assert.deepEqual(await (await fetch(url)).json(), listData);
  assert.deepEqual(await (await post(`${body}`)).json(), listData);
  assert.equal((await post(`${body}`.replace(/"quantity":(\d+)/, '"quantity":"$1"'))).status, 400);
}

async function measure(platform: string): Promise<void> {
  const servers = new Map<string, Server>();
  const columns = new Map<string, Samples>();
  try {
    for (const contender of contenders) servers.set(contender, await start(contender, platform));
    for (const server of servers.values()) await checkAnswers(server);
    for (const job of jobs) {
      const run = (contender: string): Promise<number> =>
        requestsPerSecond(servers.get(contender) as Server, job);
      for (const server of servers.values()) await requestsPerSecond(server, job, WARM_UP_REQUESTS);
      await interleave(contenders, quick ? 1 : 3, run);
      const samples = await interleave(contenders, ROUNDS, run);
      columns.set(job, samples);
      recordTarget({
        subject: `Nest on ${platform}, ${job} 100 orders`,
        comparison: `requests per second, tagwire / ${PEER}`,
        bound: 'at least',
        limit: 3,
        ratio: ratioOf(samples, 'tagwire', PEER),
      });
    }
  } finally {
    for (const { child } of servers.values()) child.kill();
  }
  printComparison(`${platform}, 100 orders`, columns, PEER, (rate) => `${rate.toFixed(0)}/s`);
}

async function main(): Promise<void> {
  for (const platform of selected('workload', ['express', 'fastify'])) await measure(platform);
}

main();
