import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  decorate,
  Embedded,
  Field,
  JsonName,
  Omit,
  Optional,
  ReadOnly,
  Rest,
  Serializer,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { read, written } from '../../support/calls';
import { readFaults } from '../../support/issues';
import { holder, make, rewritten } from '../../support/values';

class Event {
  @Rest() extra: Record<string, unknown> = {};
  @JsonName('event_id', { aliases: ['uid'] }) @Optional() @Field(Number) id?: number;
  @Omit() @JsonName('secret_key') secret = 's';
  @ReadOnly() version = 1;
  @WriteOnly() token = '';
}

test('unknown keys are kept, and written back last', () => {
  const event = serializer.parse(Event, '{"a":{"b":[null]},"event_id":1,"c":null}');
  assert.deepEqual(event.extra, { a: { b: [null] }, c: null });
  assert.equal(serializer.stringify(event), '{"event_id":1,"version":1,"a":{"b":[null]},"c":null}');
});

test('no declared key enters it: not an alias, a hidden, a read-only or a write-only one', () => {
  assert.deepEqual(
    serializer.fromJSON(Event, { event_id: 1, uid: 2, secret_key: 'x', version: 9, token: 't' }).extra,
    {},
  );
});

test('it can neither overwrite nor supply a declared key', () => {
  const extra = { event_id: 9, uid: 9, secret_key: 'x', version: 9, token: 't', other: 1 };
  assert.deepEqual(serializer.toJSON(make(Event, { extra })), { version: 1, other: 1 });
});

test('its own name is an unknown key like any other', () => {
  assert.deepEqual(serializer.fromJSON(Event, { extra: { a: 1 } }).extra, { extra: { a: 1 } });
});

test('it takes keys that would be rejected, and its keys are never renamed', () => {
  const strict = new Serializer({ unknownKeys: 'reject', naming: 'snake' });
  assert.deepEqual(strict.toJSON(strict.fromJSON(Event, { someKey: 1 })), { version: 1, someKey: 1 });
});

test('it needs no initial value, and can have a type', () => {
  assert.deepEqual(serializer.fromJSON(holder(Rest()), {}).x, {});
  assert.deepEqual(serializer.toJSON(make(holder(Rest()))), {});
  const Counts = holder(Rest(), Field(t.record(Date)));
  assert.deepEqual(serializer.fromJSON(Counts, { a: '2020-01-01' }).x, { a: new Date('2020-01-01') });
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Counts, { a: true })),
    ['type at a'],
  );
});

test('it leaves the keys of embedded classes to them, and works from inside one', () => {
  class Stamp {
    @Field(Number) at = 0;
  }
  const Outer = decorate(
    class {
      rest: any;
    },
    // @ts-expect-error the class does not name these properties
    { stamp: Embedded(Stamp), rest: Rest() },
  );
  assert.deepEqual(serializer.fromJSON(Outer, { at: 1, b: 2 }).rest, { b: 2 });
  const Inner = decorate(
    class {
      event: any;
    },
    // @ts-expect-error the class does not name these properties
    { at: Field(Number), event: Embedded(Event) },
  );
  assert.deepEqual(serializer.fromJSON(Inner, { at: 1, b: 2 }).event.extra, { b: 2 });
  assert.deepEqual(rewritten(Inner, { at: 1, b: 2 }), { at: 1, version: 1, b: 2 });
});

test('__proto__, constructor and toJSON are ordinary keys in it', () => {
  const text = '{"version":1,"__proto__":{"admin":true},"constructor":{"prototype":1},"toJSON":1}';
  const event = serializer.parse(Event, text);
  assert.equal(event.extra.admin, undefined);
  assert.equal(serializer.stringify(event), text);
});

test('it keeps the keys beside a hidden path, and never the hidden one', async () => {
  class Grouped {
    @Omit() @JsonName(['g', 'secret']) secret = 's';
    @Rest() rest = {};
  }
  const grouped = await read(Grouped, { g: { u: 1, secret: 'forged' } });
  assert.deepEqual([grouped.secret, await written(grouped)], ['s', { g: { u: 1 } }]);
  assert.deepEqual(await written(make(Grouped, { rest: { g: { u: 1, secret: 'forged' } } })), {
    g: { u: 1 },
  });
});
