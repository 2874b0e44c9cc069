import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { Duration } from 'luxon';
import { DateFormat, t } from 'tagwire';
import { decimal128 } from 'tagwire/bson';
import { sqlArray } from 'tagwire/sql';
import { decodeError } from '../support/issues.js';
import { onEachDatabase } from './lossless.js';
import { holderOf } from './models.js';
import { db, itMapsRows, type Table } from './sql-suite.js';

const INSTANTS = { postgres: ['TIMESTAMPTZ', 'TIMESTAMP'], mysql: ['DATETIME(3)'], sqlite: ['TEXT'] };

function itKeepsArrays(table: Table): void {
  it('keeps every digit in an array of decimals', async () => {
    const decimals = ['100.00', '1.000000000000000001'];
    for (const type of [decimal128, String, t.decimal()])
      assert.deepEqual(await table.trip('NUMERIC[]', sqlArray(type), decimals), decimals);
  });

  it('keeps any JSON in an array of JSON', async () => {
    for (const items of [
      ['123', 'abc'],
      ['123'],
      [123, true],
      ['{"a":1}'],
      [{ id: 2n ** 60n }, null, []],
      [],
    ]) {
      for (const column of ['JSON[]', 'JSONB[]'])
        assert.deepEqual(await table.trip(column, sqlArray(t.json), items), items);
    }
    assert.deepEqual(await table.trip('JSONB[][]', sqlArray(sqlArray(t.json)), [[1], ['1']]), [[1], ['1']]);
  });

  it('keeps arrays of dates', async () => {
    const dates = [new Date('0001-01-01'), new Date('2024-11-03')];
    for (const column of ['TIMESTAMP[]', 'TIMESTAMPTZ[]'])
      assert.deepEqual(await table.trip(column, sqlArray(Date), dates), dates);
    assert.deepEqual(await table.trip('DATE[]', sqlArray(Date), dates, DateFormat('date', db)), dates);
  });

  it('reads an array for which the driver has no parser', async () => {
    await table.query("CREATE TYPE pg_temp.mood AS ENUM ('sad', 'so so', 'NULL')");
    await table.query('CREATE DOMAIN pg_temp.word AS TEXT');
    await table.query('CREATE DOMAIN pg_temp.flag AS BOOLEAN');
    const moods = ['sad', 'so so', 'NULL'] as const;
    assert.deepEqual(await table.trip('pg_temp.mood[]', sqlArray(t.enum(moods)), moods), moods);
    assert.deepEqual(await table.trip('pg_temp.flag[]', sqlArray(Boolean), [true, false]), [true, false]);
    const word = fc.option(fc.string({ unit: fc.constantFrom(...'{}",\\ \n\'a=[]é', 'NULL') }));
    const property = fc.asyncProperty(fc.array(fc.tuple(word, word)), async (rows) => {
      assert.deepEqual(
        await table.trip('pg_temp.word[]', sqlArray(sqlArray(t.nullable(String))), rows),
        rows,
      );
    });
    await fc.assert(property, { seed: 14, numRuns: 30 });
    const [row] = await table.query("SELECT '[0:1]={sad,sad}'::pg_temp.mood[] AS value");
    assert.deepEqual(table.serializer.fromRecord(holderOf(sqlArray(String)), row, db).value, ['sad', 'sad']);
  });
}

function itKeepsIntervals(table: Table): void {
  it('keeps a duration in an INTERVAL in the formats go and seconds', async () => {
    for (const milliseconds of [5_400_000, -5_400_000, -61_500, 0.001, -250, 0, 90_000_000]) {
      for (const [column, format] of [
        ['INTERVAL', 'go'],
        ['TEXT', 'go'],
        ['INTERVAL', 'seconds'],
      ] as const) {
        const read = await table.trip(column, t.duration(format), Duration.fromMillis(milliseconds));
        assert.equal((read as Duration).toMillis(), milliseconds);
        assert.equal(Number(await table.text('extract(epoch FROM value::interval) * 1000')), milliseconds);
      }
    }
  });

  it('refuses an INTERVAL that a format cannot hold', async () => {
    assert.match(
      await table.refusal('INTERVAL', t.duration('ms'), Duration.fromMillis(5)),
      /use a BIGINT column/,
    );
    const [row] = await table.query("SELECT INTERVAL '1 month' AS value");
    assert.match(
      decodeError(() => table.serializer.fromRecord(holderOf(t.duration('go')), row, db)).message,
      /no fixed length/,
    );
  });
}

function itKeepsMysqlTypes(table: Table): void {
  it('reads BIT as an integer', async () => {
    for (const [column, type, value] of [
      ['BIT(8)', t.int, 200],
      ['BIT(20)', Number, 70_000],
    ] as const)
      assert.equal(await table.trip(column, type, value), value);
    await table.trip('BIT(64)', t.int, 1);
    await table.query(`UPDATE ${table.name} SET value = ~value`);
    assert.equal((await table.load(holderOf(t.uint64))).value, 2n ** 64n - 2n);
  });

  it('refuses the zero date, and keeps the day that the driver would make of it', async () => {
    await table.query("SET SESSION sql_mode = ''");
    for (const [column, zero] of [
      ['DATE', '0000-00-00'],
      ['DATE', '2024-00-00'],
      ['DATETIME', '0000-00-00 00:00:00'],
    ]) {
      assert.equal(await table.trip(column, String, zero), zero);
      const row = await table.select();
      assert.ok(
        decodeError(() => table.serializer.fromRecord(holderOf(Date), row, db)).message.includes(zero),
      );
    }
    assert.deepEqual(await table.trip('DATE', Date, new Date('1899-11-30')), new Date('1899-11-30'));
  });
}

describe("with the manual's settings", () =>
  onEachDatabase({}, (table) => {
    const { dialect } = table.options;
    itMapsRows(table);

    it('keeps a date of any year', async () => {
      for (const day of ['0001-01-01', '0099-12-31', '1850-01-01', '9999-12-31']) {
        const date = new Date(day);
        for (const column of INSTANTS[dialect]) assert.deepEqual(await table.trip(column, Date, date), date);
        assert.deepEqual(await table.trip('DATE', Date, date, DateFormat('date', db)), date);
      }
    });

    if (dialect === 'mysql') itKeepsMysqlTypes(table);
    if (dialect === 'postgres') {
      itKeepsArrays(table);
      itKeepsIntervals(table);
    }
  }));

for (const zone of ['Asia/Tokyo', 'America/Los_Angeles']) {
  describe(`under a serializer whose zone is ${zone}`, () =>
    onEachDatabase({ zone }, (table) => {
      it('has the same day in JSON and in a DATE', async () => {
        for (const [json, day] of [
          [DateFormat('date'), '2024-03-10'],
          [DateFormat('dd.MM.yyyy'), '10.03.2024'],
          [DateFormat('date', { zone: '+13:00' }), '2024-03-10'],
        ]) {
          const Day = holderOf(Date, json, DateFormat('date', db));
          await table.store('value DATE', table.serializer.fromJSON(Day, { value: day }));
          assert.equal(await table.text('value'), '2024-03-10');
          assert.deepEqual(table.serializer.toJSON(await table.load(Day)), { value: day });
        }
        const day = await table.load(holderOf(Date, DateFormat('date')));
        assert.deepEqual(table.serializer.toJSON(day), { value: '2024-03-10' });
      });

      if (table.options.dialect !== 'sqlite') return;
      it("reads the database's own time as UTC", async () => {
        const [{ value, seconds }] = await table.query(
          'SELECT CURRENT_TIMESTAMP AS value, unixepoch() AS seconds',
        );
        assert.deepEqual(
          table.serializer.fromRecord(holderOf(Date), { value }, db).value,
          new Date(Number(seconds) * 1000),
        );
      });
    }));
}
