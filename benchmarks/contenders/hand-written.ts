import { readCatalog, writeCatalog } from '../workloads/citm/hand-written';
import { readProfile, writeProfile } from '../workloads/flat/hand-written';
import { readIssues, readPush } from '../workloads/github/read';
import { writeIssues, writePush } from '../workloads/github/write';
import { mapperOf } from '../workloads/many';
import { listOf, type Mapper } from '../workloads/mapper';
import { readOrder, readUndated, writeOrder, writeUndated } from '../workloads/order/hand-written';
import type { WorkloadName } from '../workloads/workload';
import { type Contender, withNativeText } from './contender';

const mappers: Record<WorkloadName, Mapper> = {
  flat: { read: readProfile, write: writeProfile },
  order: { read: readOrder, write: writeOrder },
  undated: { read: readUndated, write: writeUndated },
  list: listOf({ read: readOrder, write: writeOrder }),
  push: { read: readPush, write: writePush },
  issues: { read: readIssues, write: writeIssues },
  citm: { read: readCatalog, write: writeCatalog },
};

export const handWritten: Contender = {
  callsFor: (workload) => withNativeText(mappers[workload]),
  callsOfMember: (member) => withNativeText(mapperOf(member, true)),
};
