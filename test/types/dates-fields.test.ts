import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DateTime } from 'luxon';
import {
  DateFormat,
  Field,
  goLayout,
  JsonName,
  ReadOnly,
  Serializer,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';

class Meeting {
  @JsonName('time_at') @Field(DateTime) at!: DateTime;
}

function issueOf(type: any, data: unknown) {
  const result = serializer.safeFromJSON(type, data);
  assert.ok(!result.ok);
  assert.equal(result.error.issues.length, 1);
  return result.error.issues[0]!;
}

test('scenario: microseconds and an offset are read by default and by a Go layout', () => {
  class Sample {
    @Field(Date) plain!: Date;
    @DateFormat(goLayout('2006-01-02T15:04:05.999999999-07:00')) go!: Date;
  }
  const text = '2021-05-22T18:31:59.588379+00:00';
  const sample = serializer.fromJSON(Sample, { plain: text, go: text });
  assert.deepEqual([+sample.plain, +sample.go], [1621708319588, 1621708319588]);
});

test('scenario: the offset survives, in a DateTime', () => {
  const text = '{"time_at":"2020-01-01T02:02:05+07:00"}';
  assert.equal(serializer.stringify(serializer.parse(Meeting, text)), text);
});

test('scenario: three mistakes, three messages', () => {
  const wanted = 'a valid date in the format rfc3339, like "2021-05-22T18:31:59.588Z"';
  assert.deepEqual(
    ['', true, 'wrong-format'].map((time_at) => issueOf(Meeting, { time_at })),
    [
      { path: ['time_at'], code: 'format', message: `must not be empty; expected ${wanted}` },
      { path: ['time_at'], code: 'type', message: `expected a string with ${wanted}, got true` },
      { path: ['time_at'], code: 'format', message: `expected ${wanted}, got "wrong-format"` },
    ],
  );
});

test('a write-only date is never quoted', () => {
  class Proof {
    @WriteOnly() @DateFormat('date') born!: Date;
  }
  assert.doesNotMatch(issueOf(Proof, { born: '1987-02-30' }).message, /1987/);
});

test('scenario: one field, one layout', () => {
  const day = new Date('2014-05-15');
  class Go {
    @DateFormat(goLayout('Jan 02, 2006')) long = day;
    @DateFormat(goLayout('Mon Jan _2')) short = day;
    @DateFormat(goLayout('20060102')) packed = day;
    @DateFormat(goLayout('20060102T150405Z')) stamp = day;
  }
  class Tokens {
    @DateFormat('LLL dd, yyyy') long = day;
    @DateFormat('EEE LLL d') short = day;
    @DateFormat('yyyyMMdd') packed = day;
    @DateFormat("yyyyMMdd'T'HHmmss'Z'") stamp = day;
  }
  for (const value of [new Go(), new Tokens()]) {
    assert.deepEqual(serializer.toJSON(value), {
      long: 'May 15, 2014',
      short: 'Thu May 15',
      packed: '20140515',
      stamp: '20140515T000000Z',
    });
    value.packed = new Date('+010000-01-01');
    assert.throws(() => serializer.toJSON(value), {
      name: 'EncodeError',
      message: /packed: .*years 0 to 9999/,
    });
  }
});

test('one option makes every date a number', () => {
  class Log {
    @Field([Date]) seen = [new Date(1621708319588)];
    @Field(Meeting) next = serializer.fromJSON(Meeting, { time_at: '1970-01-01T07:01:00+07:00' });
  }
  const unix = new Serializer({ dateFormat: 'unix' });
  const data = { seen: [1621708319], next: { time_at: 60 } };
  assert.deepEqual(unix.toJSON(new Log()), data);
  assert.deepEqual(unix.fromJSON(Log, data).seen, [new Date(1621708319000)]);
});

test("scenario: MySQL's dates inside JSON are read by the field that reads RFC 3339", () => {
  const [mysql, rfc] = ['2022-11-03 07:08:09.000000', '2022-11-03T07:08:09Z'];
  assert.deepEqual(serializer.fromJSON(t.date('iso', { zone: 'UTC' }), mysql), new Date(rfc));
  const india = t.date('iso', { zone: 'Asia/Kolkata' });
  assert.deepEqual(serializer.fromJSON(india, rfc), new Date(rfc));
  assert.equal(+serializer.fromJSON(india, mysql), Date.parse(rfc) - 5.5 * 3_600_000);
});

test('31 April does not become 1 May', () => {
  class Delivery {
    @DateFormat('date') day!: Date;
  }
  assert.equal(issueOf(Delivery, { day: '2023-04-31' }).code, 'format');
});

test('strict RFC 3339 refuses a date alone', () => {
  class Audit {
    @DateFormat('rfc3339', { strict: true }) at!: Date;
  }
  assert.equal(issueOf(Audit, { at: '2024-03-10' }).code, 'format');
});

test('a class with a yearless layout is read once that field is read-only', () => {
  class Alarm {
    @DateFormat('HH:mm') at = new Date(0);
  }
  class ShownAlarm {
    @ReadOnly() @DateFormat('HH:mm') at = new Date(0);
  }
  assert.throws(() => serializer.fromJSON(Alarm, {}), {
    name: 'DefinitionError',
    message: /Alarm.*no year/s,
  });
  assert.deepEqual(serializer.toJSON(serializer.fromJSON(ShownAlarm, { at: '07:00' })), { at: '00:00' });
});
