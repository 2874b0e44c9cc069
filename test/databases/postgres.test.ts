import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { Decimal } from 'decimal.js';
import { Duration } from 'luxon';
import { Client, types } from 'pg';
import { DateFormat, serializer, t } from 'tagwire';
import { decimal128 } from 'tagwire/bson';
import { type SqlOptions, sqlArray } from 'tagwire/sql';
import { temporal } from 'tagwire/temporal';
import { Temporal } from 'temporal-polyfill';
import { decodeError } from '../support/issues.js';
import { holderOf, instance, Size } from './models.js';
import { db, itMapsRows, Table, urlOf } from './sql-suite.js';

function connect(parsers = {}, options: Partial<SqlOptions> = {}): Table {
  const client = new Client({
    connectionString: urlOf('TAGWIRE_POSTGRES_URL'),
    types: { getTypeParser: (id, format) => parsers[id] ?? types.getTypeParser(id, format) },
  });
  before(() => client.connect());
  after(() => client.end());
  return new Table(
    { dialect: 'postgres', types: temporal(Temporal), ...options },
    async (sql, values) => (await client.query(sql, values)).rows,
  );
}

const { DATE, TIMESTAMP, TIMESTAMPTZ, JSONB, INT8, NUMERIC } = types.builtins;
const at = new Date('2024-03-10T02:30:00.123Z');

describe('pg with its defaults', () => {
  const table = connect();
  itMapsRows(table, { json: /value\.ids\[0\].*setTypeParser for JSON/ });

  it('writes a DATE as the same day in JSON', async () => {
    const Day = holderOf(Date, DateFormat('date', { profile: ['default', 'db'] }));
    const [row] = await table.query("SELECT DATE '2024-03-10' AS value");
    assert.deepEqual(serializer.toJSON(table.serializer.fromRecord(Day, row, db)), { value: '2024-03-10' });
  });

  it('stores the very instant, in any year and in a repeated hour', async () => {
    const texts = [
      '2024-11-03T08:30:00Z',
      '2024-11-03T09:30:00Z',
      '1850-01-01T00:00:00Z',
      '0001-01-01T00:00:00Z',
    ];
    for (const date of texts.map((text) => new Date(text))) {
      assert.deepEqual(await table.trip('TIMESTAMPTZ', Date, date), date);
      assert.equal(await table.text('extract(epoch FROM value)::bigint'), `${date.getTime() / 1000}`);
    }
  });

  it('reads back a TIMESTAMP that it wrote, and refuses to guess the zone of one written as text', async () => {
    for (const date of [at, new Date('1850-01-01T00:00:00Z')])
      assert.deepEqual(await table.trip('TIMESTAMP', Date, date), date);
    assert.match(
      await table.refusal('TIMESTAMP', Date, at, DateFormat('sql', db)),
      /setTypeParser for DATE and TIMESTAMP/,
    );
  });

  it('names the option for a DATE in a string field', async () => {
    assert.match(await table.refusal('DATE', String, '2024-03-10'), /setTypeParser for DATE/);
  });

  it('keeps an unsigned integer beyond BIGINT in a NUMERIC', async () => {
    assert.equal(await table.trip('NUMERIC(22,2)', t.uint64, 2n ** 64n - 1n), 2n ** 64n - 1n);
  });

  it('keeps arrays in array columns', async () => {
    for (const [column, item, value] of [
      ['TEXT[]', t.nullable(String), ['a,b', '"', '{}', 'NULL', null]],
      ['BIGINT[]', t.int64, [2n ** 63n - 1n]],
      ['INT[][]', sqlArray(t.int), [[1], [2]]],
      ['TIMESTAMPTZ[]', Date, [at]],
      ['BYTEA[]', t.bytes(), [Uint8Array.of(0, 255)]],
      ['JSONB[]', Size, [instance(Size, { width: 1, height: 2 })]],
    ] as const) {
      assert.deepEqual(await table.trip(column, sqlArray(item), value), value);
      assert.equal(await table.text('cardinality(value)'), `${value.flat().length}`);
    }
    const days = [new Date('2024-03-10')];
    assert.deepEqual(await table.trip('DATE[]', sqlArray(Date), days, DateFormat('date', db)), days);
  });

  it('names the parser that makes floats of an array of decimals', async () => {
    for (const type of [decimal128, t.nullable(decimal128), t.decimal(), t.decimal({ as: Decimal })]) {
      for (const text of ['19.99', '100.00', '1.000000000000000001']) {
        const Holder = holderOf(sqlArray(type));
        const [row] = await table.query('SELECT $1::numeric[] AS value', [[text]]);
        assert.match(
          decodeError(() => table.serializer.fromRecord(Holder, row, db)).message,
          /setTypeParser.*1231/,
        );
      }
    }
  });

  it('names the parser that would keep microseconds', async () => {
    assert.match(
      await table.refusal('TIMESTAMPTZ', Temporal.Instant, Temporal.Instant.from(at.toISOString())),
      /setTypeParser.*TIMESTAMPTZ/,
    );
    assert.equal(
      `${await table.trip('DATE', Temporal.PlainDate, new Temporal.PlainDate(2024, 3, 10))}`,
      '2024-03-10',
    );
  });

  it('keeps a duration in an INTERVAL', async () => {
    for (const text of ['P1Y2M3DT4H5M6.789S', 'PT-1H-30M', 'PT-0.5S', 'PT0S']) {
      const read = (await table.trip('INTERVAL', Duration, Duration.fromISO(text))) as Duration;
      assert.equal(read.toISO(), text);
    }
  });

  it('asks how JSON comes when free-form JSON is in a TEXT column', async () => {
    for (const value of [{ a: 1 }, 'a'])
      assert.match(await table.refusal('TEXT', t.json, value), /json: 'text' or json: 'parsed'/);
  });
});

describe('pg, with JSON said to be parsed and BIGINT as bigint', () => {
  itMapsRows(connect({ [INT8]: BigInt }, { json: 'parsed' }), { json: /setTypeParser for JSON/ });
});

describe('pg, with dates and JSON as text', () => {
  const table = connect(
    { [DATE]: String, [TIMESTAMP]: String, [TIMESTAMPTZ]: String, [JSONB]: String },
    { json: 'text' },
  );
  itMapsRows(table);

  it('reads an array of JSON that the driver still parses, or names its parser where that is in doubt', async () => {
    for (const items of [['123', 'abc'], [123, '123'], [{ a: '1' }]])
      assert.deepEqual(await table.trip('JSONB[]', sqlArray(t.json), items), items);
    assert.match(await table.refusal('JSONB[]', sqlArray(t.json), ['123']), /setTypeParser.*3807/);
    assert.match(await table.refusal('JSONB[]', sqlArray(t.json), [2n ** 60n]), /setTypeParser.*3807/);
  });

  it('keeps a TIMESTAMP in UTC with the format sql, and names the options without it', async () => {
    assert.deepEqual(await table.trip('TIMESTAMP', Date, at, DateFormat('sql', db)), at);
    assert.equal(await table.text('value'), '2024-03-10 02:30:00.123');
    assert.match(await table.refusal('TIMESTAMP', Date, at), /parseInputDatesAsUTC.*zone: 'UTC'/);
  });
});

describe('pg, with numbers parsed as floats', () => {
  const table = connect({ [INT8]: Number, [NUMERIC]: Number });

  it('names the parser that loses digits', async () => {
    assert.match(await table.refusal('BIGINT', t.int64, 2n ** 53n + 1n), /setTypeParser for INT8/);
    assert.match(await table.refusal('NUMERIC', decimal128, '19.99'), /setTypeParser.*1700/);
  });
});
