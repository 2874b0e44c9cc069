// Suites run in separate processes, so their targets meet in a file that scripts/bench.mjs names.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import type { Ratio } from './statistics';

export interface Target {
  /** The workload and the job: `order toJSON`. */
  subject: string;
  /** What our time was divided by, such as `hand-written`, or else both sides of the ratio. */
  comparison: string;
  bound: 'at most' | 'at least';
  limit: number;
  /** Undefined when a filter left a contender out; the target is then not listed. */
  ratio: Ratio | undefined;
}

const file = process.env.TAGWIRE_BENCH_TARGETS;

/** Adds a row to the table that ends the run. */
export function recordTarget(target: Target): void {
  if (file && target.ratio) appendFileSync(file, `${JSON.stringify(target)}\n`);
}

export function recordedTargets(): (Target & { ratio: Ratio })[] {
  if (!file || !existsSync(file)) return [];
  const lines = readFileSync(file, 'utf8').trimEnd().split('\n');
  return lines.map((line) => JSON.parse(line));
}
