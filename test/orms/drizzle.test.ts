// Drivers that print JSON themselves.
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { getTableColumns, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { bigint, integer, jsonb, numeric, pgTable, text, timestamp } from 'drizzle-orm/pg-core';
import { Duration } from 'luxon';
import postgres from 'postgres';
import { Field, Omit, Serializer, t } from 'tagwire';
import { decimal128 } from 'tagwire/bson';
import { sqlArray, sqlProfile } from 'tagwire/sql';
import { holderOf, instance, Size, Stop } from '../databases/models.js';
import { db, Table, urlOf } from '../databases/sql-suite.js';
import { encodeError } from '../support/issues.js';

const url = urlOf('TAGWIRE_POSTGRES_URL');
const stop = instance(Stop, { cityName: 'Oslo', arrivedAt: new Date('2024-03-11T08:00:00.500Z') });

describe('Drizzle', () => {
  const name = `tagwire_drizzle_${process.pid}`;
  const trips = pgTable(name, {
    id: bigint({ mode: 'bigint' }),
    seats: integer(),
    price: numeric(),
    token: text(),
    startsAt: timestamp('starts_at', { withTimezone: true }),
    stops: jsonb(),
  });

  class Trip {
    @Field(t.int64) id = 2n ** 60n + 1n;
    @Field(t.int) seats = 2;
    @Field(decimal128) price = '19.90';
    @Omit() @Field(String) token = 'secret';
    @Field(Date) startsAt = new Date('1850-01-01T00:00:00Z');
    @Field([Stop]) stops = [stop];
  }

  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'postgres', json: 'data' }) } });
  const database = drizzle(url);
  before(async () => {
    const columns = 'id BIGINT, seats INT, price NUMERIC, token TEXT, starts_at TIMESTAMPTZ, stops JSONB';
    await database.execute(`CREATE TABLE ${name} (${columns})`);
    await database.insert(trips).values(api.toRecord(new Trip(), db));
  });
  after(() => database.execute(`DROP TABLE ${name}`).finally(() => database.$client.end()));

  it('stores JSON once, and gives rows that read back whole', async () => {
    const [{ city }] = await database.select({ city: sql`stops->0->>'cityName'` }).from(trips);
    assert.equal(city, 'Oslo');
    assert.deepEqual(api.fromRecord([Trip], await database.select().from(trips), db), [new Trip()]);
  });

  it('gives rows that a class writes without its hidden columns', async () => {
    const { stops, ...columns } = getTableColumns(trips);
    const rows = await database.select(columns).from(trips);
    assert.equal(
      api.stringify(rows, { type: [Trip] }),
      '[{"id":1152921504606846977,"seats":2,"price":"19.90","startsAt":"1850-01-01T00:00:00.000Z"}]',
    );
  });
});

describe('postgres.js', () => {
  const client = postgres(url, { max: 1 });
  after(() => client.end());
  const table = new Table({ dialect: 'postgres', json: 'data' }, (query, values) =>
    client.unsafe(query, values as never[]),
  );

  it('stores JSON once', async () => {
    for (const [type, value, stored] of [
      [Size, instance(Size, { width: 1, height: 2 }), 'object'],
      [[Stop], [stop], 'array'],
      [[String], ['a', 'b'], 'array'],
      [t.record(t.int64), { id: 2n ** 60n + 1n }, 'object'],
      [t.json, '{"a":1}', 'string'],
      [t.json, 1.5, 'number'],
    ]) {
      assert.deepEqual(await table.trip('JSONB', type, value), value);
      assert.equal(await table.text('jsonb_typeof(value)'), stored);
    }
  });

  it('refuses a long integer that free-form JSON would give back as a string', () => {
    const holder = instance(holderOf(t.json), { value: { ids: [2n ** 60n] } });
    assert.match(encodeError(() => table.serializer.toRecord(holder, db)).message, /declare it as t.int64/);
  });

  it('keeps the other columns', async () => {
    for (const [column, type, value] of [
      ['BIGINT', t.int64, 2n ** 63n - 1n],
      ['TIMESTAMPTZ', Date, new Date('1850-01-01T00:00:00Z')],
      ['NUMERIC[]', sqlArray(decimal128), ['100.00']],
      ['BYTEA', t.bytes(), Uint8Array.of(0, 255)],
    ] as const) {
      assert.deepEqual(await table.trip(column, type, value), value);
    }
    for (const iso of ['P1Y2M3DT4H5M6.789S', 'PT-1H-30M', 'P-1DT1H', 'PT0S'])
      assert.equal(
        ((await table.trip('INTERVAL', Duration, Duration.fromISO(iso))) as Duration).toISO(),
        iso,
      );
  });
});
