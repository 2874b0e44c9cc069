// With no class fields, as below ES2022, each column goes through accessors of MikroORM's.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { inspect } from 'node:util';
import { Entity, MikroORM, PrimaryKey, Property } from '@mikro-orm/core';
import { LibSqlDriver } from '@mikro-orm/libsql';
import { Field, JsonName, Omit, Optional, ReadOnly, Serializable, Serializer, WriteOnly } from 'tagwire';
import { sqlProfile } from 'tagwire/sql';

@Serializable<Account>({ afterRead: ({ name }) => assert.notEqual(name, 'root', 'that name is taken') })
@Entity()
class Account {
  @ReadOnly() @PrimaryKey({ type: 'integer' }) declare id: number;
  @Field(String) @Property({ type: 'text' }) declare name: string;
  @JsonName('tier') @Property({ type: 'text' }) declare plan: string;
  @Optional() @Property({ type: 'text', nullable: true }) declare note?: string;
  @Omit() @Property({ type: 'text' }) declare hash: string;

  constructor() {
    this.plan = 'free';
  }

  @WriteOnly() set password(text: string) {
    this.hash = `hash of ${text}`;
  }
}

const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
const row = { id: 1, name: 'Ida', plan: 'pro', note: 'new', hash: 'secret' };
let orm: MikroORM;

before(async () => {
  orm = await MikroORM.init({ driver: LibSqlDriver, dbName: ':memory:', entities: [Account] });
  await orm.schema.createSchema();
  await orm.em.fork().insert(Account, row as never);
});
after(() => orm.close());

test('decorated columns are written, stored and described', async () => {
  const account = await orm.em.fork().findOneOrFail(Account, 1);
  assert.deepEqual(api.toJSON(account), { id: 1, name: 'Ida', tier: 'pro', note: 'new' });
  assert.deepEqual(api.toRecord(account, { profile: 'db' }), row);
  assert.deepEqual(Object.keys(api.schema(Account).properties as object), ['id', 'name', 'tier', 'note']);
});

test('a column that is read keeps its initial value, and a log lists only what is set', () => {
  const account = api.fromJSON(Account, { name: 'Bo', password: 'pw' });
  assert.equal(account.hash, 'hash of pw');
  assert.equal(inspect(account), "Account { name: 'Bo', plan: 'free', hash: [hidden] }");
});

test('a refused patch leaves nothing for the next flush', async () => {
  const em = orm.em.fork();
  const account = await em.findOneOrFail(Account, 1);
  assert.throws(() => api.patch(account, { name: 'root', tier: 'gold', note: null }), /that name is taken/);
  await em.flush();
  assert.deepEqual(await em.getConnection().execute('select * from account'), [row]);
});
