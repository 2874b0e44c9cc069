import build from 'fast-json-stringify';
import { z } from 'zod';
import { wires } from '../workloads/wires';
import type { Contender } from './contender';
import { handWritten } from './hand-written';

/** Spells a schema in the way that fast-json-stringify is fastest with: `anyOf` would make it run a validator. */
function simplify(key: string, node: { anyOf?: object[] } | null): unknown {
  if (key === '$schema' || key === 'propertyNames') return undefined;
  return node?.anyOf ? { ...node.anyOf[0], nullable: true } : node;
}

/** The hand-written mapper, followed by fast-json-stringify. */
export const fastJsonStringify: Contender = {
  jobs: ['stringify'],
  callsFor(workload) {
    const calls = handWritten.callsFor(workload);
    const { toJSON } = calls;
    const stringify = build(JSON.parse(JSON.stringify(z.toJSONSchema(wires[workload].schema)), simplify));
    return { ...calls, stringify: (value) => stringify(toJSON(value)) };
  },
};
