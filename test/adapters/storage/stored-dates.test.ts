// Dates that a database would give back changed.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import { DateFormat, type ProfileOptions, Serializer, t } from 'tagwire';
import { bsonProfile, decimal128 } from 'tagwire/bson';
import { columnTransformer, sqlProfile } from 'tagwire/sql';
import { temporal } from 'tagwire/temporal';
import { Temporal } from 'temporal-polyfill';
import { holderOf, instance } from '../../databases/models.js';
import { encodeError } from '../../support/issues.js';

const db = { profile: 'db' };
const types = temporal(Temporal);
const apiFor = (profile: ProfileOptions, zone?: string) =>
  new Serializer({ types, zone, profiles: { db: profile } });
const write = (api: Serializer, Holder, value: unknown) =>
  api.toRecord(instance<{ value: unknown }>(Holder, { value }), db).value;
const read = (api: Serializer, Holder, value: unknown): any => api.fromRecord(Holder, { value }, db);

describe('a field that is a day only in JSON', () => {
  const Day = holderOf(Date, DateFormat('date'));

  it('is refused where a DATE would keep the day before', () => {
    for (const dialect of ['postgres', 'mysql'] as const) {
      const west = apiFor(sqlProfile({ dialect, zone: 'America/New_York' }));
      assert.match(
        encodeError(() => write(west, Day, new Date('2024-03-10'))).message,
        /value: .*profile: \['default', 'db'\]/,
      );
      const east = apiFor(sqlProfile({ dialect, zone: 'Asia/Tokyo' }));
      assert.deepEqual(write(east, Day, new Date('2024-03-10')), new Date('2024-03-10'));
      const time = new Date('2024-03-10T01:00Z');
      assert.deepEqual(write(west, Day, time), time);
    }
  });

  it("is refused where a DateTime's own midnight would be lost, and kept as a day", () => {
    const tokyo = DateTime.fromISO('2024-03-10', { zone: 'Asia/Tokyo' });
    for (const profile of [
      sqlProfile({ dialect: 'sqlite' }),
      sqlProfile({ dialect: 'postgres', zone: 'UTC' }),
      bsonProfile(),
    ]) {
      const api = apiFor(profile);
      encodeError(() => write(api, holderOf(DateTime, DateFormat('date')), tokyo));
      assert.equal(write(api, holderOf(DateTime, DateFormat('date', db)), tokyo), '2024-03-10');
    }
  });

  it('is read as that day, in whichever zone the driver or the profile is', () => {
    const api = apiFor(sqlProfile({ dialect: 'mysql', zone: 'UTC' }), 'America/New_York');
    assert.deepEqual(api.toJSON(read(api, Day, new Date('2024-03-10'))), { value: '2024-03-10' });
    const west = apiFor(bsonProfile({ zone: 'America/New_York' }));
    const held = read(west, holderOf(DateTime, DateFormat('date')), new Date('2024-03-10'));
    assert.deepEqual(west.toJSON(held), { value: '2024-03-10' });
  });
});

describe('local time in a column', () => {
  const berlin = apiFor(sqlProfile({ dialect: 'mysql', zone: 'Europe/Berlin' }));
  const Local = holderOf(Date, DateFormat('sql', db));

  it('is refused in the hour that would come back as the one before', () => {
    const [first, second] = [new Date('2024-10-27T00:30Z'), new Date('2024-10-27T01:30Z')];
    for (const Holder of [Local, holderOf(Date)]) {
      assert.deepEqual(read(berlin, Holder, write(berlin, Holder, first)).value, first);
      assert.match(encodeError(() => write(berlin, Holder, second)).message, /twice/);
    }
  });

  it('is read with no offset, also where the clocks skipped it, and in a JSON column', () => {
    assert.deepEqual(read(berlin, Local, '2024-03-31 02:30:00').value, new Date('2024-03-31T01:30Z'));
    const sqlite = apiFor(sqlProfile({ dialect: 'sqlite' }));
    assert.deepEqual(read(sqlite, holderOf([Date]), '["2024-06-09T07:45"]').value, [
      new Date('2024-06-09T07:45Z'),
    ]);
  });
});

describe("Temporal's finer digits", () => {
  const instant = Temporal.Instant.from('2024-06-09T07:45:00.123456Z');

  it('are refused for a BSON date, and kept in text', () => {
    const api = apiFor(bsonProfile());
    assert.match(
      encodeError(() => write(api, holderOf([Temporal.Instant]), [instant])).message,
      /value\[0\]: .*round\('millisecond'\)/,
    );
    assert.equal(write(api, holderOf(Temporal.Instant, DateFormat('iso', db)), instant), `${instant}`);
  });

  it('are refused for a time column of TypeORM, and kept in text', () => {
    const fine = instant.add({ nanoseconds: 1 }).toZonedDateTimeISO('UTC');
    for (const value of [
      instant,
      Temporal.PlainDateTime.from('2024-06-09T07:45:00.0001'),
      fine.toPlainTime(),
      Temporal.Duration.from({ nanoseconds: 1 }),
    ]) {
      const type = value.constructor as any;
      assert.match(
        encodeError(() => columnTransformer(type, { types }).to(value)).message,
        /dateFormat: 'iso'/,
      );
      const { to, from } = columnTransformer(type, { types, dateFormat: 'iso' });
      assert.equal(`${from(to(value))}`, `${value}`);
    }
  });
});

it('TypeORM refuses a long integer that t.json would give back as a string', () => {
  assert.match(encodeError(() => columnTransformer(t.json).to({ id: 2n ** 60n })).message, /t\.int64/);
});

it('an instance under decimal128 has no exponent in JSON, and fits a Decimal128', () => {
  const api = apiFor(bsonProfile());
  const type = decimal128.as(Decimal);
  for (const value of [new Decimal('1e-8'), new Decimal('1.5e60'), new Decimal('1e-99')]) {
    assert.equal(api.toJSON(value, { type }), value.toFixed());
    assert.ok(read(api, holderOf(type), write(api, holderOf(type), value)).value.equals(value));
  }
});
