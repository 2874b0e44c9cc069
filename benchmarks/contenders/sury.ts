import { z } from 'zod';
import { requirePeer } from '../support/peers';
import { type Wire, wireOf, wires } from '../workloads/wires';
import { type Calls, type Contender, withNativeText } from './contender';

type Shape = z.core.JSONSchema.JSONSchema;

/** The little of sury that is used here. It is installed on demand, so its own types may be absent. */
type Sury = Record<'string' | 'number' | 'boolean' | 'jsonString', object> &
  Record<'array' | 'record' | 'optional' | 'union' | 'schema', (inner: unknown) => object> & {
    parseOrThrow(schema: object): (data: unknown) => unknown;
    encodeOrThrow(schema: object, target: object): (data: unknown) => string;
  };

/** The schema that a user would write for a shape. */
function schemaOf(S: Sury, shape: Shape): object {
  const inner = (part: unknown): object => schemaOf(S, part as Shape);
  if (shape.enum) return S.union(shape.enum);
  if (shape.anyOf) return S.union(shape.anyOf.map(inner));
  if (Array.isArray(shape.type)) return S.union(shape.type.map((type) => inner({ type })));
  if (shape.type === 'null') return S.schema(null);
  if (shape.type === 'array') return S.array(inner(shape.items));
  if (shape.type !== 'object') return S[shape.type as 'string' | 'number' | 'boolean'];
  if (!shape.properties) return S.record(inner(shape.additionalProperties));
  const fields = Object.entries(shape.properties).map(([key, part]) => [
    key,
    shape.required?.includes(key) ? inner(part) : S.optional(inner(part)),
  ]);
  return S.schema(Object.fromEntries(fields));
}

export function sury(): Contender {
  const S: Sury = requirePeer('sury');
  function callsOf({ schema: wire, mapper: { read, write } }: Wire): Calls {
    const shape = z.toJSONSchema(wire);
    const schema = schemaOf(S, shape);
    const parse = S.parseOrThrow(schema);
    // It strips undeclared keys, so where they must be kept, it only checks.
    if (shape.additionalProperties) {
      const checked = (data: unknown): unknown => parse(data) && data;
      return withNativeText({ read: (data) => read(checked(data)), write: (value) => checked(write(value)) });
    }
    const print = S.encodeOrThrow(schema, S.jsonString);
    const calls = withNativeText({
      read: (data) => read(parse(data)),
      write: (value) => parse(write(value)),
    });
    return { ...calls, stringify: (value) => print(write(value)) };
  }
  return {
    callsFor: (workload) => callsOf(wires[workload]),
    callsOfMember: (member) => callsOf(wireOf(member)),
  };
}
