import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { Duration } from 'luxon';
import { type Connection, type ConnectionOptions, createConnection } from 'mysql2/promise';
import { DateFormat, t } from 'tagwire';
import { decimal128 } from 'tagwire/bson';
import type { SqlOptions } from 'tagwire/sql';
import { temporal } from 'tagwire/temporal';
import { Temporal } from 'temporal-polyfill';
import { decodeError } from '../support/issues.js';
import { holderOf } from './models.js';
import { createDatabase, mysqlServers } from './mysql-servers.js';
import { db, itMapsRows, Table } from './sql-suite.js';

const at = new Date('2024-03-10T02:30:00.123Z');

for (const [server, uri] of mysqlServers) {
  for (const method of ['query', 'execute'] as const) {
    describe(`${server}, by ${method}`, () => {
      const database = createDatabase(uri);

      function connect(driver: ConnectionOptions = {}, options: Partial<SqlOptions> = {}): Table {
        let connection: Connection;
        before(async () => {
          connection = await createConnection({ uri, database, ...driver });
        });
        after(() => connection.end());
        return new Table({ dialect: 'mysql', types: temporal(Temporal), ...options }, async (sql, values) => {
          const [rows] = await connection[method as 'query'](sql, values);
          return rows as Record<string, unknown>[];
        });
      }

      describe('with the defaults', () => {
        const table = connect();
        itMapsRows(table, { integers: /supportBigNumbers/, json: /jsonStrings/ });

        it('reads a boolean from BIT(1)', async () => {
          for (const value of [true, false]) assert.equal(await table.trip('BIT(1)', Boolean, value), value);
        });

        it('does not guess whether a string in a JSON column has been parsed', async () => {
          for (const value of ['123', '{"a":1}'])
            assert.match(await table.refusal('JSON', t.json, value), /json: 'text' or json: 'parsed'/);
        });

        it('names dateStrings where a Date will not do', async () => {
          assert.match(await table.refusal('DATETIME(3)', Date, at, DateFormat('sql', db)), /dateStrings/);
          assert.match(await table.refusal('DATE', String, '2024-03-10'), /dateStrings/);
        });

        it('names the settings that would keep microseconds and nanoseconds', async () => {
          assert.match(
            await table.refusal('DATETIME(6)', Temporal.Instant, Temporal.Instant.from(at.toISOString())),
            /dateStrings/,
          );
          assert.match(
            await table.refusal('BIGINT', t.duration('ns'), Duration.fromObject({ days: 365 })),
            /supportBigNumbers/,
          );
          assert.equal(
            `${await table.trip('DATE', Temporal.PlainDate, new Temporal.PlainDate(2024, 3, 10))}`,
            '2024-03-10',
          );
        });

        it('refuses the zero date', async () => {
          await table.query("SET SESSION sql_mode = ''");
          for (const column of ['DATE', 'DATETIME']) {
            await table.refusal(column, String, '0000-00-00');
            const row = await table.select();
            for (const Holder of [holderOf(Date), holderOf(Date, DateFormat('date', db))])
              assert.match(
                decodeError(() => table.serializer.fromRecord(Holder, row, db)).message,
                /0000-00-00.*dateStrings/,
              );
          }
        });
      });

      describe("with supportBigNumbers and timezone 'Z'", () => {
        const table = connect(
          { supportBigNumbers: true, timezone: 'Z' },
          { json: 'parsed', exactIntegers: true, zone: 'UTC' },
        );
        // Where JSON.parse shows a number's source, the driver gives a long integer in JSON as a string.
        const showsSource = JSON.parse('1', (...given: unknown[]) => given.length > 2);
        itMapsRows(table, showsSource ? { jsonDigitsAsString: true } : { json: /jsonStrings/ });

        it('keeps an unsigned integer and a large float', async () => {
          assert.equal(await table.trip('BIGINT UNSIGNED', t.uint64, 2n ** 64n - 1n), 2n ** 64n - 1n);
          assert.equal(await table.text('value'), '18446744073709551615');
          assert.equal(await table.trip('DOUBLE', Number, 1e18), 1e18);
        });

        it('stores UTC, also in the hour that the machine repeats', async () => {
          for (const text of ['2024-11-03 08:30:00', '2024-11-03 09:30:00']) {
            assert.deepEqual(await table.trip('DATETIME', Date, new Date(`${text}Z`)), new Date(`${text}Z`));
            assert.equal(await table.text('value'), text);
          }
        });
      });

      describe('with everything as strings', () => {
        const strings = {
          supportBigNumbers: true,
          bigNumberStrings: true,
          dateStrings: true,
          jsonStrings: true,
        };
        itMapsRows(connect({ ...strings, timezone: 'Z' }, { json: 'text', zone: 'UTC' }));
      });

      describe('with options that would lose something', () => {
        const local = connect({ dateStrings: true, decimalNumbers: true, jsonStrings: true });
        const shifted = connect({ timezone: '+05:30' });

        it('names each of them', async () => {
          assert.match(
            await local.refusal('DATETIME(3)', Date, at),
            /timezone: 'Z' in mysql2, and zone: 'UTC'/,
          );
          assert.match(await local.refusal('DECIMAL(10,2)', decimal128, '19.99'), /decimalNumbers/);
          assert.match(await local.refusal('JSON', t.json, { a: 1 }), /json: 'text'/);
          assert.match(await shifted.refusal('DATE', Date, at, DateFormat('date', db)), /dateStrings/);
        });

        it('still keeps what they do not touch', async () => {
          assert.deepEqual(await local.trip('DATETIME(3)', Date, at, DateFormat('sql', db)), at);
          assert.deepEqual(await shifted.trip('DATETIME(3)', Date, at), at);
        });
      });
    });
  }
}
