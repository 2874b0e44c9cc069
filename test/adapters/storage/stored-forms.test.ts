// What version 0.1.0 stored. Users' databases hold these forms, so they must always be read.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { deserialize, serialize } from 'bson';
import { type ProfileOptions, Serializer } from 'tagwire';
import { bsonProfile } from 'tagwire/bson';
import { sqlProfile } from 'tagwire/sql';
import { temporal } from 'tagwire/temporal';
import { Temporal } from 'temporal-polyfill';
import { comparable, Parcel, parcel } from '../../databases/models.js';
import { newer, older } from './stored-classes.js';

const ROW = {
  id: 12n,
  label: 'Zoë\'s "box" 📦; --',
  count: 5000000000,
  weight: 0.30000000000000004,
  fragile: true,
  rank: 1,
  sent_at: new Date('2024-03-10T02:30:00.123Z'),
  seen_at: new Date('2024-07-01T23:59:59.999Z'),
  due: '2024-03-10',
  stamp: 1710037800123,
  wait: 'PT1H30M',
  seal: Buffer.of(0, 39, 92, 255),
  price: '12345678901234567890.10',
  secret: 'hash',
  memo: null,
  size_width: 2,
  size_height: 3.5,
  stops: '[{"city_name":"Oslo","arrived_at":"2024-03-11T08:00:00.500Z"}]',
  tally: '{"a.b":1}',
};

const SQLITE_ROW = {
  ...ROW,
  fragile: 1,
  sent_at: '2024-03-10T02:30:00.123Z',
  seen_at: '2024-07-01T23:59:59.999Z',
};

const DOCUMENT = Buffer.from(
  'bwEAABJpZAAMAAAAAAAAAAJsYWJlbAAWAAAAWm/DqydzICJib3giIPCfk6Y7IC0tABJjb3VudAAA8gUqAQAAAAF3ZWlnaHQANDMz' +
    'MzMz0z8IZnJhZ2lsZQABEHJhbmsAAQAAAAlzZW50X2F0ALsUMiaOAQAACXNlZW5fYXQA/7e9cJABAAACZHVlAAsAAAAyMDI0LTAz' +
    'LTEwABJzdGFtcAC7FDImjgEAAAJ3YWl0AAgAAABQVDFIMzBNAAVzZWFsAAQAAAAAACdc/xNwcmljZQASOiDYCzsS7UIAAAAAADww' +
    'AnNlY3JldAAFAAAAaGFzaAAKbWVtbwAQc2l6ZV93aWR0aAACAAAAAXNpemVfaGVpZ2h0AAAAAAAAAAxABHN0b3BzADUAAAADMAAt' +
    'AAAAAmNpdHlfbmFtZQAFAAAAT3NsbwAJYXJyaXZlZF9hdAD0kYYsjgEAAAAAA3RhbGx5AA4AAAAQYS5iAAEAAAAAAA==',
  'base64',
);

const db = { profile: 'db' };
const apiFor = (profile: ProfileOptions) =>
  new Serializer({ profiles: { db: { ...profile, naming: 'snake' } } });

describe('the stored forms', () => {
  for (const [dialect, row] of [
    ['postgres', ROW],
    ['mysql', ROW],
    ['sqlite', SQLITE_ROW],
  ] as const) {
    it(`of ${dialect} are read and written`, () => {
      const api = apiFor(sqlProfile({ dialect }));
      assert.deepEqual(comparable(api.fromRecord(Parcel, row, db)), comparable(parcel()));
      assert.deepEqual(api.toRecord(parcel(), db), row);
    });
  }

  it('of BSON are read and written', () => {
    const api = apiFor(bsonProfile());
    assert.deepEqual(comparable(api.fromRecord(Parcel, deserialize(DOCUMENT), db)), comparable(parcel()));
    assert.deepEqual(Buffer.from(serialize(api.toRecord(parcel(), db))), DOCUMENT);
  });
});

/** The values that JSON cannot hold stand in the file as `{ date }`, `{ bigint }` and `{ hex }`. */
function revive(_key: string, value: any): unknown {
  if (value?.date) return new Date(value.date);
  if (value?.bigint) return BigInt(value.bigint);
  return value?.hex ? Buffer.from(value.hex, 'hex') : value;
}

/** Luxon's and Temporal's values, which equality would not look into, as their text. */
const shown = (value: object) =>
  Object.entries(value).map(([key, item]) => [key, item?.toJSON ? item.toJSON() : item]);

describe('what earlier releases wrote', () => {
  const lines = readFileSync('test/adapters/storage/stored-forms.jsonl', 'utf8').trim().split('\n');
  for (const { sample, medium, stored } of lines.map((line) => JSON.parse(line, revive))) {
    it(`of the ${sample} class is read from ${medium}`, () => {
      const expected = sample === 'older' ? older() : newer();
      const type = expected.constructor as new () => object;
      const profile =
        medium === 'json' || medium === 'bson'
          ? bsonProfile()
          : sqlProfile({ dialect: medium, json: 'text' });
      const api = new Serializer({ types: temporal(Temporal), profiles: { db: profile } });
      const record = medium === 'bson' ? deserialize(Buffer.from(stored, 'base64')) : stored;
      const read = medium === 'json' ? api.parse(type, stored) : api.fromRecord(type, record, db);
      // A Decimal128 has no spelling of its own.
      if (medium === 'bson' && 'prices' in expected) expected.prices = ['0.00000001', '19.90'];
      assert.deepEqual(shown(read), shown(expected));
    });
  }
});
