// A Standard Schema's `validate`, against zod's, on good and on bad input. zod gives no instances and renames no keys.
import { Serializer, type Type } from 'tagwire';
import type { z } from 'zod';
import { type Duel, runDuels } from '../support/duel';
import { flatData } from '../workloads/flat/data';
import { Profile } from '../workloads/flat/model';
import { profileSchema } from '../workloads/flat/wire';
import { undatedData } from '../workloads/order/data';
import { UndatedOrder } from '../workloads/order/model';
import { undatedSchema } from '../workloads/order/wire';
import { series } from '../workloads/workload';

const serializer = new Serializer({ naming: 'snake' });

/** With `wrong`, those keys are replaced in each input. Both sides must then find as many issues. */
function duel(type: Type, schema: z.ZodType, dataAt: (index: number) => object, wrong?: object): Duel {
  const inputs = series(32, (index) => ({ ...dataAt(index), ...wrong }));
  const side = ({ validate }: { validate(data: unknown): unknown }) => ({
    inputs,
    run: (data: unknown) => (validate(data) as { issues?: unknown[] }).issues?.length ?? 0,
  });
  return {
    against: "zod's validate",
    limit: 1.5,
    sides: () => ({
      ours: side(serializer.standard(type, 'json')['~standard']),
      theirs: side(schema['~standard']),
    }),
  };
}

runDuels(__filename, {
  'validate, flat': duel(Profile, profileSchema, flatData),
  'validate, order': duel(UndatedOrder, undatedSchema, undatedData),
  'validate, flat with a fault': duel(Profile, profileSchema, flatData, { age: 'old' }),
  'validate, order with three faults': duel(UndatedOrder, undatedSchema, undatedData, {
    id: undefined,
    status: 'lost',
    tags: ['a', 1],
  }),
});
