// Nest on loopback: requests per second for a list of 100 orders, and the server's processor time for a small POST.
import assert from 'node:assert/strict';
import { quick, selected } from '../support/options';
import { interleave, ratioOf, type Samples } from '../support/statistics';
import { printComparison } from '../support/table';
import { recordTarget } from '../support/targets';
import { listData } from './list';
import { post, type Server, timePerRequest, withServers } from './load';

const PEER = 'class-transformer';
const [ROUNDS, MILLISECONDS, WARM_UP_REQUESTS] = quick ? [3, 400, 100] : [7, 1000, 300];
const [SMALL_ROUNDS, SMALL_REQUESTS, SMALL_WARM_UP] = quick ? [5, 500, 3000] : [21, 1000, 12_000];

const contenders = selected('contender', ['tagwire', 'gradual', PEER]);
const jobs = selected('job', ['GET', 'POST', 'small', 'interceptors']);
const listJobs = jobs.filter((job) => job === 'GET' || job === 'POST');
const list = JSON.stringify(listData);
const small = JSON.stringify({ name: 'Kit', email: 'kit@example.com', age: 30, active: true });

async function requestsPerSecond(server: Server, job: string, least = 0): Promise<number> {
  const end = performance.now() + MILLISECONDS;
  // A POST sends the list and gets it back, so it is read, checked and written.
  const body = job === 'POST' ? Buffer.from(list) : undefined;
  return (
    1000 / (await timePerRequest(server, body, (answered) => performance.now() >= end && answered >= least))
  );
}

async function measureList(servers: ReadonlyMap<string, Server>, platform: string): Promise<void> {
  // Each contender must give the same answers, and refuse the same fault.
  for (const { url } of servers.values()) {
    assert.deepEqual(await (await fetch(url)).json(), listData);
    assert.deepEqual(await (await post(url, list)).json(), listData);
    assert.equal((await post(url, list.replace(/"quantity":(\d+)/, '"quantity":"$1"'))).status, 400);
  }
  const names = [...servers.keys()];
  const columns = new Map<string, Samples>();
  for (const job of listJobs) {
    const run = (contender: string): Promise<number> =>
      requestsPerSecond(servers.get(contender) as Server, job);
    for (const server of servers.values()) await requestsPerSecond(server, job, WARM_UP_REQUESTS);
    await interleave(names, quick ? 1 : 3, run);
    const samples = await interleave(names, ROUNDS, run);
    columns.set(job, samples);
    recordTarget({
      subject: `Nest on ${platform}, ${job} 100 orders`,
      comparison: `requests per second, tagwire / ${PEER}`,
      bound: 'at least',
      limit: 3,
      ratio: ratioOf(samples, 'tagwire', PEER),
    });
  }
  printComparison(`${platform}, 100 orders`, columns, PEER, (rate) => `${rate.toFixed(0)}/s`);
}

/** What the application's own interceptors cost tagwire: one that wraps the list, and one that copies each order. */
async function measureInterceptors(server: Server, platform: string): Promise<void> {
  const paths = new Map([
    ['no interceptor', ''],
    ['wrapping', 'wrap'],
    ['spreading', 'spread'],
  ]);
  const jsonOf = async (path: string): Promise<unknown> => (await fetch(`${server.url}/${path}`)).json();
  assert.deepEqual(await jsonOf('wrap'), { data: listData });
  assert.deepEqual(
    await jsonOf('spread'),
    listData.orders.map((order) => ({ ...order, link: `/orders/${order.id}` })),
  );
  const run = (name: string): Promise<number> =>
    timePerRequest(
      { ...server, url: `${server.url}/${paths.get(name)}` },
      undefined,
      (answered) => answered >= WARM_UP_REQUESTS,
    );
  await interleave([...paths.keys()], 3, run);
  const samples = await interleave([...paths.keys()], ROUNDS, run);
  printComparison(`${platform}, 100 orders`, new Map([['server time', samples]]), 'no interceptor');
}

async function measureSmall(servers: ReadonlyMap<string, Server>, platform: string): Promise<void> {
  const run = (server: Server, requests: number): Promise<number> =>
    timePerRequest(server, Buffer.from(small), (answered) => answered >= requests);
  for (const server of servers.values()) {
    assert.equal(await (await post(server.url, small)).text(), small);
    assert.equal((await post(server.url, small.replace('@', ' '))).status, 400);
    await run(server, SMALL_WARM_UP);
  }
  const samples = await interleave([...servers.keys()], SMALL_ROUNDS, (contender) =>
    run(servers.get(contender) as Server, SMALL_REQUESTS),
  );
  for (const [contender, limit] of [
    ['tagwire', 0.95],
    ['gradual', 1.05],
  ] as const) {
    recordTarget({
      subject: `Nest on ${platform}, small POST`,
      comparison: `server CPU, ${contender} / ${PEER}`,
      bound: 'at most',
      limit,
      ratio: ratioOf(samples, contender, PEER),
    });
  }
  printComparison(`${platform}, small POST`, new Map([['server CPU', samples]]), PEER);
}

async function main(): Promise<void> {
  for (const platform of selected('workload', ['express', 'fastify'])) {
    if (listJobs.length) {
      const names = contenders.filter((contender) => contender !== 'gradual');
      await withServers('server.js', names, platform, (servers) => measureList(servers, platform));
    }
    if (jobs.includes('interceptors')) {
      await withServers('server.js', ['tagwire'], platform, (servers) =>
        measureInterceptors(servers.get('tagwire') as Server, platform),
      );
    }
    if (jobs.includes('small')) {
      await withServers('small-server.js', contenders, platform, (servers) =>
        measureSmall(servers, platform),
      );
    }
  }
}

main();
