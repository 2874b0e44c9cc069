// The shortcuts for `t.oneOf`, envelopes, tuples and sets give what their kinds do.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Check, Field, Optional, Rest, Serializer, serializer, t } from 'tagwire';
import { holder, writeX } from '../support/values';

class Circle {
  @Field(Number) radius!: number;
}
class Ring {
  @Field(Number) radius!: number;
  @Field(Number) hole!: number;
  @Field(String) @Optional() name?: string;
}
class Box {
  @Field(t.literal('box')) kind!: 'box';
  @Field(Number) @Optional() @Check({ minimum: 1 }) width?: number;
}
class Other {
  @Field(String) name!: string;
  @Rest() rest = {};
}

const TYPES = [
  t.oneOf(t.int, String),
  t.oneOf(t.literal('a'), t.int, Number, Boolean, [String]),
  t.oneOf(Date, String, Circle),
  t.oneOf(Circle, Ring, Box, [Circle]),
  t.oneOf(Other, Ring, Box, Number),
  t.oneOf(t.json, Circle),
  t.union('kind', { a: Circle, box: Other }, { content: 'data' }),
  t.union('kind', { a: Circle, box: Box }, { content: 'data' }),
  t.tuple(Number, String),
  t.set(String),
];

const scalar = fc.constantFrom(0, 1, 1.5, 'a', 'box', '2024-03-01T00:00:00Z', true, null);
const object = fc.dictionary(fc.constantFrom('radius', 'hole', 'name', 'kind', 'width'), scalar, {
  noNullPrototype: true,
});
const payload = fc.oneof(object, scalar, fc.constantFrom({ radius: 1 }, { name: 'a', kind: 'box' }));
const envelope = fc.record(
  { kind: fc.constantFrom('a', 'box', 1), data: payload },
  { noNullPrototype: true },
);
const data = fc.oneof(scalar, object, object, envelope, fc.array(fc.oneof(scalar, object), { maxLength: 2 }));

/** The result, or the issues without the first `skip` steps of their paths. */
function outcome(call: () => unknown, skip: number) {
  try {
    return { value: call() };
  } catch (error: any) {
    return { issues: error.issues.map(({ path, ...issue }) => ({ ...issue, path: path.slice(skip) })) };
  }
}

test('a field, which has shortcuts, is read and written as the same type at the root, which has none', () => {
  for (const type of TYPES) {
    const Holder = holder(Field(type));
    fc.assert(
      fc.property(data, (x) => {
        const read = outcome(() => serializer.fromJSON(type, x), 0);
        assert.deepEqual(
          outcome(() => serializer.fromJSON(Holder, { x }).x, 1),
          read,
        );
        for (const value of [x, read.value ?? x]) {
          assert.deepEqual(
            outcome(() => writeX(Holder, value), 1),
            outcome(() => serializer.toJSON(value, { type }), 0),
          );
        }
      }),
      { seed: 24, numRuns: 500 },
    );
  }
});

test('an envelope counts as a level, with and without generated code', () => {
  const type = t.union('kind', { a: Circle }, { content: 'data' });
  const x = { kind: 'a', data: { radius: 1 } };
  // Its depth has no bound, so the envelope must check its own.
  class Open {
    @Field(type) x!: Circle;
    @Field(t.json) @Optional() more?: unknown;
  }
  for (const maxDepth of [1, 2, 3, 4]) {
    const [generated, loop] = [true, false].map(
      (compile) => new Serializer({ compile, limits: { maxDepth } }),
    );
    for (const [Holder, given] of [
      [Open, x],
      [holder(Field(type)), x],
      [holder(Field([type])), [x]],
    ] as const) {
      const read = (api = generated) => outcome(() => api?.fromJSON(Holder, { x: given }), 0);
      for (let round = 0; round < 20; round++) assert.deepEqual(read(), read(loop));
    }
  }
});
