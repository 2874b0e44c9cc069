// Starting a server in a process of its own, and keeping it busy.
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { join } from 'node:path';

const CONNECTIONS = 4;

export interface Server {
  readonly child: ChildProcess;
  readonly url: string;
}

/** Runs a measurement on one server for each contender, which the script `file` starts. */
export async function withServers<T>(
  file: string,
  contenders: readonly string[],
  platform: string,
  measure: (servers: ReadonlyMap<string, Server>) => Promise<T>,
): Promise<T> {
  const servers = new Map<string, Server>();
  try {
    for (const contender of contenders) {
      const child = fork(join(__dirname, file), [contender, platform]);
      const url = await new Promise<string>((resolve, reject) => {
        child.once('message', resolve);
        child.once('exit', () => reject(new Error(`the server of ${contender} did not start`)));
      });
      servers.set(contender, { child, url });
    }
    return await measure(servers);
  } finally {
    for (const { child } of servers.values()) child.kill();
  }
}

export function post(url: string, body: string): Promise<Response> {
  return fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
}

function send(url: string, body: Buffer | undefined, agent: Agent): Promise<void> {
  return new Promise((resolve, reject) => {
    const [method, headers] = body ? ['POST', { 'content-type': 'application/json' }] : ['GET', {}];
    request(url, { method, agent, headers }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`${method} answered ${response.statusCode}`));
      response.on('end', resolve).on('error', reject).resume();
    })
      .on('error', reject)
      .end(body);
  });
}

async function clockOf({ child }: Server): Promise<number> {
  child.send('now');
  return (await once(child, 'message'))[0];
}

/** Keeps a few connections busy until `isDone`, and gives the milliseconds for each request on the server's own clock. */
export async function timePerRequest(
  server: Server,
  body: Buffer | undefined,
  isDone: (answered: number) => boolean,
): Promise<number> {
  const agent = new Agent({ keepAlive: true });
  const started = await clockOf(server);
  let answered = 0;
  const connection = async (): Promise<void> => {
    for (; !isDone(answered); answered++) await send(server.url, body, agent);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  const elapsed = (await clockOf(server)) - started;
  agent.destroy();
  return elapsed / answered;
}
