// What zod, typia, sury and fast-json-stringify work from. None of them builds class instances, so each workload has a
// schema of its JSON and a mapper that trusts it. Only the mapper checks dates, so that no text is read twice.
import { z } from 'zod';
import { catalogSchema, uncheckedCatalog } from './citm/wire';
import type { CrowdMember } from './crowd';
import { profileSchema, uncheckedProfile } from './flat/wire';
import { issuesMapper, issuesSchema, pushMapper, pushSchema } from './github/wire';
import { mapperOf } from './many';
import { listOf, type Mapper } from './mapper';
import { orderSchema, uncheckedOrder, uncheckedUndated, undatedSchema } from './order/wire';
import type { WorkloadName } from './workload';

export interface Wire {
  schema: z.ZodType;
  mapper: Mapper;
}

export function wireOf(member: CrowdMember): Wire {
  const [string, number, boolean] = [z.string(), z.number(), z.boolean()];
  const schemas = {
    string,
    number,
    boolean,
    date: string,
    nullable: string.nullable(),
    strings: z.array(string),
  };
  const fields = member.fields.map(([name, kind]) => [name, schemas[kind]]);
  return { schema: z.object(Object.fromEntries(fields)), mapper: mapperOf(member) };
}

export const wires: Record<WorkloadName, Wire> = {
  flat: { schema: profileSchema, mapper: uncheckedProfile },
  order: { schema: orderSchema, mapper: uncheckedOrder },
  undated: { schema: undatedSchema, mapper: uncheckedUndated },
  list: { schema: z.array(orderSchema), mapper: listOf(uncheckedOrder) },
  push: { schema: pushSchema, mapper: pushMapper },
  issues: { schema: issuesSchema, mapper: issuesMapper },
  citm: { schema: catalogSchema, mapper: uncheckedCatalog },
};
