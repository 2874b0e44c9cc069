import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { after, describe, it } from 'node:test';
import { MongoClient } from 'mongodb';
import { Field, Serializable, Serializer, Subtype, t } from 'tagwire';
import { bsonProfile } from 'tagwire/bson';
import { decodeError, mistake, readFaults } from '../support/issues.js';
import { Card, Cash, card, Invoice, invoice, Money, Payment, Receipt, receipt } from './domain-models.js';
import { onEachDatabase } from './lossless.js';
import { instance } from './models.js';
import { db, urlOf } from './sql-suite.js';

class Opened {
  @Field(String) by = 'Ida';
}
class Closed {
  @Field(String) by = 'Kit';
}
const Event = t.union('code', { 1: Opened, 2: Closed }, { tags: 'number' });

@Serializable({ tag: 'is_open' })
abstract class Door {
  @Field(String) name = 'front';
}
@Subtype(true)
class Ajar extends Door {}
@Subtype(false)
class Shut extends Door {}

describe('domain models in rows', () =>
  onEachDatabase({}, (table) => {
    const { serializer } = table;
    const json = table.options.dialect === 'postgres' ? 'JSONB' : 'TEXT';
    const invoiceColumns = `version BIGINT, is_final BOOLEAN, sort TEXT, title TEXT, payments ${json}, receipt ${json}`;

    it('keeps a hierarchy in one table, with a value object that its constructor makes', async () => {
      for (const payment of [card(), instance(Cash, { amount: new Money(5n, 'NOK') })]) {
        await table.store(`kind TEXT, amount ${json}, last_four TEXT`, payment);
        const read = serializer.fromRecord(Payment, await table.select(), db);
        assert.deepEqual([read, read.amount.cents], [payment, payment.amount.cents]);
        assert.equal(await table.text('kind'), payment instanceof Card ? 'card' : 'cash');
      }
      const row = { ...(await table.select()), amount: '{"cents":-1,"currency":"EUR"}' };
      assert.match(
        decodeError(() => serializer.fromRecord(Payment, row, db)).message,
        /amount: .*never negative/,
      );
    });

    it('tells the members of a union by a tag in an integer column', async () => {
      await table.query('CREATE TEMPORARY TABLE tagwire_events (code BIGINT)');
      await table.query('INSERT INTO tagwire_events VALUES (2)');
      const [row] = await table.query('SELECT * FROM tagwire_events');
      assert.deepEqual(serializer.fromRecord(Event, row, db), new Closed());
    });

    it('keeps a boolean tag in a column', async () => {
      for (const door of [new Ajar(), new Shut()]) {
        await table.store('is_open BOOLEAN, name TEXT', door);
        assert.deepEqual(serializer.fromRecord(Door, await table.select(), db), door);
      }
    });

    it('keeps literals in columns, and subtypes and paths in JSON columns', async () => {
      await table.store(invoiceColumns, invoice());
      assert.deepEqual(await table.load(Invoice), invoice());
      assert.match(`${await table.text('receipt')}`, /"meta": ?\{.*"serial": ?1152921504606846977/);
      await table.query(`UPDATE ${table.name} SET version = 3`);
      const row = await table.select();
      assert.deepEqual(
        readFaults(() => serializer.fromRecord(Invoice, row, db)),
        ['enum at version'],
      );
    });

    it('reads a row of an old version', async () => {
      await table.store(invoiceColumns, invoice());
      const row = await table.select('1 AS version, title AS heading, is_final, sort, payments, receipt');
      assert.deepEqual(serializer.fromRecord(Invoice, row, db), invoice());
    });

    it('refuses a path as the name of a column', () => {
      assert.match(
        mistake(() => serializer.toRecord(receipt(), db)),
        /Receipt.paidAt: a column has no keys/,
      );
    });
  }));

describe('domain models in documents', () => {
  const client = new MongoClient(urlOf('TAGWIRE_MONGODB_URL'));
  const database = client.db(`tagwire_${randomUUID().slice(0, 8)}`);
  after(() => database.dropDatabase().finally(() => client.close()));
  const api = new Serializer({ profiles: { db: bsonProfile({ naming: 'snake' }) } });

  for (const promoteValues of [true, false]) {
    async function trip(type, value: object, change?: object) {
      const collection = database.collection(randomUUID());
      await collection.insertOne(api.toRecord(value, { ...db, type }));
      if (change) assert.equal((await collection.updateOne({}, change)).modifiedCount, 1);
      return api.fromRecord(type, await collection.findOne({}, { promoteValues }), db) as object;
    }

    it(`keeps subtypes, value objects, literals and paths, with promoteValues: ${promoteValues}`, async () => {
      assert.deepEqual(await trip(Invoice, invoice()), invoice());
      assert.equal(((await trip(Payment, card())) as Card).amount.cents, card().amount.cents);
      assert.deepEqual(await trip(Event, new Closed()), new Closed());
      const raised = (await trip(Receipt, receipt(), { $inc: { 'meta.serial': 1 } })) as Receipt;
      assert.equal(raised.serial, receipt().serial + 1n);
    });

    it(`reads a document of an old version, with promoteValues: ${promoteValues}`, async () => {
      assert.deepEqual(
        await trip(Invoice, invoice(), { $rename: { title: 'heading' }, $set: { version: 1 } }),
        invoice(),
      );
    });
  }
});
