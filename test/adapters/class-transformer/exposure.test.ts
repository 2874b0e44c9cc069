// What a decorator of tagwire's does to a property that a parent or another library keeps in.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Exclude, Expose } from 'class-transformer';
import { Check, Field, Lowercase, Omit, ReadOnly, Serializer, Trim, Uppercase } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { IntersectionType, OmitType, PartialType, PickType } from 'tagwire/nestjs';
import { read, written } from '../../support/calls';

const api = new Serializer({ plugins: [classTransformer()] });

test('under @Exclude(), a rule or a cleaner exposes nothing, and @Field does', async () => {
  @Exclude()
  class Account {
    @Expose() name = 'Ada';
    @Field() city = 'Oslo';
    @Check({ minLength: 1 }) hash = 'h';
    @Trim() token = 't';
    @Lowercase() key = 'k';
    @Uppercase() pin = 'P';
    salt = 's';
  }
  class Heir extends Account {
    @Trim() override salt = 's';
  }
  const forged = { hash: 'x', token: 'x', key: 'x', pin: 'x', salt: 'x' };
  for (const type of [Account, Heir]) {
    assert.deepEqual(await written(new type(), {}, api), { name: 'Ada', city: 'Oslo' });
    assert.equal(`${api.toQuery(new type())}`, 'name=Ada&city=Oslo');
    assert.deepEqual(await read(type, forged, {}, api), new type());
  }
});

test("under @Exclude(), another profile's decorator exposes nothing", async () => {
  @Exclude()
  class Account {
    @Omit({ profile: 'public' }) hash = 'h';
    @Field(String, { profile: 'admin' }) note = 'n';
    @Omit({ except: 'admin' }) email = 'e';
    @Expose() name = 'Ada';
  }
  const [user, admin] = [{ name: 'Ada' }, { note: 'n', email: 'e', name: 'Ada' }];
  assert.deepEqual(await written(new Account(), {}, api), user);
  assert.deepEqual(await written(new Account(), { profile: 'admin' }, api), admin);
  assert.deepEqual(await read(Account, { hash: 'x', note: 'x' }, {}, api), new Account());
});

test('a class that has only the decorators of class-transformer needs none of ours', async () => {
  class Legacy {
    @Expose({ name: 'user_name' }) name = 'Ada';
    @Exclude() hash = 'h';
    age = 1;
  }
  const legacy = await read(Legacy, { user_name: 'Bo', hash: 'x', age: 2 }, {}, api);
  assert.deepEqual([legacy.hash, await written(legacy, {}, api)], ['h', { user_name: 'Bo', age: 2 }]);
});

test("the mapped types of a class that lifts its parent's @ReadOnly read the key", async () => {
  class Ticket {
    @ReadOnly() id = 1;
    @ReadOnly() status = 'new';
  }
  class Edit extends Ticket {
    @ReadOnly({ except: 'default' }) override status = 'new';
  }
  class Note {
    @Field() note = '';
  }
  for (const type of [
    PartialType(Edit),
    PickType(Edit, ['status']),
    OmitType(Edit, ['id']),
    IntersectionType(Edit, Note),
  ]) {
    const ticket = await read(type, { id: 2, status: 'done' });
    assert.deepEqual([ticket.status, ticket.id === 2], ['done', false]);
  }
  assert.notEqual((await read(PartialType(Ticket), { status: 'done' })).status, 'done');
});
