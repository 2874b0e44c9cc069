import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decorate, Field, JsonName, Optional, serializer } from 'tagwire';
import { mistake } from '../../support/issues';
import { holder, make } from '../../support/values';

class User {
  @JsonName('user_id') @JsonName('ref', { profile: 'partner' }) @Field(Number) id!: number;
}
const user = make(User, { id: 1 });
const users = serializer.for(User, { profile: 'partner' });

test('every call is bound to the type and the options', async () => {
  for (const read of [
    users.fromJSON({ ref: 1 }),
    users.parse('{"ref":1}'),
    users.fromQuery('ref=1'),
    users.patch(new User(), { ref: 1 }),
    await users.fromJSONAsync({ ref: 1 }),
    await users.parseAsync('{"ref":1}'),
  ])
    assert.deepEqual(read, user);
  for (const result of [users.safeFromJSON({ ref: 1 }), users.safeParse('{"ref":1}')])
    assert.deepEqual(result, { ok: true, value: user });
  for (const data of [
    users.toJSON(user),
    users.toJSON({ id: 1, hash: 'h' } as User),
    await users.toJSONAsync(user),
  ])
    assert.deepEqual(data, { ref: 1 });
  assert.deepEqual([users.stringify(user), await users.stringifyAsync(user)], ['{"ref":1}', '{"ref":1}']);
  assert.deepEqual(users.schema(), serializer.schema(User, { profile: 'partner' }));
  assert.equal(users.explain(), serializer.explain(User, { profile: 'partner' }));
});

test("a call's options go over the bound ones, but undefined does not unset one", () => {
  assert.deepEqual(users.toJSON(user, { profile: 'default' }), { user_id: 1 });
  assert.equal(users.stringify(user, { indent: 1, profile: undefined }), '{\n "ref": 1\n}');
});

test('a bound call can be passed around', () => {
  assert.deepEqual([{ ref: 1 }, { ref: 1 }].map(users.fromJSON as (data) => User), [user, user]);
});

test('declarations are checked at once, in the classes that it holds too', () => {
  const Clash = decorate(class Clash {}, {
    a: [JsonName('k'), Field(String)],
    b: [JsonName('k'), Field(String)],
  });
  assert.match(
    mistake(() => serializer.for(holder(Optional(), Field([Clash])))),
    /Clash/,
  );
});
