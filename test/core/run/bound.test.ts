import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decorate, Field, JsonName, Optional, Serializer, serializer } from 'tagwire';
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

test('it is a Standard Schema', async () => {
  const { version, vendor, validate } = users['~standard'];
  assert.deepEqual([version, vendor], [1, 'tagwire']);
  assert.deepEqual(validate({ ref: 1 }), { value: user });
  const { issues } = await validate({ ref: 'a' });
  assert.deepEqual(
    issues?.map(({ path, message }) => [path, message]),
    [[['ref'], 'expected a number, got "a"']],
  );
});

test('as a Standard Schema, it answers with a promise only if a rule does, and asks that rule once', async () => {
  const asked: number[] = [];
  const taken = [{ property: 'id', constraint: 'unused', message: 'taken' }];
  function check({ id }: any) {
    asked.push(id);
    return id === 0 ? [] : Promise.resolve(id === 1 ? [] : taken);
  }
  const checking = new Serializer({ plugins: [{ name: 'unused', check: () => check }] });
  const { validate } = checking.for(User)['~standard'];
  assert.deepEqual(validate({ user_id: 0 }), { value: make(User, { id: 0 }) });
  assert.deepEqual(await validate({ user_id: 1 }), { value: user });
  assert.deepEqual(await validate({ user_id: 2 }), {
    issues: [{ path: ['user_id'], code: 'validation', constraint: 'unused', message: 'taken' }],
  });
  assert.deepEqual(asked, [0, 1, 2]);
});

test('it is a Standard JSON Schema, which refuses a target that it does not know', () => {
  const { jsonSchema } = users['~standard'];
  for (const direction of ['input', 'output'] as const) {
    for (const target of ['draft-2020-12', 'draft-07', 'openapi-3.0'] as const)
      assert.deepEqual(
        jsonSchema[direction]({ target }),
        serializer.schema(User, { profile: 'partner', direction, target }),
      );
    assert.match(
      mistake(() => jsonSchema[direction]({ target: 'draft-04' })),
      /draft-04/,
    );
  }
});
