import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Convert,
  DateFormat,
  Embedded,
  Field,
  Nullable,
  Optional,
  Serializer,
  serializer,
  Trim,
} from 'tagwire';
import { decodeError, encodeError, faultsOf, readFaults, writeFaults } from '../support/issues';
import { holder, make, readX, rewritten, writeX } from '../support/values';

test('encode runs before the type writes, and decode after it has read', () => {
  const Holder = holder(
    DateFormat('unix'),
    Convert<any, unknown>({ encode: (ms) => new Date(ms), decode: (date) => date.getTime() }),
  );
  assert.equal(writeX(Holder, 2000), 2);
  assert.equal(readX(Holder, 2), 2000);
});

test('each step gets the profile and the context, and encode the owner', () => {
  const seen: any[] = [];
  const step = (value, info) => {
    seen.push({ ...info });
    return value;
  };
  const Holder = holder(Field(Number), Convert({ encode: step, decode: step }));
  const api = new Serializer({ profiles: { mobile: {} } });
  const context = {};
  const owner = api.fromJSON(Holder, { x: 1 }, { profile: 'mobile', context });
  api.toJSON([owner]);
  assert.deepEqual(seen, [
    { profile: 'mobile', profiles: ['mobile'], context },
    { profile: 'default', profiles: ['default'], context: undefined, owner },
  ]);
  assert.equal(seen[0].context, context);
  assert.equal(seen[1].owner, owner);
});

test('the owner of an embedded field is the embedded object', () => {
  class Price {
    @Field() unit = 'EUR';
    @Field(String) @Convert<string, Price>({ encode: (text, { owner }) => `${text} ${owner.unit}` }) amount =
      '5';
  }
  assert.equal(serializer.toJSON(make<object>(holder(Embedded(Price)), { x: new Price() })).amount, '5 EUR');
});

test('neither step sees null, an absent key or a value that its type refused', () => {
  const never = () => assert.fail('called');
  const Holder = holder(Nullable(String), Optional(), Convert({ encode: never, decode: never }));
  for (const data of [{}, { x: null }]) assert.deepEqual(rewritten(Holder, data), data);
  assert.deepEqual(
    readFaults(() => readX(Holder, 1)),
    ['type at x'],
  );
});

test('a step gets a whole array, after the cleaners', () => {
  const Holder = holder(
    Field([String]),
    Trim(),
    Convert<string[], unknown>({ decode: (items) => items.toSorted() }),
  );
  assert.deepEqual(readX(Holder, [' b', 'a']), ['a', 'b']);
  assert.deepEqual(writeX(Holder, ['b', 'a']), ['b', 'a']);
});

test('what encode returns is checked by the type', () => {
  assert.deepEqual(
    writeFaults(() => writeX(holder(Field(String), Convert({ encode: () => 1 })), 'a')),
    ['type at x'],
  );
});

test('whatever a step throws is an issue that keeps it', () => {
  for (const cause of [new RangeError('too big'), 'too big']) {
    const fail = () => {
      throw cause;
    };
    const Holder = holder(Field(Number), Convert({ encode: fail, decode: fail }));
    for (const error of [decodeError(() => readX(Holder, 1)), encodeError(() => writeX(Holder, 1))]) {
      assert.deepEqual(faultsOf(error), ['custom at x']);
      assert.match(error.issues[0].message, /too big/);
      assert.equal(error.issues[0].cause, cause);
      assert.equal(error.cause, cause);
    }
  }
});

test('a step can use the serializer without disturbing the call that it is in', () => {
  const Holder = holder(
    Field(String),
    Convert<string, unknown>({
      decode: (text, { context }) =>
        `${serializer.safeParse(Number, text, { context: 'inner' }).ok} ${context}`,
    }),
  );
  const read = (data) => serializer.fromJSON([Holder], data, { context: 'outer' }).map(({ x }) => x);
  assert.deepEqual(read([{ x: 'a' }, { x: '1' }]), ['false outer', 'true outer']);
  assert.deepEqual(
    readFaults(() => read([{}, { x: 'a' }, { x: 1 }])),
    ['required at 0.x', 'type at 2.x'],
  );
});

test('a converter gets the context of each call', () => {
  const Image = holder(
    Field(String),
    Convert<string, unknown>({ encode: (name, { context }) => `${context}${name}` }),
  );
  assert.deepEqual(
    ['/img/', '/cdn/'].map((context) => writeX(Image, 'a.png', { context })),
    ['/img/a.png', '/cdn/a.png'],
  );
});
