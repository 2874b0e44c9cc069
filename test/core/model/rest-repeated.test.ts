// Unknown keys that keep coming take a faster way, which must give what the first reading gave.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Field, Omit, Rest, serializer, t } from 'tagwire';
import { readFaults } from '../../support/issues';

class Event {
  @Field(Number) id!: number;
  @Omit() secret = '';
  @Rest() rest!: Record<string, unknown>;
}

const often = (action) => {
  for (let use = 0; use < 40; use++) action(use);
};

test('repeated keys stay data, whatever their text', () => {
  for (const key of ['plain', '"}};throw 1;//', '__proto__', 'constructor', '7', '\u2028', '']) {
    often((use) => {
      const { rest } = serializer.parse(Event, `{"id":1,"secret":"x",${JSON.stringify(key)}:[${use}]}`);
      assert.deepEqual(Object.entries(rest), [[key, [use]]]);
    });
  }
});

test('more sets of keys than are remembered all read right', () => {
  often((use) => {
    for (let set = 0; set < 12; set++) {
      assert.deepEqual(serializer.fromJSON(Event, { id: 1, [`k${set}`]: use }).rest, { [`k${set}`]: use });
    }
  });
});

test('their values are still copied, checked and kept digit for digit', () => {
  class Counts {
    @Rest() @Field(t.record(t.int)) counts!: Record<string, number>;
  }
  often(() => {
    const data = { id: 1, list: [1] };
    assert.notEqual(serializer.fromJSON(Event, data).rest.list, data.list);
    assert.deepEqual(serializer.fromJSON(Counts, { a: 1 }).counts, { a: 1 });
  });
  assert.deepEqual(serializer.parse(Event, '{"id":1,"list":[9007199254740993]}').rest, {
    list: [9007199254740993n],
  });
  assert.deepEqual(serializer.fromJSON(Event, { id: 1, list: undefined }).rest, {});
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Counts, { a: 'one' })),
    ['type at a'],
  );
});
