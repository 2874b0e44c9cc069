import { requirePeer } from '../support/peers';
import { mapperOf } from '../workloads/many';
import type { Mapper } from '../workloads/mapper';
import { wires } from '../workloads/wires';
import type { WorkloadName } from '../workloads/workload';
import { type Calls, type Contender, withNativeText } from './contender';

/** What typia generates for one workload's JSON. */
export interface Generated {
  assert(data: unknown): unknown;
  assertStringify(data: unknown): string;
}

function callsOf({ read, write }: Mapper, { assert, assertStringify }: Generated): Calls {
  const calls = withNativeText({
    read: (data) => read(assert(data)),
    write: (value) => assert(write(value)),
  });
  return { ...calls, stringify: (value) => assertStringify(write(value)) };
}

export function typia(): Contender {
  const { generated } = requirePeer<{ generated: Record<WorkloadName, Generated> }>('./.build/generated.js');
  const { many } = requirePeer<{ many: Generated[] }>('./.build/many.js');
  return {
    callsFor: (workload) => callsOf(wires[workload].mapper, generated[workload]),
    callsOfMember: (member, index) => callsOf(mapperOf(member), many[index] as Generated),
  };
}
