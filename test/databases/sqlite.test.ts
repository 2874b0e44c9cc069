import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { AsString, DateFormat, t } from 'tagwire';
import { decimal128 } from 'tagwire/bson';
import { encodeError } from '../support/issues.js';
import { holderOf, instance } from './models.js';
import { db, itMapsRows, Table } from './sql-suite.js';

function open(safeIntegers: boolean): Table {
  const database = new Database(':memory:').defaultSafeIntegers(safeIntegers);
  return new Table({ dialect: 'sqlite', exactIntegers: safeIntegers }, async (sql, values = []) => {
    const statement = database.prepare<unknown[], Record<string, unknown>>(sql);
    if (statement.reader) return statement.all(...values);
    statement.run(...values);
    return [];
  });
}

describe('better-sqlite3 with its defaults', () => itMapsRows(open(false), { integers: /safeIntegers/ }));

describe('better-sqlite3 with safeIntegers', () => {
  const table = open(true);
  itMapsRows(table);

  it("stores a date as UTC text that SQLite's functions read, or with its offset if told to", async () => {
    const at = DateTime.fromISO('2020-01-01T02:02:05+07:00', { setZone: true });
    assert.equal(((await table.trip('TEXT', DateTime, at)) as DateTime).toISO(), '2019-12-31T19:02:05.000Z');
    assert.equal(await table.text('unixepoch(value)'), `${at.toSeconds()}`);
    const kept = (await table.trip('TEXT', DateTime, at, DateFormat('rfc3339', db))) as DateTime;
    assert.equal(kept.toISO(), '2020-01-01T02:02:05.000+07:00');
  });

  it("reads SQLite's own timestamps as UTC", async () => {
    const [row] = await table.query("SELECT datetime(86400, 'unixepoch') AS value");
    assert.deepEqual(table.serializer.fromRecord(holderOf(Date), row, db).value, new Date(86_400_000));
  });

  it('refuses an integer that would become a float, and keeps it as text', async () => {
    const value = 2n ** 64n - 1n;
    const write = () => table.serializer.toRecord(instance(holderOf(t.uint64), { value }), db);
    assert.match(encodeError(write).message, /TEXT column and @AsString/);
    assert.equal(await table.trip('TEXT', t.uint64, value, AsString(db)), value);
  });

  it('refuses a decimal that a NUMERIC column has made a float', async () => {
    assert.match(await table.refusal('NUMERIC', decimal128, '19.99'), /TEXT column/);
  });

  it('reads back any value that it stores', async () => {
    const cases: [string, unknown, fc.Arbitrary<unknown>][] = [
      ['REAL', Number, fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0)],
      ['INTEGER', t.int, fc.maxSafeInteger()],
      ['INTEGER', t.int64, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
      ['TEXT', String, fc.string({ unit: 'binary' })],
      [
        'TEXT',
        Date,
        fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }),
      ],
      ['BLOB', t.bytes(), fc.uint8Array()],
      ['TEXT', t.oneOf(String, t.int, [String]), fc.oneof(fc.json(), fc.integer(), fc.array(fc.string()))],
    ];
    for (const [column, type, values] of cases) {
      const property = fc.asyncProperty(values, async (value) =>
        assert.deepEqual(await table.trip(column, type, value), value),
      );
      await fc.assert(property, { seed: 11, numRuns: 50 });
    }
  });
});
