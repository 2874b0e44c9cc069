import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import {
  EncodeError,
  Enum,
  Field,
  Nullable,
  Omit,
  Optional,
  Serializable,
  Serializer,
  Subtype,
  t,
} from 'tagwire';

const generated = new Serializer();
const loop = new Serializer({ compile: false });
/** Enough for a class to get its generated code. */
const ROUNDS = 40;

@Serializable({ tag: 'kind' })
abstract class Parcel {
  @Field(Number) weight = 1;
}

@Subtype('box')
class Box extends Parcel {
  @Field(String) label = 'a';
  @Enum({ Small: 0, Large: 1 }) size = 0;
  @Field([String]) marks = ['up'];
  @Nullable(String) note: string | null = null;
  @Optional() @Field(t.int) floor?: number;
  @Omit() code = 'secret';
}

@Subtype('letter')
class Letter extends Parcel {
  @Field(Date) sent = new Date(0);
}

async function outcomeOf(call: () => unknown): Promise<string> {
  try {
    return inspect(await call(), { depth: 9 });
  } catch (error) {
    return `${error}`;
  }
}

const callsOf = (api: Serializer, value: Parcel): (() => unknown)[] => [
  () => api.toJSON(value),
  () => api.toJSON(value, { type: Parcel }),
  () => api.toJSON(value, { pick: ['label', 'kind'] }),
  () => api.toJSON(value, { partial: true }),
  () => api.toJSON([{ value }], { cycles: 'omit' }),
  () => api.toJSONAsync(value),
  () => api.stringify(value),
  () => api.stringify(value, { indent: 1 }),
  () => api.stringifyAsync(value),
  () => api.for(Parcel).stringify(value),
];

test('a flat instance is written alike with and without generated code, whatever it holds', async () => {
  for (let round = 0; round < ROUNDS; round++) for (const call of callsOf(generated, new Box())) await call();
  const odd = [undefined, null, 'x', 1, 1.5, 2 ** 60, Number.NaN, true, ['x'], [1], {}, Promise.resolve('x')];
  const values: Parcel[] = [new Letter(), { ...new Box(), kind: 'box' } as Parcel];
  for (const property of ['weight', 'label', 'size', 'marks', 'note', 'floor', 'undeclared'])
    for (const held of odd) values.push(Object.assign(new Box(), { [property]: held }));
  for (const value of values) {
    const outcomes = (api: Serializer) => Promise.all(callsOf(api, value).map(outcomeOf));
    assert.deepEqual(await outcomes(generated), await outcomes(loop));
  }
});

test('the data of a flat instance shares no list with it', () => {
  for (let round = 0; round < ROUNDS; round++) {
    const box = new Box();
    const data = generated.toJSON(box);
    assert.deepEqual(data, { kind: 'box', weight: 1, label: 'a', size: 'Small', marks: ['up'], note: null });
    assert.notEqual(data.marks, box.marks);
  }
});

test("a getter of an object's own runs once, also beside a value that needs the rules", async () => {
  let runs = 0;
  const label = { enumerable: true, get: () => `run ${++runs}` };
  for (let round = 0; round < ROUNDS; round++) {
    const box = Object.defineProperty(new Box(), 'label', label);
    const waiting = Object.defineProperty(
      Object.assign(new Box(), { note: Promise.resolve('x') }),
      'label',
      label,
    );
    const plain = Object.defineProperty({}, 'label', label);
    const calls = [box, plain, [{ plain, box: new Box() }]].map((value) => () => generated.stringify(value));
    for (const call of [...calls, () => generated.stringifyAsync(waiting)]) {
      runs = 0;
      assert.match(await call(), /"label":"run 1"/);
      assert.equal(runs, 1);
    }
  }
});

test('plain data is written as JSON.stringify writes it, but for the instances in it', () => {
  const data = JSON.parse('{"a":{"2":null,"b":[1,{"__proto__":{"c":true}}]},"constructor":1}');
  const value = {
    data,
    none: undefined,
    method() {},
    named: { constructor: () => 1 },
    date: new Date(0),
    own: { toJSON: () => 'own' },
    holes: [undefined],
  };
  assert.equal(generated.stringify(value), JSON.stringify(value));
  assert.doesNotMatch(generated.stringify({ deep: [{ box: new Box() }] }), /secret/);
});

test('a fault in plain data has its path', () => {
  const ring: Record<string, unknown> = {};
  ring.next = { list: [ring] };
  const throwing = Object.defineProperty({}, 'b', { enumerable: true, get: () => assert.fail('no') });
  const faultsOf = (value: unknown): unknown => {
    try {
      return generated.stringify(value);
    } catch (error) {
      assert.ok(error instanceof EncodeError);
      return error.issues.map(({ code, path }) => `${code} ${path.join('.')}`);
    }
  };
  assert.deepEqual(faultsOf(ring), ['cycle next.list.0']);
  assert.deepEqual(faultsOf({ a: throwing, c: [{ d: /x/ }] }), ['custom a.b', 'type c.0.d']);
});
