import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Decimal } from 'decimal.js';
import { Duration } from 'luxon';
import { DateFormat, t } from 'tagwire';
import { Temporal } from 'temporal-polyfill';
import { encodeError } from '../support/issues.js';
import { DECIMALS, durationOf, NANOSECONDS, withTemporal } from './exact-values.js';
import { onEachDatabase } from './lossless.js';
import { holderOf, instance } from './models.js';
import { db } from './sql-suite.js';

const COLUMNS = {
  postgres: {
    decimal: 'NUMERIC(30,3)',
    instant: 'TIMESTAMPTZ',
    wall: 'TIMESTAMP',
    time: 'TIME',
    span: 'INTERVAL',
    json: 'JSONB',
  },
  mysql: {
    decimal: 'DECIMAL(30,3)',
    instant: 'DATETIME(6)',
    wall: 'DATETIME(6)',
    time: 'TIME(6)',
    span: 'TEXT',
    json: 'TEXT',
  },
  sqlite: { decimal: 'TEXT', instant: 'TEXT', wall: 'TEXT', time: 'TEXT', span: 'TEXT', json: 'TEXT' },
};

describe('exact values', () =>
  onEachDatabase(withTemporal, (table) => {
    const { dialect } = table.options;
    const columns = COLUMNS[dialect];
    const trip = async (column: string, type, text: string, ...decorators) =>
      `${await table.trip(column, type, type.from(text), ...decorators)}`;

    it('keeps every digit of a decimal', async () => {
      for (const text of DECIMALS) {
        for (const type of [t.decimal(), t.decimal({ wire: 'string' })]) {
          assert.equal(await table.trip(columns.decimal, type, text), text);
          assert.equal(await table.text('value'), text);
          assert.deepEqual(await table.trip(columns.json, [type], [text]), [text]);
        }
        assert.deepEqual(
          await table.trip(columns.decimal, t.decimal({ as: Decimal }), new Decimal(text)),
          new Decimal(text),
        );
      }
    });

    it('refuses a decimal that has been a float', async () => {
      assert.match(await table.refusal('DOUBLE PRECISION', t.decimal(), '19.99'), /float.*use a/);
    });

    it('keeps microseconds', async () => {
      for (const wall of [
        '2024-10-27T00:30:00.123456',
        '2024-10-27T01:30:00.000001',
        '0001-01-01T00:00:00',
        '1969-12-31T23:59:59.999999',
      ]) {
        for (const column of [columns.instant, columns.wall])
          assert.equal(await trip(column, Temporal.Instant, `${wall}Z`), `${wall}Z`);
        assert.ok(`${await table.text('value')}`.replace(' ', 'T').startsWith(wall), 'the column holds UTC');
        assert.equal(await trip(columns.wall, Temporal.PlainDateTime, wall), wall);
        assert.equal(await trip(columns.time, Temporal.PlainTime, wall), wall.slice(11));
        assert.equal(await trip('DATE', Temporal.PlainDate, wall), wall.slice(0, 10));
      }
    });

    it('keeps nanoseconds in text and in an integer, and refuses them for a time column', async () => {
      const last = '2024-12-31T23:59:59.999999999';
      for (const [type, text, isKept] of [
        [Temporal.Instant, `${last}Z`, dialect === 'sqlite'],
        [Temporal.PlainDateTime, last, dialect === 'sqlite'],
        [Temporal.PlainTime, last.slice(11), dialect === 'sqlite'],
        [Temporal.Duration, 'PT0.000000001S', dialect !== 'postgres'],
      ] as const) {
        const write = () =>
          table.serializer.toRecord(instance(holderOf(type), { value: type.from(text) }), db);
        if (isKept) assert.equal(await trip('TEXT', type, text), text);
        else assert.match(encodeError(write).message, /only the microseconds.*@DateFormat\('iso'\)/);
        assert.equal(await trip('TEXT', type, text, DateFormat('iso', db)), text);
      }
      assert.equal(await trip('BIGINT', Temporal.Instant, `${last}Z`, DateFormat('unix-ns', db)), `${last}Z`);
      assert.equal(
        await trip(
          columns.decimal.replace(',3', ',9'),
          Temporal.Instant,
          `${last}Z`,
          DateFormat('unix', { ...db, fraction: true }),
        ),
        `${last}Z`,
      );
      assert.equal(await trip('TEXT', Temporal.Instant, `${last}Z`, DateFormat('rfc3339', db)), `${last}Z`);
      assert.equal(await trip('TEXT', Temporal.PlainDateTime, last, DateFormat('iso', db)), last);
    });

    it('keeps a zone in text, and the instant in a time column', async () => {
      const zoned = '2024-06-09T16:45:00.123456+09:00[Asia/Tokyo]';
      assert.equal(await trip('TEXT', Temporal.ZonedDateTime, zoned), zoned);
      const format = DateFormat(dialect === 'mysql' ? 'sql' : 'rfc3339', db);
      const read = await trip(columns.instant, Temporal.ZonedDateTime, zoned, format);
      assert.equal(`${Temporal.Instant.from(read)}`, '2024-06-09T07:45:00.123456Z');
    });

    it('keeps a duration with its sign', async () => {
      for (const text of ['P1Y2M3DT4H5M6.000007S', '-P1DT1H30M0.5S', '-PT0.000001S', 'PT0S']) {
        for (const column of [columns.span, 'TEXT'])
          assert.equal(await trip(column, Temporal.Duration, text), text);
      }
    });

    it('keeps a count of nanoseconds in an integer column', async () => {
      for (const nanos of NANOSECONDS) {
        const read = await table.trip('BIGINT', Temporal.Duration, durationOf(nanos), DateFormat('ns', db));
        assert.equal(Temporal.Duration.compare(read as Temporal.Duration, durationOf(nanos)), 0);
        assert.equal(await table.text('value'), `${nanos}`);
      }
      const year = Duration.fromObject({ hours: 8760, milliseconds: 0.000001 });
      assert.deepEqual(await table.trip('BIGINT', t.duration('ns'), year), year);
      assert.equal(await table.text('value'), '31536000000000001');
    });
  }));
