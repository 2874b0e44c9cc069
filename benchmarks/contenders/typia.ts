import { resolve } from 'node:path';
import { wires } from '../workloads/wires';
import type { WorkloadName } from '../workloads/workload';
import { type Contender, withNativeText } from './contender';

/** What typia generates for one workload's JSON. */
export interface Generated {
  assert(data: unknown): unknown;
  assertStringify(data: unknown): string;
}

export function typia(): Contender {
  const generated: Record<WorkloadName, Generated> = require(
    resolve('benchmarks/typia/.build/generated.js'),
  ).generated;
  return {
    callsFor(workload) {
      const { read, write } = wires[workload].mapper;
      const { assert, assertStringify } = generated[workload];
      const calls = withNativeText({
        read: (data) => read(assert(data)),
        write: (value) => assert(write(value)),
      });
      return { ...calls, stringify: (value) => assertStringify(write(value)) };
    },
  };
}
