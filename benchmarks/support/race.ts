// Times contenders against each other. Each lives in a process of its own, and only one runs at a time.
import { type ChildProcess, fork } from 'node:child_process';
import type { Prepared, Request } from './entrant';
import { quick } from './options';
import { interleave, type Samples } from './statistics';

const { round, rounds } = quick ? { round: 15, rounds: 5 } : { round: 30, rounds: 9 };
const warmUp = { slice: 60, slices: 20 };

export class Race {
  readonly #processes = new Map<string, ChildProcess>();

  /** `script` gets a contender's name as its argument, and calls `enterRace`. */
  constructor(script: string, contenders: readonly string[]) {
    for (const name of contenders) this.#processes.set(name, fork(script, [name]));
  }

  /** Each job's milliseconds for one call. Throws, before it times a job, if the contenders' results differ. */
  async run(
    workload: string,
    jobs: readonly string[],
    names = [...this.#processes.keys()],
  ): Promise<Map<string, Samples>> {
    const results = new Map<string, Samples>();
    for (const job of jobs) {
      const entrants = await this.#prepare(workload, job, names);
      for (const name of entrants) await this.#warmUp(name);
      results.set(
        job,
        await interleave(entrants, rounds, (name) => this.#ask(name, { milliseconds: round })),
      );
    }
    return results;
  }

  close(): void {
    for (const child of this.#processes.values()) if (child.connected) child.disconnect();
  }

  async #prepare(workload: string, job: string, names: readonly string[]): Promise<string[]> {
    const entrants: string[] = [];
    const byDigest = new Map<string, string[]>();
    for (const name of names) {
      const { entered, digest } = await this.#ask<Prepared>(name, { workload, job });
      if (entered) entrants.push(name);
      if (digest) byDigest.set(digest, [...(byDigest.get(digest) ?? []), name]);
    }
    if (byDigest.size > 1) {
      const camps = [...byDigest.values()].map((names) => names.join(', '));
      throw new Error(`The results of ${workload} ${job} differ: ${camps.join(' against ')}`);
    }
    return entrants;
  }

  /** Runs the job until the optimiser has stopped making it faster. */
  async #warmUp(name: string): Promise<void> {
    let best = Number.POSITIVE_INFINITY;
    let steady = 0;
    // One slice with no gain may only mean that the optimiser is still at work.
    for (let slice = 0; slice < warmUp.slices && steady < 2; slice++) {
      const time = await this.#ask<number>(name, { milliseconds: warmUp.slice });
      steady = time > best * 0.9 ? steady + 1 : 0;
      best = Math.min(best, time);
    }
  }

  #ask<Answer>(name: string, request: Request): Promise<Answer> {
    const child = this.#processes.get(name) as ChildProcess;
    return new Promise((resolve, reject) => {
      const fail = (): void => reject(new Error(`${name} stopped at ${JSON.stringify(request)}`));
      child.once('exit', fail);
      child.once('message', (answer) => {
        child.off('exit', fail);
        resolve(answer as Answer);
      });
      child.send(request, (error) => error && fail());
    });
  }
}
