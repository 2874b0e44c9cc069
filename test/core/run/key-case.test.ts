import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Embedded,
  Field,
  JsonName,
  Omit,
  Optional,
  ReadOnly,
  Rest,
  Serializable,
  Serializer,
  Subtype,
  serializer,
  t,
} from 'tagwire';
import { read, refusesToRead } from '../../support/calls';
import { readFaults } from '../../support/issues';
import { holder, make, setOn } from '../../support/values';

const anyCase = new Serializer({ keyCase: 'ignore', profiles: { exact: { keyCase: 'exact' } } });

class Row {
  @Field(t.int) @JsonName('userID', { aliases: ['uid'] }) id!: number;
  @Field(String) @JsonName(['meta', 'tag']) @Optional() tag?: string;
  @Field(Boolean) @Omit() isAdmin = false;
  @Field(String) @ReadOnly() created = 'then';
}

test('with keyCase, a key that has no exact match is matched in any letter case', () => {
  for (const sent of [
    { userid: 1 },
    { UID: 1 },
    { USERID: 2, userID: 1, UserId: 3 },
    { userid: 2, USERID: 1 },
  ]) {
    assert.equal(anyCase.fromJSON(Row, sent, { unknownKeys: 'reject' }).id, 1);
    assert.equal(anyCase.parse(Row, JSON.stringify(sent)).id, 1);
  }
  assert.equal(anyCase.fromQuery(Row, 'USERID=1&Meta[TAG]=a').tag, 'a');
  assert.equal(anyCase.patch(new Row(), { USERID: 4 }).id, 4);
  assert.equal(anyCase.stringify(make(Row, { id: 1 })), '{"userID":1,"created":"then"}');
  assert.deepEqual(
    readFaults(() => anyCase.fromJSON(Row, { USERID: 'x', META: { Tag: 1 } })),
    ['type at USERID', 'type at META.Tag'],
  );
  assert.deepEqual(
    readFaults(() => anyCase.fromJSON(Row, { userid: 1 }, { profile: 'exact' })),
    ['required at userID'],
  );
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Row, { userid: 1 })),
    ['required at userID'],
  );
  assert.equal(anyCase.parse(holder(Field(t.int64)), '{"X":9007199254740993}').x, 9007199254740993n);
});

test('a hidden key stays hidden in every case, also from @Rest', () => {
  class Open extends Row {
    @Rest() rest: Record<string, unknown> = {};
  }
  const open = anyCase.fromJSON(Open, {
    USERID: 1,
    ISADMIN: true,
    Created: 'now',
    Other: 1,
    META: { TAG: 'a' },
  });
  assert.deepEqual(setOn(open), { id: 1, tag: 'a', isAdmin: false, created: 'then', rest: { Other: 1 } });
  assert.deepEqual(anyCase.patch(open, { IsAdmin: true, iſAdmin: true }).rest, { Other: 1 });
  open.rest = { isadmin: true };
  assert.doesNotMatch(anyCase.stringify(open), /admin/i);
  assert.deepEqual(
    readFaults(() => anyCase.fromJSON(Row, { uid: 1, ISADMIN: true }, { unknownKeys: 'reject' })),
    ['unknown_key at ISADMIN'],
  );
});

test("a key that is another field's exactly matches no other, and records keep their keys", () => {
  class Two {
    @Field(String) name = '';
    @Field(String) @JsonName('Name') @Omit() hidden = '';
    @Field(t.record(t.int)) counts: Record<string, number> = {};
  }
  assert.deepEqual(setOn(anyCase.fromJSON(Two, { Name: 'x', COUNTS: { a: 1, A: 2 } })), {
    name: '',
    hidden: '',
    counts: { a: 1, A: 2 },
  });
});

test("it holds for a tag's key, a payload's key and embedded keys, but not for a tag's value", () => {
  @Serializable({ tag: 'kind' })
  abstract class Pet {}
  @Subtype('cat')
  class Cat extends Pet {
    @Field(t.int) lives = 9;
  }
  const options = { unknownKeys: 'reject' } as const;
  const cat = make(Cat, { lives: 1 });
  assert.deepEqual(anyCase.fromJSON(Pet, { Kind: 'cat', LIVES: 1 }, options), cat);
  assert.deepEqual(
    readFaults(() => anyCase.fromJSON(Pet, { Kind: 'CAT' })),
    ['enum at Kind'],
  );
  const inner = t.union('type', { row: Row }, { content: 'data' });
  assert.equal(
    anyCase.fromJSON(t.union('v', { a: inner }), { V: 'a', Type: 'row', DATA: { uid: 1 } }, options).id,
    1,
  );
  assert.deepEqual(
    anyCase.fromJSON(holder(Embedded(Pet), Optional()), { KIND: 'cat', Lives: 1 }, options).x,
    cat,
  );
  assert.deepEqual(anyCase.fromJSON(holder(Embedded(Cat), Optional()), { Lives: 1 }, options).x, cat);
  assert.equal(anyCase.fromJSON(holder(Embedded(Row), Optional()), { UID: 1 }, options).x.id, 1);
});

test('two spellings of a key are a duplicate, where case is ignored and duplicates are rejected', async () => {
  const api = new Serializer({ keyCase: 'ignore', duplicateKeys: 'reject' });
  class Grant {
    @Field(String) role = '';
    @JsonName(['meta', 'by']) by = '';
  }
  const twice = { ROLE: 'user', Role: 'admin' };
  const expected = /the key "Role" means the same as "ROLE"/;
  await refusesToRead(Grant, twice, expected, {}, api);
  await refusesToRead(holder(Embedded(Grant)), twice, expected, {}, api);
  await refusesToRead(t.union('type', { a: Grant }), { type: 'a', ...twice }, expected, {}, api);
  await refusesToRead(
    holder(Embedded(t.union('type', { a: Grant }))),
    { type: 'a', ...twice },
    expected,
    {},
    api,
  );
  await refusesToRead(Grant, { meta: { by: 'a', BY: 'b' } }, /meta\.BY: the key "BY"/, {}, api);
  await refusesToRead(
    t.union('type', { a: Grant, b: holder(Field(String), Optional()) }),
    { TYPE: 'a', Type: 'b' },
    /"Type" means the same/,
    {},
    api,
  );
  assert.throws(() => api.patch(new Grant(), twice), expected);
  assert.throws(() => api.fromQuery(Grant, 'ROLE=user&Role=admin'), expected);
  assert.equal((await read(Grant, { ROLE: 'user', other: 1, OTHER: 2 }, {}, api)).role, 'user');
});
