// typia's compiler plugin replaces each call here with code made from the type.
import typia from 'typia';
import type { Generated } from '../contenders/typia';
import type { CatalogWire } from '../workloads/citm/wire';
import type { ProfileWire } from '../workloads/flat/wire';
import type { IssuesWire, PushWire } from '../workloads/github/wire';
import type { OrderWire, UndatedWire } from '../workloads/order/wire';
import type { WorkloadName } from '../workloads/workload';

export const generated: Record<WorkloadName, Generated> = {
  flat: {
    assert: typia.createAssert<ProfileWire>(),
    assertStringify: typia.json.createAssertStringify<ProfileWire>(),
  },
  order: {
    assert: typia.createAssert<OrderWire>(),
    assertStringify: typia.json.createAssertStringify<OrderWire>(),
  },
  undated: {
    assert: typia.createAssert<UndatedWire>(),
    assertStringify: typia.json.createAssertStringify<UndatedWire>(),
  },
  list: {
    assert: typia.createAssert<OrderWire[]>(),
    assertStringify: typia.json.createAssertStringify<OrderWire[]>(),
  },
  push: {
    assert: typia.createAssert<PushWire>(),
    assertStringify: typia.json.createAssertStringify<PushWire>(),
  },
  issues: {
    assert: typia.createAssert<IssuesWire>(),
    assertStringify: typia.json.createAssertStringify<IssuesWire>(),
  },
  citm: {
    assert: typia.createAssert<CatalogWire>(),
    assertStringify: typia.json.createAssertStringify<CatalogWire>(),
  },
};
