import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Enum, Field, serializer, t } from 'tagwire';
import { decodeError, encodeError, readFaults, writeFaults } from '../support/issues';
import { holder, make, readX, rewritten, writeX } from '../support/values';

enum Status {
  Unknown,
  InProgress,
  OnHold = 5,
}
enum Colour {
  Red = 'r',
  DarkBlue = 'db',
}
const Size = { Small: 1, Large: 2 } as const;

test('each sort of enum travels as its options say', () => {
  for (const [values, options, member, wire] of [
    [Status, {}, Status.InProgress, 'InProgress'],
    [Status, {}, Status.Unknown, 'Unknown'],
    [Status, { as: 'value' }, Status.OnHold, 5],
    [Status, { names: 'lower' }, Status.InProgress, 'inprogress'],
    [Status, { names: 'upper' }, Status.InProgress, 'INPROGRESS'],
    [Status, { names: 'snake' }, Status.InProgress, 'in_progress'],
    [Status, { names: 'kebab' }, Status.InProgress, 'in-progress'],
    [Status, { names: 'camel' }, Status.InProgress, 'inProgress'],
    [Status, { names: (name) => `is${name}` }, Status.OnHold, 'isOnHold'],
    [Status, { names: { OnHold: 'paused' } }, Status.OnHold, 'paused'],
    [Status, { names: { OnHold: 'paused' } }, Status.InProgress, 'InProgress'],
    [Colour, {}, Colour.DarkBlue, 'db'],
    [Colour, { as: 'name' }, Colour.DarkBlue, 'DarkBlue'],
    [Colour, { as: 'name', names: 'snake' }, Colour.DarkBlue, 'dark_blue'],
    [Colour, { names: { Red: 'rouge' } }, Colour.Red, 'rouge'],
    [Size, {}, 2, 'Large'],
    [{ IN_PROGRESS: 1 }, { names: 'camel' }, 1, 'inProgress'],
    [{ Below: -1, '-1': 'Below', Half: 0.5, '0.5': 'Half' }, {}, -1, 'Below'],
    [['a', 'b'], {}, 'b', 'b'],
    [[10, 20], {}, 20, 20],
  ] as any) {
    for (const Holder of [holder(Enum(values, options)), holder(Field(t.enum(values, options)))]) {
      assert.equal(writeX(Holder, member), wire);
      assert.equal(readX(Holder, wire), member);
    }
  }
});

test('anything but a wire value is refused, and the message lists them', () => {
  for (const input of ['Done', 'inprogress', '1', '', 'toString', '__proto__'])
    assert.deepEqual(
      readFaults(() => readX(holder(Enum(Status)), input)),
      ['enum at x'],
    );
  for (const input of [1, null, true, ['OnHold']]) decodeError(() => readX(holder(Enum(Status)), input));
  for (const input of [2, '5', 'OnHold'])
    decodeError(() => readX(holder(Enum(Status, { as: 'value' })), input));
  assert.match(decodeError(() => readX(holder(Enum(Colour)), 'Red')).message, /"r".*"db".*"Red"/);
});

test('a value outside the enum is not written', () => {
  for (const value of [2, 'InProgress'])
    assert.deepEqual(
      writeFaults(() => writeX(holder(Enum(Status)), value)),
      ['enum at x'],
    );
});

test('ignoreCase reads any letter case and writes the declared one', () => {
  assert.deepEqual(rewritten(holder(Enum(Status, { ignoreCase: true })), { x: 'ONHOLD' }), { x: 'OnHold' });
  assert.equal(readX(holder(Enum(Colour, { ignoreCase: true })), 'DB'), Colour.DarkBlue);
});

test('the fallback stands for anything unknown in both directions, even when it is zero', () => {
  const Holder = holder(Enum(Status, { fallback: Status.Unknown, names: 'lower' }));
  assert.equal(readX(Holder, 'new'), Status.Unknown);
  assert.equal(writeX(Holder, 99), 'unknown');
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Holder, {})),
    ['required at x'],
  );
});

test('of two names for one value, both are read and the first is written', () => {
  enum Level {
    Warn = 1,
    // biome-ignore lint/suspicious/noDuplicateEnumValues: the subject of the test
    Warning = 1,
  }
  for (const x of ['Warn', 'Warning']) assert.deepEqual(rewritten(holder(Enum(Level)), { x }), { x: 'Warn' });
});

test('@Enum reaches items and map values', () => {
  for (const [type, value, wire] of [
    [[Number], [0, 5], ['Unknown', 'OnHold']],
    [t.set(Number), new Set([5]), ['OnHold']],
    [t.map(Number, Number), new Map([[5, 5]]), { 5: 'OnHold' }],
  ] as any) {
    const Holder = holder(Field(type), Enum(Status));
    assert.deepEqual(writeX(Holder, value), wire);
    assert.deepEqual(readX(Holder, wire), value);
  }
});

test('@Enum on a field that starts as an array is a list of members', () => {
  class Filter {
    @Enum(Status) states: Status[] = [];
  }
  assert.deepEqual(serializer.fromJSON(Filter, { states: ['OnHold'] }).states, [5]);
  assert.deepEqual(serializer.toJSON(make(Filter, { states: [5] })), { states: ['OnHold'] });
});

test('scenario: an integer enum with readable names', () => {
  enum Priority {
    None,
    Low,
    Medium,
    High,
  }
  class Task {
    @Enum(Priority, { names: 'lower' }) priority = Priority.None;
  }
  for (const [priority, name] of ['none', 'low', 'medium', 'high'].entries()) {
    const task = serializer.fromJSON(Task, { priority: name });
    assert.equal(task.priority, priority);
    assert.deepEqual(serializer.toJSON(task), { priority: name });
  }
  assert.deepEqual(decodeError(() => serializer.fromJSON(Task, { priority: 'urgent' })).issues, [
    {
      path: ['priority'],
      code: 'enum',
      message: 'expected one of "none", "low", "medium", "high", got "urgent"',
    },
  ]);
  assert.match(
    encodeError(() => serializer.toJSON(Object.assign(new Task(), { priority: 9 }))).message,
    /priority: .* got 9/,
  );
});

test('scenario: an enum with a fallback', () => {
  enum Count {
    Zero,
    One,
    Two,
  }
  const type = t.enum(Count, { names: 'lower', fallback: Count.Zero });
  assert.deepEqual(serializer.fromJSON([type], ['two', 'seven']), [2, 0]);
  assert.equal(serializer.toJSON(7, { type }), 'zero');
});
