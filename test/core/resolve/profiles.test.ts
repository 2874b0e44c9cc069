import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  AsString,
  Convert,
  DateFormat,
  Embedded,
  Enum,
  Field,
  JsonName,
  JsonString,
  Lowercase,
  Nullable,
  Omit,
  OmitEmpty,
  OmitZero,
  Optional,
  ReadOnly,
  Rest,
  Serializer,
  serializer,
  Trim,
  t,
  Uppercase,
  WriteOnly,
} from 'tagwire';
import { refusesToRead, refusesToWrite, written } from '../../support/calls';
import { mistake, readFaults } from '../../support/issues';
import { holder, make, readX, writeX } from '../../support/values';

class User {
  @JsonName('user_id') @JsonName('ref', { profile: ['partner', 'mobile'] }) @Field(Number) id = 1;
  @DateFormat('unix', { profile: 'partner' }) @JsonName('at') joined = new Date(1000);
  @Omit({ except: 'admin' }) email = 'e';
  @Omit() @JsonName('shown', { profile: 'partner' }) hash = 'h';
}
const iso = '1970-01-01T00:00:01.000Z';
const api = new Serializer({
  profiles: { root: { extends: 'admin' }, reseller: { extends: 'partner' }, listed: {} },
});

test('a profile overrides the one it extends, one decorator at a time', () => {
  for (const [profile, wire] of [
    [undefined, { user_id: 1, at: iso }],
    ['default', { user_id: 1, at: iso }],
    ['listed', { user_id: 1, at: iso }],
    ['mobile', { ref: 1, at: iso }],
    ['partner', { ref: 1, at: 1 }],
    ['reseller', { ref: 1, at: 1 }],
    ['admin', { user_id: 1, at: iso, email: 'e' }],
    ['root', { user_id: 1, at: iso, email: 'e' }],
  ] as any) {
    assert.deepEqual(api.toJSON(new User(), { profile }), wire);
    assert.deepEqual(
      api.fromJSON(User, { email: 'email' in wire ? 'e' : 'x', hash: 'x', shown: 'x', ...wire }, { profile }),
      new User(),
    );
  }
});

test('the order in which decorators are stacked does not matter', () => {
  const stack = [
    JsonName('a'),
    JsonName('b', { profile: 'partner' }),
    JsonName('c', { profile: 'reseller' }),
  ];
  for (const decorators of [stack, stack.toReversed()]) {
    const value = make(holder(...decorators), { x: 1 });
    assert.deepEqual(
      ['default', 'partner', 'reseller'].map((profile) => api.toJSON(value, { profile })),
      [{ a: 1 }, { b: 1 }, { c: 1 }],
    );
  }
});

test('every decorator takes a profile and an exception', () => {
  const inner = make(holder(Field(Number)), { x: 1 });
  const write = (Holder, x, profile) => writeX(Holder, x, { profile });
  const read = (Holder, x, profile) => readX(Holder, x, { profile });
  for (const [scoped, type, call, given, inside, outside] of [
    [(scope) => JsonName('y', scope), Number, write, 1, undefined, 1],
    [Omit, Number, write, 1, undefined, 1],
    [OmitEmpty, String, write, '', undefined, ''],
    [OmitZero, Number, write, 0, undefined, 0],
    [WriteOnly, Number, write, 1, undefined, 1],
    [ReadOnly, Number, read, 1, undefined, 1],
    [Nullable, Number, write, undefined, null, undefined],
    [(scope) => DateFormat('unix', scope), Date, write, new Date(1000), 1, iso],
    [(scope) => Enum({ One: 1 }, scope), Number, write, 1, 'One', 1],
    [Embedded, inner.constructor, write, inner, 1, { x: 1 }],
    [AsString, Number, write, 1, '1', 1],
    [JsonString, [Number], write, [1], '[1]', [1]],
    [Trim, String, read, ' a', 'a', ' a'],
    [Lowercase, String, read, 'A', 'a', 'A'],
    [Uppercase, String, read, 'a', 'A', 'a'],
    [(scope) => Convert({ encode: () => 2, ...scope }), Number, write, 1, 2, 1],
    [Rest, t.record(Number), write, { x: 1 }, 1, { x: 1 }],
  ] as any) {
    const results = (scope) =>
      ['admin', 'default'].map((profile) => call(holder(Field(type), scoped(scope)), given, profile));
    assert.deepEqual(results({ profile: 'admin' }), [inside, outside]);
    assert.deepEqual(results({ except: ['admin'] }), [outside, inside]);
  }
});

test('a field can have another type, or be optional, in one profile', () => {
  const Holder = holder(
    Field(t.int64),
    Field(BigInt, { profile: 'partner' }),
    Optional({ profile: 'partner' }),
  );
  assert.deepEqual([writeX(Holder, 1n), writeX(Holder, 1n, { profile: 'partner' })], [1, '1']);
  assert.equal(readX(Holder, undefined, { profile: 'partner' }), undefined);
  assert.deepEqual(
    readFaults(() => readX(Holder, undefined)),
    ['required at x'],
  );
});

test('a profile reaches classes wherever they are held', () => {
  const wire = { ref: 1, at: 1 };
  const options = { profile: 'partner' };
  const user = new User();
  for (const [decorator, value, expected] of [
    [Field(User), user, wire],
    [Field(t.map(String, [User])), new Map([['k', [user]]]), { k: [wire] }],
    [Field(t.json), { user }, { user: wire }],
    [JsonName('x'), [user], [wire]],
    [JsonString(User), user, JSON.stringify(wire)],
    [Field(t.union('type', { user: User })), user, { type: 'user', ...wire }],
  ] as any)
    assert.deepEqual(writeX(holder(decorator), value, options), expected);
  assert.deepEqual(serializer.toJSON(make(holder(Embedded(User)), { x: user }), options), wire);
});

test('a profile has its own settings, over those that it inherits', () => {
  class Log {
    loggedAt = new Date(0);
  }
  const logs = new Serializer({
    naming: 'snake',
    profiles: {
      old: { dateFormat: 'unix' },
      older: { extends: 'old', naming: 'pascal' },
      east: { zone: 'Asia/Tokyo', dateFormat: 'HH:mm' },
    },
  });
  assert.deepEqual(
    ['default', 'old', 'older', 'east'].map((profile) => logs.toJSON(new Log(), { profile })),
    [{ logged_at: '1970-01-01T00:00:00.000Z' }, { logged_at: 0 }, { LoggedAt: 0 }, { logged_at: '09:00' }],
  );
});

test('an unknown profile is an error in every call, and lists the known ones', () => {
  for (const profile of ['admn', 'Admin', '', 'constructor', '__proto__']) {
    const options = { profile };
    for (const call of [
      () => api.toJSON(new User(), options),
      () => api.toJSON(1, options),
      () => api.stringify(new User(), options),
      () => api.fromJSON(User, {}, options),
      () => api.safeParse(User, '{}', options),
      () => api.fromQuery(User, '', options),
      () => api.patch(new User(), {}, options),
      () => api.schema(User, options),
      () => api.explain(User, options),
      () => api.for(User, options),
    ])
      assert.match(mistake(call), /unknown profile.*"listed".*"admin"/);
  }
});

test('with strictProfiles only the listed profiles exist, and a decorator may name no other', () => {
  const strict = new Serializer({ strictProfiles: true, profiles: { public: {} } });
  assert.match(
    mistake(() => strict.toJSON({}, { profile: 'admin' })),
    /unknown profile "admin"/,
  );
  for (const scope of [{ profile: 'pubilc' }, { except: 'pubilc' }])
    assert.match(
      mistake(() => strict.toJSON(make(holder(Omit(scope))), { profile: 'public' })),
      /Holder.*x.*"pubilc"/s,
    );
  assert.deepEqual(
    strict.toJSON(make(holder(Omit({ profile: 'public' })), { x: 1 }), { profile: 'public' }),
    {},
  );
});

test('a serializer does not follow later changes to its options', () => {
  const options: any = { naming: 'snake', profiles: { loud: { naming: 'pascal' } } };
  const fixed = new Serializer(options);
  options.naming = options.profiles.loud.naming = 'kebab';
  class Item {
    itemId = 1;
  }
  assert.deepEqual(
    [fixed.toJSON(new Item()), fixed.toJSON(new Item(), { profile: 'loud' })],
    [{ item_id: 1 }, { ItemId: 1 }],
  );
});

test('a name that is one slip from a profile is refused, and numbered names are not', async () => {
  const api = new Serializer({ profiles: { outsider: {} } });
  for (const slip of ['outisder', 'outsidr', 'outsiders', 'Outsider']) {
    for (const scope of [{ profile: slip }, { except: slip }]) {
      const Holder = holder(Field(String), Omit(scope));
      const expected = new RegExp(`Holder\\.x: the profile "${slip}" is one slip from "outsider"`);
      await refusesToWrite(new Holder(), expected, { profile: 'outsider' }, api);
      await refusesToRead(Holder, {}, expected, { profile: 'outsider' }, api);
    }
  }
  const Versions = holder(
    Field(String),
    Omit({ profile: 'edition1' }),
    JsonName('y', { profile: 'edition2' }),
  );
  assert.deepEqual(await written(make(Versions, { x: 'a' }), { profile: 'edition2' }), { y: 'a' });
  const both = new Serializer({ profiles: { reader: {}, leader: {} } });
  const Listed = holder(Field(String), Omit({ profile: 'reader' }));
  assert.deepEqual(await written(make(Listed, { x: 'a' }), { profile: 'leader' }, both), { x: 'a' });
});

test('two unlisted names that are one slip apart are refused too', async () => {
  holder(Omit({ profile: 'visitor' }));
  await refusesToWrite(make(holder(Omit({ profile: 'vistor' }))), /"vistor" is one slip from "visitor"/, {
    profile: 'visitor',
  });
});

test('scenario: two sets of tags', () => {
  class Employee {
    @Field(String) @JsonName('employee_name', { profile: 'partner' }) name!: string;
    @Field(Number) @Omit({ profile: 'partner' }) age!: number;
  }
  const sam = serializer.parse(Employee, '{"name":"Sam","age":20}');
  assert.equal(serializer.stringify(sam, { profile: 'partner' }), '{"employee_name":"Sam"}');
  assert.equal(serializer.stringify(sam), '{"name":"Sam","age":20}');
});
