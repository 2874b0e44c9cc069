import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Field, JsonName, Omit, Optional, Required, Rest, serializer, t } from 'tagwire';
import { decodeError, encodeError, mistake, readFaults, writeFaults } from '../support/issues';
import { holder, make, rewritten } from '../support/values';

class Cat {
  @Field(Number) lives!: number;
}
class Dog {
  @Field(String) breed!: string;
  @Omit() chip = 'c';
}
const cat = make(Cat, { lives: 9 });
const dog = make(Dog, { breed: 'pug' });
const pet = t.union('type', { cat: Cat, dog: Dog });

test('the tag chooses the class, and is written first', () => {
  assert.deepEqual(
    serializer.parse([pet], '[{"lives":9,"type":"cat"},{"type":"dog","breed":"pug"}]', {
      unknownKeys: 'reject',
    }),
    [cat, dog],
  );
  assert.equal(
    serializer.stringify([cat, dog], { type: [pet] }),
    '[{"type":"cat","lives":9},{"type":"dog","breed":"pug"}]',
  );
});

test('a missing or unknown tag is a fault at the tag', () => {
  for (const [data, fault] of [
    [{ lives: 9 }, 'required at type'],
    [{ type: 'fish' }, 'enum at type'],
    [{ type: 'constructor' }, 'enum at type'],
    [{ type: ['cat'], lives: 9 }, 'type at type'],
    [{ type: 'dog' }, 'required at breed'],
    [[], 'type'],
    [null, 'type'],
  ])
    assert.deepEqual(
      readFaults(() => serializer.fromJSON(pet, data)),
      [fault],
    );
  assert.match(decodeError(() => serializer.fromJSON(pet, { type: 'fish' })).message, /"cat".*"dog".*"fish"/);
});

test('a value is written as its nearest listed class, and refused if there is none', () => {
  class Lion extends Cat {
    @Field(Boolean) mane = true;
  }
  class Cub extends Lion {
    toy = 1;
  }
  const type = t.union('type', { cat: Cat, lion: Lion });
  assert.deepEqual(serializer.toJSON(make(Cub, { lives: 1 }), { type }), {
    type: 'lion',
    lives: 1,
    mane: true,
  });
  for (const value of [dog, { lives: 9 }, 'cat']) encodeError(() => serializer.toJSON(value, { type }));
});

test('content holds the payload', () => {
  const type = t.union('kind', { cat: Cat, dog: Dog }, { content: 'data' });
  assert.deepEqual(serializer.fromJSON(type, { kind: 'cat', data: { lives: 9 } }), cat);
  assert.equal(serializer.stringify(cat, { type }), '{"kind":"cat","data":{"lives":9}}');
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(type, { kind: 'cat', data: {} })),
    ['required at data.lives'],
  );
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(type, { kind: 'cat' })),
    ['required at data'],
  );
});

test('a key beside the tag and the content is unknown', () => {
  const type = t.union('kind', { cat: Cat }, { content: 'data' });
  assert.deepEqual(
    readFaults(() =>
      serializer.fromJSON(type, { kind: 'cat', data: { lives: 9 }, more: 1 }, { unknownKeys: 'reject' }),
    ),
    ['unknown_key at more'],
  );
});

test('a class that declares the tag keeps the one it was read with, and writes it once', () => {
  class Change {
    @Field(Number) id = 0;
    @JsonName('type') @Field(String) action!: string;
  }
  const type = t.union('type', { opened: Change, closed: Change });
  const change = serializer.parse(type, '{"id":1,"type":"closed"}');
  assert.equal(change.action, 'closed');
  assert.equal(serializer.stringify(change, { type }), '{"type":"closed","id":1}');
  assert.deepEqual(serializer.toJSON({ id: 1, action: 'closed' }, { type }), { type: 'closed', id: 1 });
});

test('a fallback takes unknown tags, and keeps them in a field or in @Rest', () => {
  class Kept {
    @Field(String) type!: string;
  }
  class Open {
    @Rest() rest = {};
  }
  const withFallback = (fallback) => t.union('type', { cat: Cat }, { fallback });
  assert.deepEqual(rewritten(withFallback(Kept), { type: 'fish', fins: 2 }), { type: 'fish' });
  const type = withFallback(Open);
  assert.equal(
    serializer.stringify(serializer.parse(type, '{"fins":2,"type":"fish"}'), { type }),
    '{"type":"fish","fins":2}',
  );
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(type, { type: 'cat' })),
    ['required at lives'],
  );
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(type, {})),
    ['required at type'],
  );
});

test("a member's @Rest cannot change the tag", () => {
  class Open {
    @Rest() rest = { type: 'cat' };
  }
  assert.deepEqual(serializer.toJSON(new Open(), { type: t.union('type', { cat: Cat, open: Open }) }), {
    type: 'open',
  });
});

test('a member may have no field of its own', () => {
  class Ping {}
  const type = t.union('type', { ping: Ping, cat: Cat });
  assert.deepEqual(rewritten(type, { type: 'ping' }), { type: 'ping' });
});

test('a union can hold itself', () => {
  class Sum {
    @Field([() => expression]) terms: unknown[] = [];
  }
  const expression = t.union('op', { sum: () => Sum, cat: Cat });
  const wire = { op: 'sum', terms: [{ op: 'sum', terms: [{ op: 'cat', lives: 1 }] }] };
  assert.deepEqual(rewritten(expression, wire), wire);
});

test('t.oneOf takes the first type that fits, in both directions', () => {
  const type = t.oneOf(t.date('date'), String, Number, Boolean, [Cat], Cat, Dog);
  for (const [wire, value] of [
    ['2020-01-02', new Date('2020-01-02')],
    ['soon', 'soon'],
    [0, 0],
    [false, false],
    [[{ lives: 9 }], [cat]],
    [{ lives: 9 }, cat],
    [{ breed: 'pug' }, dog],
  ]) {
    assert.deepEqual(serializer.fromJSON(type, wire), value);
    assert.deepEqual(serializer.toJSON(value, { type }), wire);
  }
  assert.equal(serializer.fromJSON(t.oneOf(Number, t.nullable(String)), null), null);
  assert.deepEqual(serializer.toJSON({ breed: 'pug', chip: 'c' }, { type }), { breed: 'pug' });
});

test('t.oneOf reports the faults of the class or array that was meant, or else all that it takes', () => {
  const type = t.oneOf(String, [Number], Cat, Dog);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(type, { breed: 1 })),
    ['type at breed'],
  );
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(type, [1, 'a'])),
    ['type at 1'],
  );
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(type, {})),
    ['type'],
  );
  assert.match(
    decodeError(() => serializer.fromJSON(type, true)).message,
    /expected string \| number\[\] \| Cat \| Dog, got true/,
  );
  assert.deepEqual(
    writeFaults(() => serializer.toJSON(true, { type })),
    ['type'],
  );
});

test('t.oneOf refuses choices that would need backtracking', () => {
  class Stray {
    @Optional() @Field(String) name?: string;
  }
  class Kitten extends Cat {
    @Optional() @Field(Number) weeks?: number;
  }
  class Blank {}
  for (const type of [
    t.oneOf([String], [Number]),
    t.oneOf([String], t.set(Number)),
    t.oneOf(t.oneOf(Number, [String]), t.tuple(Number)),
    t.oneOf(Blank, Stray),
    t.oneOf(Cat, Kitten),
  ])
    assert.match(
      mistake(() => serializer.for(type)),
      /t\.oneOf/,
    );
});

test("in t.oneOf a literal decides, whatever other classes' keys stand beside it", () => {
  class Tom extends Cat {
    @Field(t.literal('tom')) kind = 'tom' as const;
  }
  class Rex extends Dog {
    @Field(t.literal('rex')) kind = 'rex' as const;
  }
  const data = { kind: 'rex', breed: 'pug', lives: 9 };
  for (const type of [t.oneOf(Tom, Rex), t.oneOf(Rex, Tom), t.oneOf(Cat, Rex)]) {
    const rex = make(Rex, { breed: 'pug' });
    assert.deepEqual(
      [serializer.fromJSON(type, data), serializer.fromQuery(type, 'kind=rex&breed=pug&lives=9')],
      [rex, rex],
    );
    assert.deepEqual(serializer.toJSON(data, { type }), { breed: 'pug', kind: 'rex' });
  }
  assert.ok(serializer.fromJSON(t.oneOf(Tom, Rex), { breed: 'pug' }) instanceof Rex);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(t.oneOf(Tom, Rex), { kind: 'fish', lives: 9 })),
    ['enum at kind'],
  );
});

test('t.oneOf takes the more specific of two classes, in any order', () => {
  class Kitten extends Cat {
    @Field(Number) weeks!: number;
    @Field(String) mother!: string;
  }
  const data = { lives: 9, weeks: 2, mother: 'Tib' };
  const kitten = make(Kitten, data);
  for (const type of [t.oneOf(Cat, Kitten), t.oneOf(Kitten, Cat)]) {
    assert.deepEqual(serializer.fromJSON([type], [{ lives: 9 }, data]), [cat, kitten]);
    assert.deepEqual(serializer.toJSON([cat, kitten, data], { type: [type] }), [{ lives: 9 }, data, data]);
    assert.deepEqual(
      readFaults(() => serializer.fromJSON(type, { lives: 9, weeks: 2 })),
      ['required at mother'],
    );
    const patched = (x, change) => serializer.patch(make(holder(Field(type)), { x }), { x: change }).x;
    assert.deepEqual(patched(make(Kitten, data), { lives: 8 }), make(Kitten, { ...data, lives: 8 }));
    assert.deepEqual(patched(make(Cat, { lives: 1 }), data), kitten);
  }
});

test('t.oneOf refuses the keys of two classes, unless they hold nothing or @Rest keeps them', () => {
  const type = t.oneOf(Cat, Dog);
  const both = { lives: 9, breed: 'pug' };
  for (const error of [
    decodeError(() => serializer.fromJSON(type, both)),
    decodeError(() => serializer.patch(make(holder(Field(type)), { x: new Cat() }), { x: both })),
    encodeError(() => serializer.toJSON(both, { type })),
  ])
    assert.match(error.message, /expected the keys of one class, got those of Cat and Dog/);
  assert.deepEqual(serializer.fromJSON(type, { lives: null, breed: 'pug' }), dog);
  assert.deepEqual(serializer.fromQuery(type, 'lives=9&breed='), cat);

  class Open extends Cat {
    @Rest() rest = {};
  }
  assert.deepEqual(rewritten(t.oneOf(Dog, Open), both), both);
});

test('t.oneOf tells its classes apart in a partial read too', () => {
  const read = (data) => serializer.fromJSON(t.oneOf(Cat, Dog), data, { partial: true });
  assert.ok(read({ breed: 'pug' }) instanceof Dog);
  decodeError(() => read({ breed: 'pug', lives: 9 }));
});

test('scenario: a mixed array', () => {
  const roundTrip = (type, text) => serializer.stringify(serializer.parse(type, text), { type });
  class One {
    @Field(Number) field1!: number;
  }
  class Two {
    @Field(Number) field2!: number;
    @Field(Number) field3!: number;
  }
  class Mixed {
    @Field(Number) foo!: number;
    @Field([t.union('type', { t1: One, t2: Two })]) bar!: (One | Two)[];
  }
  const text = '{"foo":1,"bar":[{"type":"t1","field1":1},{"type":"t2","field2":2,"field3":3}]}';
  assert.deepEqual(
    serializer.parse(Mixed, text).bar.map((item) => item.constructor),
    [One, Two],
  );
  assert.equal(roundTrip(Mixed, text), text);
});

test('t.oneOf takes a class whose optional literal is absent', () => {
  class Plain {
    @Field(Number) id!: number;
    @Field(t.literal('plain')) @Optional() kind?: 'plain';
  }
  class Named {
    @Field(Number) id!: number;
    @Field(String) name!: string;
  }
  for (const type of [t.oneOf(Plain, Named), t.oneOf(Named, Plain)]) {
    assert.ok(serializer.fromJSON(type, { id: 1 }) instanceof Plain);
    assert.ok(serializer.fromJSON(type, { id: 1, name: 'a' }) instanceof Named);
  }
});

test("t.oneOf takes the one complete class, whose @Rest keeps the others' keys", () => {
  class First {
    @Field(t.literal(null)) a!: null;
    @Field(Number) b!: number;
    @Rest() rest: Record<string, unknown> = {};
  }
  class Second {
    @Field(t.nullable(Number)) @Required() c!: number | null;
    @Rest() rest: Record<string, unknown> = {};
  }
  for (const data of [
    { c: 1, a: null },
    { c: null, b: 2 },
  ]) {
    const value = serializer.fromJSON(t.oneOf(First, Second), data);
    assert.ok(value instanceof Second);
    assert.deepEqual(serializer.toJSON(value), data);
  }
});
