// A contender's side of a race: its process prepares one job at a time, and runs it when asked.
import { now } from './options';

/** One job of one contender, checked and ready to time. */
export interface Task {
  inputs: readonly unknown[];
  run(input: unknown): unknown;
  /** Stands for the results, and must be the same for all contenders. A floor, which does less, has none. */
  digest: string | undefined;
}

export type Request = { workload: string; job: string } | { milliseconds: number };
export type Prepared = { entered: boolean; digest?: string | undefined };

/** Results end here, where the optimiser must assume that someone looks. */
export const sink: { value: unknown } = { value: undefined };

function runPasses({ inputs, run }: Task, passes: number): void {
  for (let pass = 0; pass < passes; pass++) {
    for (let index = 0; index < inputs.length; index++) {
      const result = run(inputs[index]);
      // Concatenated text is a rope until it is read, and whoever sends it pays for joining it.
      sink.value = typeof result === 'string' ? result.charCodeAt(result.length >> 1) : result;
    }
  }
}

/** Milliseconds for one call, over whole passes of the inputs. The clock is read between growing batches. */
function timeCalls(task: Task, milliseconds: number): number {
  const start = now();
  let passes = 0;
  let elapsed = 0;
  while (elapsed < milliseconds) {
    const batch = 1 + (passes >> 2);
    runPasses(task, batch);
    passes += batch;
    elapsed = now() - start;
  }
  return elapsed / (passes * task.inputs.length);
}

/** Answers the race that started this process. `prepare` gives nothing for a job that the contender skips. */
export function enterRace(prepare: (workload: string, job: string) => Task | undefined): void {
  let task: Task | undefined;
  process.on('message', (request: Request) => {
    if ('milliseconds' in request) {
      process.send?.(timeCalls(task as Task, request.milliseconds));
      return;
    }
    task = prepare(request.workload, request.job);
    process.send?.({ entered: task !== undefined, digest: task?.digest } satisfies Prepared);
  });
}
