import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Embedded,
  Field,
  JsonName,
  Omit,
  Optional,
  ReadOnly,
  Serializer,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { decodeError, readFaults } from '../../support/issues';
import { assertAgreement } from '../../support/schemas';
import { holder, make, setOn } from '../../support/values';

class Account {
  @Field(t.int) @ReadOnly() id!: number;
  @Field(String) name!: string;
  @Field(String) @WriteOnly() password!: string;
  @Field(String) @Omit() hash = '';
  @Field(String) get initial(): string {
    return this.name[0];
  }
}
const client = new Serializer({ side: 'client', profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
const whole = { id: 1, name: 'Ada', password: 'pw', hash: 'h' };

test('a client writes what the server reads, and reads what the server writes', () => {
  const options = { unknownKeys: 'reject' } as const;
  const request = client.stringify(make(Account, whole));
  assert.equal(request, '{"name":"Ada","password":"pw"}');
  const stored = Object.assign(serializer.parse(Account, request, options), { id: 1 });
  assert.deepEqual(setOn(client.parse(Account, serializer.stringify(stored), options)), {
    id: 1,
    name: 'Ada',
    hash: '',
  });
  assert.deepEqual(setOn(client.fromJSON(Account, whole)), { id: 1, name: 'Ada', hash: '' });
  assert.deepEqual(
    readFaults(() => client.fromJSON(Account, { name: 'Ada' })),
    ['required at id'],
  );
  assert.equal(client.patch(make(Account, whole), { id: 2, password: 'x' }).password, 'pw');
});

test("a client's schemas are the server's the other way round, and its rows hold everything", () => {
  assert.deepEqual(
    client.schema(Account).required,
    serializer.schema(Account, { direction: 'input' }).required,
  );
  assert.deepEqual(client.schema(Account, { direction: 'input' }).required, ['id', 'name']);
  assert.match(client.explain(Account), /id +integer +required, not written: @ReadOnly/);
  assert.deepEqual(client.toRecord(make(Account, whole), { profile: 'db' }), whole);
  class Row {
    @Field(t.int) @JsonName('userID', { aliases: ['uid'] }) id!: number;
    @Field(String) @JsonName(['meta', 'tag']) @Optional() tag?: string;
    @Field(Boolean) @Omit() isAdmin = false;
    @Field(String) @ReadOnly() created = 'then';
  }
  const Inner = holder(Embedded(Row));
  assertAgreement(Inner, [{ userID: 1, created: 'now' }], [{ userID: 1, created: 1 }], {}, client);
});

test('a side may be that of one profile, and a client quotes no write-only value either', () => {
  const both = new Serializer({ profiles: { upstream: { side: 'client' } } });
  const account = make(Account, whole);
  assert.deepEqual(Object.keys(both.toJSON(account)), ['id', 'name', 'initial']);
  assert.deepEqual(Object.keys(both.toJSON(account, { profile: 'upstream' })), ['name', 'password']);
  assert.throws(
    () => client.toJSON(make(Account, { ...whole, password: 1234 })),
    (error: Error) => !error.message.includes('1234'),
  );
  assert.ok(decodeError(() => client.toJSON(account, { pick: ['id'] })));
});
