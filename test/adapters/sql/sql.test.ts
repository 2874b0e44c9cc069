import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { DateFormat, Enum, Field, JsonString, Nullable, RawJson, Serializer, t, WriteOnly } from 'tagwire';
import { type SqlOptions, sqlArray, sqlProfile } from 'tagwire/sql';
import { holderOf, instance, Rank, Size, Stop } from '../../databases/models.js';
import { decodeError, encodeError, mistake, readFaults, writeFaults } from '../../support/issues.js';

const db = { profile: 'db' };
const at = new Date('2024-03-10T02:30:00.123Z');

function columnsOf(options: SqlOptions) {
  const api = new Serializer({ profiles: { db: sqlProfile(options) } });
  return {
    api,
    write: (type, value, ...decorators) =>
      api.toRecord(instance(holderOf(type, ...decorators), { value }), db).value,
    read: (type, value, ...decorators) => api.fromRecord(holderOf(type, ...decorators), { value }, db).value,
  };
}
const postgres = columnsOf({ dialect: 'postgres' });
const mysql = columnsOf({ dialect: 'mysql' });
const sqlite = columnsOf({ dialect: 'sqlite' });

function inZone(zone: string, action: () => void): void {
  const { TZ } = process.env;
  process.env.TZ = zone;
  try {
    action();
  } finally {
    if (TZ === undefined) delete process.env.TZ;
    else process.env.TZ = TZ;
  }
}

describe('sqlProfile', () => {
  it('refuses wrong options', () => {
    assert.match(
      mistake(() => sqlProfile({ dialect: 'oracle' as 'mysql' })),
      /dialect is one of .* not "oracle"/,
    );
    assert.match(
      mistake(() => sqlProfile(undefined as never)),
      /dialect is one of/,
    );
    assert.match(
      mistake(() => sqlProfile({ dialect: 'mysql', json: 'raw' as 'text' })),
      /json is one of/,
    );
    assert.match(
      mistake(() => columnsOf({ dialect: 'mysql', namng: 'snake' } as SqlOptions)),
      /"namng".*naming/,
    );
  });

  it('loads no driver', () => {
    assert.deepEqual(
      Object.keys(require.cache).filter((path) =>
        /node_modules.(pg|mysql2|better-sqlite3|typeorm)\b/.test(path),
      ),
      [],
    );
  });
});

describe('numbers and booleans', () => {
  it('reads a number from text only if it keeps its digits', () => {
    for (const text of [
      '19.99',
      '19.9900',
      '-0.50',
      '0.000',
      '100',
      '0.00000001',
      '1e+30',
      '9007199254740992',
    ])
      assert.equal(postgres.read(Number, text), Number(text));
    for (const data of ['0.12345678901234567890', '9007199254740993', 9007199254740993n, '1e999', '1e-999'])
      assert.deepEqual(
        readFaults(() => postgres.read(Number, data)),
        ['range at value'],
      );
    for (const text of ['', ' 1', 'NaN', 'Infinity', '0x10', '$1.00'])
      assert.deepEqual(
        readFaults(() => postgres.read(Number, text)),
        ['type at value'],
      );
    assert.deepEqual(
      readFaults(() => postgres.read(t.int, '1.5')),
      ['type at value'],
    );
    assert.deepEqual(
      readFaults(() => postgres.read(t.int64, '1.50')),
      ['format at value'],
    );
  });

  it('takes only 0 and 1 for a boolean', () => {
    for (const data of [true, 1, 1n, '1', Buffer.of(1)]) assert.equal(mysql.read(Boolean, data), true);
    for (const data of [false, 0, 0n, '0', Buffer.of(0)]) assert.equal(mysql.read(Boolean, data), false);
    for (const data of [2, 'false', Buffer.of(2), Buffer.of(0, 1), null])
      assert.deepEqual(
        readFaults(() => mysql.read(Boolean, data)),
        ['type at value'],
      );
  });

  it('reads an enum from any integer, also where its members are of two sorts', () => {
    for (const data of [1, 1n, '1']) assert.equal(sqlite.read(Number, data, Enum(Rank)), Rank.High);
    assert.deepEqual(
      [1n, 'a'].map((data) => sqlite.read(t.enum([1, 'a']), data)),
      [1, 'a'],
    );
  });

  it('refuses text that UTF-8 cannot hold', () => {
    assert.deepEqual(
      writeFaults(() => postgres.write(String, '📦'.slice(0, 1))),
      ['format at value'],
    );
  });

  it('does not quote a write-only value', () => {
    assert.doesNotMatch(
      decodeError(() => postgres.read(Number, '0.123456789012345678901', WriteOnly(db))).message,
      /123/,
    );
  });
});

describe('dates', () => {
  it("reads the start of a day as that day, in any of the machine's zones", () => {
    // In São Paulo, 4 November 2018 began at one o'clock.
    for (const zone of [
      'Asia/Tokyo',
      'America/Sao_Paulo',
      'Pacific/Kiritimati',
      'Pacific/Pago_Pago',
      'UTC',
    ]) {
      inZone(zone, () => {
        for (const format of ['date', 'yyyy-MM-dd']) {
          for (const given of [new Date(2018, 10, 4), new Date('2018-11-04'), '2018-11-04'])
            assert.deepEqual(
              postgres.read(Date, given, DateFormat(format, db)),
              new Date('2018-11-04'),
              zone,
            );
        }
      });
    }
  });

  it("reads a driver's midnight as a day for a field that is a day only in JSON, and other times as instants", () => {
    inZone('Asia/Tokyo', () => {
      assert.deepEqual(
        postgres.read(Date, new Date(2024, 2, 10), DateFormat('date')),
        new Date('2024-03-10'),
      );
      assert.deepEqual(postgres.read(Date, at, DateFormat('date')), at);
      assert.deepEqual(postgres.read(Date, new Date(2024, 2, 10)), new Date('2024-03-09T15:00Z'));
    });
  });

  it('never quotes a field that is write-only in JSON', () => {
    assert.doesNotMatch(decodeError(() => postgres.read(Number, 'hunter2', WriteOnly())).message, /hunter2/);
  });

  it('reads a time with no offset only where its zone is certain', () => {
    const text = '2024-03-10 02:30:00.123';
    inZone('UTC', () => assert.deepEqual(mysql.read(Date, text), at));
    inZone('Asia/Tokyo', () => {
      assert.match(decodeError(() => mysql.read(Date, text)).message, /timezone: 'Z'/);
      assert.deepEqual(columnsOf({ dialect: 'mysql', zone: 'UTC' }).read(Date, text), at);
      assert.deepEqual(
        columnsOf({ dialect: 'mysql', zone: '+01:00' }).read(Date, '2024-03-10 03:30:00.123'),
        at,
      );
      assert.deepEqual(sqlite.read(Date, text), at);
    });
  });

  it('does not let mysql2 write the second of two equal local times', () => {
    const [first, second] = [new Date('2024-11-03T08:30:00Z'), new Date('2024-11-03T09:30:00Z')];
    inZone('America/Los_Angeles', () => {
      assert.deepEqual(mysql.write(Date, first), first);
      assert.match(encodeError(() => mysql.write(Date, second)).message, /twice.*timezone: 'Z' in mysql2/);
      for (const { write } of [postgres, columnsOf({ dialect: 'mysql', zone: 'UTC' })])
        assert.deepEqual(write(Date, second), second);
    });
  });

  it('refuses dates that are invalid, infinite or out of range', () => {
    assert.deepEqual(
      writeFaults(() => mysql.write(Date, new Date(Number.NaN))),
      ['type at value'],
    );
    assert.deepEqual(
      readFaults(() => postgres.read(Date, Number.POSITIVE_INFINITY)),
      ['type at value'],
    );
    assert.deepEqual(
      readFaults(() => postgres.read(Date, new Date('+010001-01-01'))),
      ['range at value'],
    );
  });

  it("takes the profile's own dateFormat", () => {
    assert.equal(columnsOf({ dialect: 'sqlite', dateFormat: 'unix-ms' }).write(Date, at), at.getTime());
  });
});

describe('JSON columns', () => {
  it("hold the storage profile's names, and read the same as text or parsed", () => {
    const { write, read } = columnsOf({ dialect: 'mysql', naming: 'snake' });
    const stop = instance(Stop, { cityName: 'Oslo', arrivedAt: at });
    const text = '{"city_name":"Oslo","arrived_at":"2024-03-10T02:30:00.123Z"}';
    assert.equal(write(Stop, stop), text);
    for (const data of [text, JSON.parse(text)]) assert.deepEqual(read(Stop, data), stop);
  });

  it('hold unions, tuples and raw text', () => {
    for (const [type, value, text] of [
      [t.union('k', { s: Size }), instance(Size, { width: 1, height: 2 }), '{"k":"s","width":1,"height":2}'],
      [t.tuple(Boolean, t.bytes('hex')), [true, Uint8Array.of(255)], '[true,"ff"]'],
      [t.raw, new RawJson('{ "a": 1.0 }'), '{ "a": 1.0 }'],
      [sqlArray(Boolean), [true], '[true]'],
    ]) {
      assert.equal(sqlite.write(type, value), text);
      assert.deepEqual(sqlite.read(type, text), value);
    }
  });

  it('read NULL as an empty array column with empty: true', () => {
    assert.deepEqual(postgres.read(sqlArray(String), null, Nullable({ empty: true })), []);
  });

  it('are always text under a scoped @JsonString', () => {
    for (const value of ['123', 123, { a: 1 }])
      assert.deepEqual(
        postgres.read(t.json, postgres.write(t.json, value, JsonString(db)), JsonString(db)),
        value,
      );
  });

  it('name the place of a fault inside them', () => {
    assert.deepEqual(
      readFaults(() => sqlite.read([Size], '[{"width":"1","height":2}]')),
      ['type at value.0.width'],
    );
    assert.deepEqual(
      readFaults(() => sqlite.read([Size], '[{')),
      ['syntax at value'],
    );
    assert.deepEqual(
      writeFaults(() => sqlite.write([t.int], [1, 1.5])),
      ['type at value.1'],
    );
  });

  it('stop at the depth limit', () => {
    const deep = `${'['.repeat(20_000)}${']'.repeat(20_000)}`;
    for (const read of [() => sqlite.read(t.json, deep), () => postgres.read(t.json, JSON.parse(deep))])
      assert.equal(decodeError(read).issues[0].code, 'limit');
  });
});

describe('an array that comes as text', () => {
  it('is refused unless it is spelled as PostgreSQL spells it', () => {
    for (const text of [
      '',
      'a',
      '{',
      '{a',
      '{a,}',
      '{,a}',
      '{"a}',
      '{"a"b}',
      '{a}b',
      '{a}}',
      '["a"]',
      '{'.repeat(50_000),
    ])
      assert.deepEqual(
        readFaults(() => postgres.read(sqlArray(String), text)),
        ['type at value'],
        text,
      );
  });
});

describe('values and untyped fields', () => {
  class Wrapped {
    constructor(readonly content: unknown) {}
    toJSON() {
      return this.content;
    }
    static fromJSON(data: unknown) {
      return new Wrapped(data);
    }
  }

  it('stores the scalar that toJSON gives as it is, and anything else as JSON', () => {
    for (const [content, column] of [
      ['19.99', '19.99'],
      ['[x', '[x'],
      [5, 5],
      [{ cents: 5 }, '{"cents":5}'],
    ]) {
      assert.equal(sqlite.write(Wrapped, new Wrapped(content)), column);
      for (const data of [column, content])
        assert.deepEqual(sqlite.read(Wrapped, data), new Wrapped(content));
    }
    assert.deepEqual(
      writeFaults(() => sqlite.write(Wrapped, new Wrapped('[1]'))),
      ['format at value'],
    );
  });

  it("carries a custom type's wire type as a column", () => {
    const state = t.custom(Boolean, { encode: (text) => text === 'on', decode: (on) => (on ? 'on' : 'off') });
    assert.deepEqual([sqlite.write(state, 'on'), sqlite.read(state, 0n)], [1, 'off']);
  });

  it('writes an untyped field by its run-time type, and reads what the driver gives', () => {
    class Loose {
      @Field() id: number = 1;
      when?: Date;
      count?: number;
      done?: boolean;
      tags: string[] = [];
    }
    const loose = instance(Loose, { when: at, count: 2, done: true, tags: ['a'] });
    const row = { id: 1, when: at.toISOString(), count: 2, done: 1, tags: '["a"]' };
    assert.deepEqual(sqlite.api.toRecord(loose, db), row);
    assert.deepEqual(postgres.api.fromRecord(Loose, { ...loose }, db), loose);
    assert.deepEqual({ ...sqlite.api.fromRecord(Loose, { ...row, count: 2n }, db) }, { ...row, tags: ['a'] });
    assert.match(
      decodeError(() => mysql.api.fromRecord(Loose, { count: 2 ** 60 }, db)).message,
      /supportBigNumbers/,
    );
  });
});
