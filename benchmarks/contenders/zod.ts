import { z } from 'zod';
import { readDate } from '../workloads/checks';
import type { CrowdKind, CrowdMember } from '../workloads/crowd';
import { type Wire, wireOf, wires } from '../workloads/wires';
import { type Calls, type Contender, withNativeText } from './contender';

const isoDate = z.codec(z.string(), z.date(), {
  decode: (text) => readDate(text, 'date'),
  encode: (date) => date.toISOString(),
});

const fieldSchemas: Record<CrowdKind, () => z.ZodType> = {
  string: () => z.string(),
  number: () => z.number(),
  boolean: () => z.boolean(),
  date: () => isoDate,
  nullable: () => z.string().nullable(),
  strings: () => z.array(z.string()),
};

function schemaOf({ fields }: CrowdMember): z.ZodType {
  return z.object(Object.fromEntries(fields.map(([name, kind]) => [name, fieldSchemas[kind]()])));
}

/** One codec around the whole value, so that each field is checked once in each direction. */
export const zod: Contender = {
  callsFor(workload) {
    const { schema, mapper } = wires[workload];
    const codec = z.codec(schema, z.unknown(), { decode: mapper.read, encode: mapper.write });
    return withNativeText({ read: (data) => codec.decode(data), write: (value) => codec.encode(value) });
  },
  declare(member) {
    const schema = schemaOf(member);
    return (data) => schema.encode(schema.decode(data));
  },
};

/** `z.compile` leaves a codec's way back uncompiled, so the mapper stands outside. */
function compiledCalls({ schema: wire, mapper: { read, write } }: Wire): Calls {
  const schema = z.compile(wire, { strict: true });
  return withNativeText({
    read: (data) => read(schema.parse(data)),
    write: (value) => schema.parse(write(value)),
  });
}

/** zod at its fastest. */
export const zodCompiled: Contender = {
  callsFor: (workload) => compiledCalls(wires[workload]),
  callsOfMember: (member) => compiledCalls(wireOf(member)),
  declare(member) {
    const schema = z.compile(schemaOf(member));
    return (data) => schema.encode(schema.decode(data));
  },
};
