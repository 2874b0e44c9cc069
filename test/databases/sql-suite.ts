// What must hold on every SQL database, under each of its driver's modes.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { DateFormat, Nullable, Serializer, type SerializerOptions, serializer, t } from 'tagwire';
import { type SqlOptions, sqlProfile } from 'tagwire/sql';
import { decodeError } from '../support/issues.js';
import { Book, Character, comparable, holderOf, instance, Parcel, Product, parcel } from './models.js';

export const db = { profile: 'db' };

/** The URL of a server, which `npm run test:databases` provides. */
export const urlOf = (variable: string): string =>
  process.env[variable] || assert.fail(`${variable} is not set; run npm run test:databases`);

const COLUMN_TYPES = {
  postgres: { instant: 'TIMESTAMPTZ', bytes: 'BYTEA', json: 'JSONB', decimal: 'NUMERIC(30,2)', text: 'TEXT' },
  mysql: { instant: 'DATETIME(3)', bytes: 'BLOB', json: 'JSON', decimal: 'NUMERIC(30,2)', text: 'CHAR' },
  sqlite: { instant: 'TEXT', bytes: 'BLOB', json: 'TEXT', decimal: 'TEXT', text: 'TEXT' },
};

type Query = (sql: string, values?: unknown[]) => Promise<Record<string, unknown>[]>;

/** A connection with a temporary table, and the serializer for its rows. */
export class Table {
  readonly serializer: Serializer;

  constructor(
    readonly options: SqlOptions,
    readonly query: Query,
    settings: SerializerOptions = {},
  ) {
    this.serializer = new Serializer({
      ...settings,
      profiles: { db: sqlProfile({ naming: 'snake', ...options }) },
    });
  }

  /** Makes the table anew, with one row. */
  async store(columns: string, value: object): Promise<void> {
    const record = this.serializer.toRecord(value, db);
    const keys = Object.keys(record).map((key) => this.quote(key));
    const marks = keys.map((_, index) => (this.options.dialect === 'postgres' ? `$${index + 1}` : '?'));
    // A new name each time, since prepared statements remember the columns of the old table.
    this.name = `tagwire_${++Table.count}`;
    await this.query(`CREATE TEMPORARY TABLE ${this.name} (${columns})`);
    await this.query(`INSERT INTO ${this.name} (${keys}) VALUES (${marks})`, Object.values(record));
  }

  async select(what = '*') {
    return (await this.query(`SELECT ${what} FROM ${this.name}`))[0];
  }

  async load<T extends object>(type: new () => T): Promise<T> {
    return this.serializer.fromRecord(type, await this.select(), db) as T;
  }

  /** An expression as the database itself spells it. */
  async text(expression: string) {
    return (await this.select(`CAST(${expression} AS ${COLUMN_TYPES[this.options.dialect].text}) AS spelled`))
      .spelled;
  }

  /** What comes back of one value in one column. */
  async trip(column: string, type, value: unknown, ...decorators) {
    const Holder = holderOf(type, ...decorators);
    await this.store(`value ${column}`, instance(Holder, { value }));
    return (await this.load(Holder)).value;
  }

  /** The message with which reading the value back is refused. */
  async refusal(column: string, type, value: unknown, ...decorators): Promise<string> {
    const Holder = holderOf(type, ...decorators);
    await this.store(`value ${column}`, instance(Holder, { value }));
    const row = await this.select();
    return decodeError(() => this.serializer.fromRecord(Holder, row, db)).message;
  }

  private static count = 0;
  name = '';

  private quote(key: string): string {
    return this.options.dialect === 'mysql' ? `\`${key}\`` : `"${key}"`;
  }
}

/** For each sort of value that the mode would spoil, the option that the error must name. */
export interface Refusals {
  integers?: RegExp;
  json?: RegExp;
  /** The driver turns a long integer in JSON into a string, which only a typed field can undo. */
  jsonDigitsAsString?: boolean;
}

export function itMapsRows(table: Table, refusals: Refusals = {}): void {
  const { dialect } = table.options;
  const { instant, bytes, json, decimal } = COLUMN_TYPES[dialect];
  const quoted = (name: string) => (dialect === 'mysql' ? `\`${name}\`` : name);

  it('stores every sort of field in its own terms, and reads it back', async () => {
    await table.store(
      `id BIGINT, label TEXT, count BIGINT, weight DOUBLE PRECISION, fragile BOOLEAN, ${quoted('rank')} SMALLINT,
       sent_at ${instant}, seen_at ${instant}, due DATE, stamp BIGINT, wait TEXT, seal ${bytes}, price ${decimal},
       secret TEXT, memo TEXT, code TEXT, size_width INT, size_height NUMERIC(5,2), stops ${json}, tally ${json}`,
      parcel(),
    );
    assert.deepEqual(comparable(await table.load(Parcel)), comparable(parcel()));
    const city = dialect === 'postgres' ? "stops->0->>'city_name'" : "JSON_EXTRACT(stops, '$[0].city_name')";
    assert.match(`${await table.text(city)}`, /^"?Oslo"?$/);
    assert.equal(await table.text(quoted('rank')), '1');
    assert.equal(await table.text('fragile'), dialect === 'postgres' ? 'true' : '1');
    assert.equal(await table.text('stamp'), '1710037800123');
    assert.equal(await table.text('price'), '12345678901234567890.10');
    assert.equal(
      await table.text(dialect === 'postgres' ? "upper(encode(seal, 'hex'))" : 'HEX(seal)'),
      '00275CFF',
    );
  });

  it('scenario: a column is not a JSON key, and NULL is null', async () => {
    for (const [day, stored] of [
      ['20200312', '2020-03-12'],
      [null, null],
    ]) {
      const data = { title: 'Go', published_date: day };
      await table.store('title TEXT, publishing_date DATE', serializer.fromJSON(Book, data));
      assert.equal(await table.text('publishing_date'), stored);
      assert.deepEqual(serializer.toJSON(await table.load(Book)), data);
    }
  });

  it('keeps a calendar day, whatever the zones of the machine and the field', async () => {
    for (const day of ['2024-03-10', '2024-11-03', '2024-02-29', '1969-12-31', '1850-01-01', '9999-12-30']) {
      for (const zone of ['UTC', '+13:00', '-11:00']) {
        const midnight = new Date(`${day}T00:00${zone.replace('UTC', 'Z')}`);
        assert.deepEqual(
          await table.trip('DATE', Date, midnight, DateFormat('date', { ...db, zone })),
          midnight,
        );
        assert.equal(await table.text('value'), day);
      }
    }
  });

  it('keeps a field that is a day only in JSON as that day, or refuses it', async () => {
    for (const [format, day] of [
      ['date', '2024-03-10'],
      ['dd.MM.yyyy', '10.03.2024'],
    ]) {
      for (const zone of ['UTC', 'Asia/Tokyo', 'America/New_York']) {
        const Day = holderOf(Date, DateFormat(format, { zone }));
        try {
          await table.store('value DATE', serializer.fromJSON(Day, { value: day }));
        } catch (error) {
          assert.match(`${error}`, /EncodeError.*could come back as another day/);
          continue;
        }
        assert.deepEqual(serializer.toJSON(await table.load(Day)), { value: day });
      }
    }
  });

  it('scenario: one class, three homes: a row has no document id', async () => {
    for (const allianceId of [99000006n, null]) {
      const character = instance(Character, { name: 'Kit', allianceId });
      await table.store(
        'name TEXT, alliance_id BIGINT',
        instance(Character, { ...character, _id: 'a'.repeat(24) }),
      );
      assert.equal(await table.text('alliance_id'), allianceId && '99000006');
      assert.deepEqual(await table.load(Character), character);
    }
  });

  it('scenario: exact money', async () => {
    await table.store(`price ${decimal}`, serializer.parse(Product, '{"price":"19.99"}'));
    assert.equal(await table.text('price'), '19.99');
    assert.equal(serializer.stringify(await table.load(Product)), '{"price":"19.99"}');
  });

  it('keeps a long integer, or names the option that would', async () => {
    for (const long of [2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n) + 1n]) {
      for (const [type, value] of [
        [t.int64, long],
        [BigInt, long],
        [String, `${long}`],
      ]) {
        if (refusals.integers) assert.match(await table.refusal('BIGINT', type, value), refusals.integers);
        else assert.equal(await table.trip('BIGINT', type, value), value);
        assert.equal(await table.text('value'), `${long}`);
      }
      const row = await table.select();
      const { message } = decodeError(() => table.serializer.fromRecord(holderOf(Number), row, db));
      assert.match(message, refusals.integers ?? /keeps its digits/);
    }
  });

  it('keeps a long integer inside JSON, or names the option that would', async () => {
    for (const type of [t.json, t.record([t.int64])]) {
      const value = { ids: [9007199254740993n] };
      if (refusals.json) assert.match(await table.refusal(json, type, value), refusals.json);
      else {
        const expected =
          type === t.json && refusals.jsonDigitsAsString ? { ids: ['9007199254740993'] } : value;
        assert.deepEqual(await table.trip(json, type, value), expected);
      }
      assert.match(`${await table.text('value')}`, /\[9007199254740993\]/);
    }
  });

  it('keeps any JSON value in a JSON column', async () => {
    const values: unknown[] = [{ a: [1, null, 'x'] }, [], ['a', 'b'], 1.5, true, 'plain', '', null];
    if (table.options.json || dialect !== 'mysql') values.push('123', 'null');
    if (table.options.json || dialect === 'sqlite') values.push('{"a":1}', '[]', '"quoted"');
    for (const value of values) assert.deepEqual(await table.trip(json, t.json, value), value);
    assert.equal(await table.trip(json, [String], null, Nullable()), null);
    assert.equal(await table.text('value'), null);
  });

  it('reads a typed JSON column that is declared as text', async () => {
    assert.deepEqual(
      await table.trip('TEXT', t.set(t.int64), new Set([2n ** 62n + 1n])),
      new Set([2n ** 62n + 1n]),
    );
  });
}
