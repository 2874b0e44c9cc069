import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Embedded,
  Field,
  JsonName,
  Nullable,
  Omit,
  Optional,
  Rest,
  Serializer,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { mistake, readFaults, writeFaults } from '../support/issues';
import { assertAgreement } from '../support/schemas';
import { holder, make, rewritten } from '../support/values';

class Circle {
  @Field(Number) radius!: number;
  @Omit() secret = 's';
}
class Square {
  @Field(Number) side!: number;
}
class Other {
  @Rest() all: Record<string, unknown> = {};
}
const shape = t.union('kind', { circle: Circle, square: Square });

class Figure {
  @Field(t.int) id!: number;
  @Embedded(shape) shape!: Circle | Square;
}
const circle = { id: 1, kind: 'circle', radius: 2 };
const square = { id: 1, kind: 'square', side: 3 };

test("the tag and the member's keys lie in the parent", () => {
  const figure = serializer.fromJSON(Figure, { ...circle, secret: 'x' });
  assert.deepEqual(figure.shape, make(Circle, { radius: 2 }));
  assert.equal(serializer.stringify(figure), JSON.stringify(circle));
  assert.deepEqual(serializer.fromQuery(Figure, 'id=1&kind=square&side=3').shape, make(Square, { side: 3 }));
  const bad = [{ id: 1 }, { id: 1, kind: 'star' }, { ...circle, radius: '2' }];
  assert.deepEqual(
    readFaults(() => serializer.fromJSON([Figure], bad)),
    ['required at 0.kind', 'enum at 1.kind', 'type at 2.radius'],
  );
  assertAgreement(Figure, [circle, square, { ...circle, side: 1 }], bad);
  assert.match(serializer.explain(Figure), /shape +Circle \| Square +embedded, tag "kind"[\s\S]*radius/);
});

test('a key of another member is as unknown as any other', () => {
  const options = { unknownKeys: 'reject' } as const;
  assertAgreement(
    Figure,
    [circle, square],
    [
      { ...circle, other: 1 },
      { ...circle, secret: 'x' },
    ],
    options,
  );
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Figure, { ...circle, side: 1 }, options)),
    ['unknown_key at side'],
  );
});

test("the parent's @Rest gets neither the member's keys nor its hidden ones", () => {
  class Open extends Figure {
    @Rest() rest: Record<string, unknown> = {};
  }
  const open = serializer.fromJSON(Open, { ...circle, secret: 'x', colour: 'red' });
  assert.deepEqual(open.rest, { colour: 'red' });
  assert.deepEqual(serializer.toJSON(open), { ...circle, colour: 'red' });
});

test("a fallback's @Rest gets neither the parent's keys nor its hidden ones", () => {
  class Drawing {
    @Field(t.int) id!: number;
    @Omit() owner = 'me';
    @Embedded(t.union('kind', { circle: Circle }, { fallback: Other })) shape!: Circle | Other;
  }
  const drawing = serializer.fromJSON(Drawing, { id: 1, owner: 'you', kind: 'star', points: 5 });
  assert.deepEqual(drawing.shape, make(Other, { all: { kind: 'star', points: 5 } }));
  Object.assign((drawing.shape as Other).all, { id: 2, owner: 'you' });
  assert.deepEqual(serializer.toJSON(drawing), { id: 1, kind: 'star', points: 5 });
  const anyCase = new Serializer({ keyCase: 'ignore' });
  assert.deepEqual(anyCase.toJSON(anyCase.fromJSON(Drawing, { ID: 1, KIND: 'circle', Radius: 2 })), circle);
});

test("the output schema does not name a member's write-only key", () => {
  const Login = holder(Field(String), JsonName('password'), WriteOnly());
  const Holder = holder(Embedded(t.union('kind', { login: Login })), Optional());
  assert.doesNotMatch(JSON.stringify(serializer.schema(Holder)), /password/);
  assertAgreement(Holder, [{}, { kind: 'login', password: 'a' }], [{ password: 'a' }]);
});

test('it may be optional or nullable', () => {
  const Maybe = holder(Embedded(shape), Optional());
  const OrNull = holder(Embedded(shape), Nullable());
  assert.deepEqual([serializer.fromJSON(Maybe, {}).x, serializer.fromJSON(OrNull, {}).x], [undefined, null]);
  for (const type of [Maybe, OrNull]) {
    assert.deepEqual(rewritten(type, {}), {});
    assertAgreement(
      type,
      [{}, { kind: null }, { kind: 'square', side: 1 }],
      [{ side: 1 }, { kind: 'square' }],
    );
  }
  const target = serializer.fromJSON(OrNull, square);
  assert.equal(serializer.patch(target, { kind: null }).x, null);
});

test('its keys count for an optional object that embeds it', () => {
  const Outer = holder(Embedded(holder(Embedded(shape))), Optional());
  const data = { kind: 'square', side: 1 };
  assert.deepEqual([rewritten(Outer, data), rewritten(Outer, {})], [data, {}]);
  assert.deepEqual(serializer.toJSON(serializer.patch(serializer.fromJSON(Outer, data), { side: 2 })), {
    ...data,
    side: 2,
  });
  assertAgreement(Outer, [data, {}], [{ side: 1 }]);
});

test('patch merges into the member, or replaces it when the tag changes', () => {
  const figure = serializer.fromJSON(Figure, circle);
  const held = figure.shape;
  serializer.patch(figure, { id: 2 });
  serializer.patch(figure, { radius: 5 });
  assert.deepEqual([figure.shape === held, held], [true, make(Circle, { radius: 5 })]);
  assert.deepEqual(
    readFaults(() => serializer.patch(figure, { id: 3, kind: 'square' })),
    ['required at side'],
  );
  assert.deepEqual(serializer.toJSON(serializer.patch(figure, square)), square);
  assert.equal(serializer.fromJSON(Figure, { id: 1 }, { partial: true }).shape, undefined);
});

const payload = t.union('type', { 'shape.circle': Circle, 'shape.square': Square }, { content: 'data' });
class CloudEvent {
  @Field(t.literal('1.0')) specversion = '1.0' as const;
  @Field(String) type!: string;
  @Embedded(payload) data!: Circle | Square;
  @Rest() extensions: Record<string, unknown> = {};
}
const event = { specversion: '1.0', type: 'shape.circle', data: { radius: 2 }, traceparent: '00' };

test('with content, a sibling key chooses the payload', () => {
  const read = serializer.fromJSON(CloudEvent, event);
  assert.deepEqual(
    [read.type, read.data, read.extensions],
    ['shape.circle', make(Circle, { radius: 2 }), { traceparent: '00' }],
  );
  assert.equal(serializer.stringify(read), JSON.stringify(event));
  const bad = [{ ...event, type: 'x' }, { ...event, data: { side: 1 } }, { type: 'shape.circle' }];
  assert.deepEqual(
    readFaults(() => serializer.fromJSON([CloudEvent], bad)),
    ['enum at 0.type', 'required at 1.data.radius', 'required at 2.data'],
  );
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(CloudEvent, { data: {} })),
    ['required at type'],
  );
  assertAgreement(CloudEvent, [event], bad);
  assert.match(serializer.explain(CloudEvent), /embedded, tag "type", payload "data"/);
});

test("the parent's field for the tag is filled in when unset, and must agree with the payload", () => {
  const data = make(Square, { side: 1 });
  assert.deepEqual(serializer.toJSON(make(CloudEvent, { data })), {
    specversion: '1.0',
    type: 'shape.square',
    data: { side: 1 },
  });
  assert.deepEqual(
    writeFaults(() => serializer.toJSON(make(CloudEvent, { type: 'shape.circle', data }))),
    ['enum at type'],
  );
  const read = serializer.fromJSON(CloudEvent, event);
  assert.deepEqual(
    readFaults(() => serializer.patch(read, { type: 'shape.square' })),
    ['required at data'],
  );
  serializer.patch(read, { type: 'shape.square', data: { side: 1 } });
  assert.deepEqual([read.type, read.data], ['shape.square', data]);
});

test('one tag may choose two payloads', () => {
  class Change {
    @Embedded(t.union('kind', { circle: Circle, square: Square }, { content: 'from' })) from!: object;
    @Embedded(t.union('kind', { circle: Circle, square: Square }, { content: 'to' })) to!: object;
  }
  const data = { kind: 'square', from: { side: 1 }, to: { side: 2 } };
  assert.deepEqual(rewritten(Change, data, { unknownKeys: 'reject' }), data);
  const mixed = make(Change, { from: make(Square, { side: 1 }), to: make(Circle, { radius: 1 }) });
  assert.deepEqual(
    writeFaults(() => serializer.toJSON(mixed)),
    ['enum at kind'],
  );
});

test('it is stored in columns, and a payload as JSON', () => {
  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  const db = { profile: 'db' };
  const figure = api.fromJSON(Figure, circle);
  assert.deepEqual(api.toRecord(figure, db), { ...circle, secret: 's' });
  assert.deepEqual(api.fromRecord(Figure, { ...circle, secret: 's', side: null }, db), figure);

  const read = api.fromJSON(CloudEvent, { type: 'shape.square', data: { side: 1 } });
  const row = api.toRecord(read, db);
  assert.deepEqual(row, { specversion: '1.0', type: 'shape.square', data: '{"side":1}' });
  assert.deepEqual(api.fromRecord(CloudEvent, row, db), read);
});

test('it may be embedded in one profile and nested in the others', () => {
  const Holder = holder(Field(shape), Embedded({ profile: 'flat' }));
  const target = make(Holder, { x: make(Square, { side: 3 }) });
  assert.deepEqual(serializer.toJSON(target), { x: { kind: 'square', side: 3 } });
  assert.deepEqual(serializer.toJSON(target, { profile: 'flat' }), { kind: 'square', side: 3 });
});

test('a clash is a DefinitionError with its remedy', () => {
  class Clash extends Figure {
    @Field(Number) @JsonName('side') edge = 0;
  }
  assert.match(
    mistake(() => serializer.for(Clash)),
    /the union's key "side" is a key of Clash.edge; rename one/,
  );
  assert.match(
    mistake(() => serializer.for(holder(Embedded(shape, { prefix: 'a_' })))),
    /takes no prefix/,
  );
});
