import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Embedded,
  Field,
  Optional,
  type RawJson,
  Rest,
  Serializable,
  Serializer,
  Subtype,
  serializer,
  t,
} from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { readArray } from 'tagwire/stream';
import { decodeError, faultsOf, mistake, readFaults } from '../../support/issues';
import { frozen, make, rewritten, setOn } from '../../support/values';

const seen: unknown[] = [];

@Serializable({
  unknownKeys: 'reject',
  beforeRead(data, { profile, context }) {
    seen.push([profile, context]);
    if (data.name === 'broken') throw new Error('this one is beyond repair');
    if (typeof data.name !== 'string') return data;
    const { name, ...rest } = data;
    const [first, last] = (name as string).split(' ');
    return { ...rest, first, last };
  },
})
class Person {
  @Field(String) first!: string;
  @Field(String) last!: string;
}
class Club {
  @Field([Person]) members: Person[] = [];
  @Field(Person) @Optional() chair?: Person;
}
const old = frozen({ name: 'Ada King' });
const ada = make(Person, { first: 'Ada', last: 'King' });

test('what the hook gives is read in place of what came, in every call that reads', async () => {
  assert.deepEqual(serializer.fromJSON(Person, old), ada);
  assert.deepEqual(serializer.parse(Person, '{"first":"Ada","last":"King"}'), ada);
  assert.deepEqual(serializer.fromQuery(Person, 'name=Ada+King'), ada);
  assert.deepEqual(await serializer.parseAsync([Person], '[{"name":"Ada King"}]'), [ada]);
  assert.deepEqual(await serializer.standard(Person, 'json')['~standard'].validate(old), { value: ada });
  const streamed: Person[] = [];
  for await (const person of readArray(serializer, Person, ['[{"name":', '"Ada King"}]']))
    streamed.push(person);
  assert.deepEqual(streamed, [ada]);
});

test('it runs once for each object, under storage profiles too, and is told of the call', () => {
  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  seen.length = 0;
  assert.deepEqual(api.fromRecord(Person, old, { profile: 'db', context: 7 }), ada);
  assert.deepEqual(api.fromRecord(Club, { members: '[{"name":"Ada King"}]' }, { profile: 'db' }).members, [
    ada,
  ]);
  api.toJSON(ada);
  assert.deepEqual(seen, [
    ['db', 7],
    ['db', undefined],
  ]);
});

test('it does not run for patch or partial', () => {
  seen.length = 0;
  serializer.patch(make(Person, ada), { first: 'Bo' });
  serializer.patch(make(Club, { chair: make(Person, ada) }), { chair: { first: 'Bo' } });
  serializer.fromJSON(Club, { chair: { first: 'Bo' } }, { partial: true });
  assert.deepEqual(seen, []);
  assert.deepEqual(
    readFaults(() => serializer.patch(make(Person, ada), old)),
    ['unknown_key at name'],
  );
});

test('faults keep their paths, and what it throws is a custom issue', () => {
  const error = decodeError(() =>
    serializer.fromJSON(Club, { members: [old, { name: 'Bo' }, { name: 'broken' }, 1] }),
  );
  assert.deepEqual(faultsOf(error), [
    'required at members.1.last',
    'custom at members.2',
    'type at members.3',
  ]);
  assert.equal(error.issues[1].message, 'this one is beyond repair');
});

test('it gets a deep copy, which it may change and need not return', () => {
  @Serializable({
    beforeRead(data: any) {
      data.tags.push('old');
      data.size = data.box.size;
      delete data.box.size;
    },
  })
  class Item {
    @Field([String]) tags!: string[];
    @Field(Number) size!: number;
    @Rest() rest!: Record<string, unknown>;
  }
  const data = frozen(JSON.parse('{"tags":["a"],"box":{"size":2},"__proto__":{"x":1}}'));
  assert.equal(
    serializer.stringify(serializer.fromJSON(Item, data)),
    '{"tags":["a","old"],"size":2,"box":{},"__proto__":{"x":1}}',
  );
});

test('no digit is lost of a number that it moves, or leaves', () => {
  @Serializable({ beforeRead: ({ key, cost, ...rest }) => ({ id: key, price: cost, ...rest }) })
  class Row {
    @Field(t.int64) id!: bigint;
    @Field(t.decimal()) price!: string;
    @Field(t.raw) @Optional() raw?: RawJson;
  }
  for (const [id, price] of [
    ['id', 'price'],
    ['key', 'cost'],
  ]) {
    const row = serializer.parse(Row, `{"${id}":9007199254740993,"${price}":0.12345678901234567891}`);
    assert.deepEqual([row.id, row.price], [9007199254740993n, '0.12345678901234567891']);
  }
  const row = serializer.parse(Row, '{"id":1,"price":1.10,"raw":[1.0, 2]}');
  assert.deepEqual([row.price, row.raw?.text], ['1.10', '[1.0, 2]']);
});

test('the hook of a base class runs before the tag is looked at, and then that of the subtype', () => {
  const order: string[] = [];
  @Serializable({
    tag: 'kind',
    beforeRead(data) {
      order.push('base');
      data.kind ??= 'text';
    },
  })
  abstract class Block {}
  @Subtype('text')
  @Serializable({
    beforeRead(data) {
      order.push('text');
      data.body ??= data.content;
    },
  })
  class Text extends Block {
    @Field(String) body!: string;
  }
  for (const type of [Block, Text, t.union('kind', { text: Text })]) {
    order.length = 0;
    const data = type === Block ? { content: 'hi' } : { kind: 'text', content: 'hi' };
    assert.deepEqual(rewritten(type, data), { kind: 'text', body: 'hi' });
    assert.deepEqual(order, ['base', 'text']);
  }
});

test('it takes profile and except', () => {
  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  @Serializable({ beforeRead: (data) => ({ ...data, stored: true }), profile: 'db' })
  @Serializable({ beforeRead: (data) => ({ ...data, sent: true }), except: 'db' })
  class Flags {
    @Field(Boolean) stored = false;
    @Field(Boolean) sent = false;
  }
  assert.deepEqual(setOn(api.fromJSON(Flags, {})), { stored: false, sent: true });
  assert.deepEqual(setOn(api.fromRecord(Flags, {}, { profile: 'db' })), { stored: true, sent: false });
});

test('data that holds itself or lies too deep is still refused', () => {
  @Serializable({ beforeRead: (data) => data })
  class Link {
    @Field(() => Link) @Optional() next?: Link;
  }
  const loop: any = {};
  loop.next = loop;
  assert.match(decodeError(() => serializer.fromJSON(Link, loop)).issues[0].code, /cycle|limit/);
  const deep = `${'{"next":'.repeat(600)}{}${'}'.repeat(600)}`;
  assert.equal(decodeError(() => serializer.parse(Link, deep)).issues[0].code, 'limit');
});

test('a hook that cannot work is a DefinitionError with its remedy', () => {
  class Card {
    @Embedded(Person) person!: Person;
  }
  assert.match(
    mistake(() => serializer.fromJSON(Card, old)),
    /Card.person: Person has beforeRead.*move that/,
  );

  @Serializable({ beforeRead: async (data) => data })
  class Slow {
    @Field(String) a = '';
  }
  assert.match(
    mistake(() => serializer.fromJSON(Slow, {})),
    /beforeRead.*synchronous/,
  );

  @Serializable({ beforeRead: 'up' as any })
  class Named {}
  assert.match(
    mistake(() => serializer.for(Named)),
    /function in `beforeRead`/,
  );
});
