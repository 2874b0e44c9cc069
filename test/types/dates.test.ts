import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { DateTime } from 'luxon';
import { DateFormat, Field, goLayout, Serializer, serializer, t } from 'tagwire';
import { mistake, readFaults } from '../support/issues';
import { holder, readX } from '../support/values';

const ISO = '2021-05-22T18:31:59.588Z';
const WRITTEN: [string, string | number, string][] = [
  ['iso', ISO, ISO],
  ['rfc3339', ISO, ISO],
  ['date', '2021-05-22', '2021-05-22T00:00:00.000Z'],
  ['sql', '2021-05-22 18:31:59.588', ISO],
  ['http', 'Sat, 22 May 2021 18:31:59 GMT', '2021-05-22T18:31:59.000Z'],
  ['unix', 1621708319, '2021-05-22T18:31:59.000Z'],
  ['unix-ms', 1621708319588, ISO],
  ["d MMMM yy 'at' h:mm a", '22 May 21 at 6:31 PM', '2021-05-22T18:31:00.000Z'],
  ["kkkk-'W'WW-c", '2021-W20-6', '2021-05-22T00:00:00.000Z'],
  ['DD', 'May 22, 2021', '2021-05-22T00:00:00.000Z'],
];
const EVERYDAY = {
  '2021-05-22t18:31:59z': '2021-05-22T18:31:59.000Z',
  '2021-05-22 18:31': '2021-05-22T18:31:00.000Z',
  '2021-05-22T18:31:59.5': '2021-05-22T18:31:59.500Z',
  '2021-05-22T18:31:59,999999999Z': '2021-05-22T18:31:59.999Z',
  '2021-05-22T18:31:59+0700': '2021-05-22T11:31:59.000Z',
  '2021-05-22 18:31:59-07': '2021-05-23T01:31:59.000Z',
  '2021-05-22 18:31:59.588 +05:30': '2021-05-22T13:01:59.588Z',
  '2021-05-22': '2021-05-22T00:00:00.000Z',
  '0000-02-29': '0000-02-29T00:00:00.000Z',
  '0099-12-31': '0099-12-31T00:00:00.000Z',
};

const write = (type: any, value: unknown) => serializer.toJSON(value, { type });
/** The instant that is read, or the code of the issue. */
function read(type: any, data: unknown) {
  const result = serializer.safeFromJSON(type, data);
  return result.ok ? new Date(Number(result.value)).toISOString() : result.error.issues[0]!.code;
}
const fails = (code: string) => (error: any) => error.name === 'EncodeError' && error.issues[0].code === code;

test('each format writes its spelling and reads it back', () => {
  for (const [format, written, back] of WRITTEN) {
    for (const strict of [false, true]) {
      const type = t.date(format, { strict });
      assert.equal(write(type, new Date(ISO)), written);
      assert.equal(serializer.stringify(new Date(ISO), { type }), JSON.stringify(written));
      assert.equal(read(type, written), back);
      assert.equal(read(t.dateTime(format, { strict }), written), back);
    }
  }
});

test('iso always writes a fraction, and rfc3339 only when there is one', () => {
  assert.equal(write(Date, new Date(-1000)), '1969-12-31T23:59:59.000Z');
  assert.equal(write(t.date('rfc3339'), new Date(-1000)), '1969-12-31T23:59:59Z');
  assert.equal(write(t.date('rfc3339'), new Date(-500)), '1969-12-31T23:59:59.500Z');
});

test('everyday spellings are read, unless the field is strict', () => {
  for (const format of ['iso', 'rfc3339', 'sql']) {
    for (const [text, instant] of Object.entries(EVERYDAY)) {
      assert.equal(read(t.date(format, { zone: 'UTC' }), text), instant, text);
      assert.equal(read(t.date(format, { strict: true }), text), 'format', text);
    }
  }
  assert.equal(read(t.date('rfc3339', { strict: true }), '2021-05-22T18:31:59.588379+00:00'), ISO);
  assert.equal(read(t.date('date'), ISO), 'format');
});

test('a time with no offset needs a zone, unless its format never has an offset', () => {
  const local = '2024-06-09T07:45';
  for (const type of [
    Date,
    DateTime,
    t.date('rfc3339'),
    t.dateTime('iso'),
    t.date('unix', { accept: ['iso'] }),
  ]) {
    assert.throws(() => serializer.fromJSON(type, local), { name: 'DecodeError', message: /option zone/ });
    assert.throws(() => serializer.parse([type], `["${local}:00.5"]`), /option zone/);
    assert.equal(+new Serializer({ zone: 'UTC' }).fromJSON(type, local), Date.parse(`${local}Z`));
    assert.equal(read(type, '2024-06-09'), '2024-06-09T00:00:00.000Z');
  }
  for (const type of [t.date('sql'), t.date("yyyy-MM-dd'T'HH:mm"), t.date('iso', { accept: ['sql'] })])
    assert.equal(read(type, local), `${local}:00.000Z`);
  assert.throws(() => serializer.fromJSON(Date, 'soon'), /in the format iso/);
});

test('an hour after noon is refused beside AM', () => {
  for (const [format, locale] of [
    ['yyyy t', 'en-US'],
    ['yyyy hh:mm a', 'en-US'],
    ['yyyy hh:mm a', 'en-GB'],
    ['yyyy HH:mm a', 'en-US'],
  ]) {
    const type = t.date(format, { locale });
    assert.equal(read(type, '2021 23:12 AM'), 'format', format);
    assert.equal(read(type, '2021 11:12 PM'), '2021-01-01T23:12:00.000Z', format);
  }
});

test('a year of two digits is written only if it would be read back', () => {
  for (const type of [t.date('dd.MM.yy'), t.date('dd.MM.yy', { locale: 'de' }), t.date('kk-WW-c')]) {
    for (const day of ['1961-06-01', '2060-06-01'])
      assert.deepEqual(serializer.fromJSON(type, write(type, new Date(day))), new Date(day));
    for (const day of ['1955-06-01', '1960-06-01', '2061-06-01'])
      assert.throws(() => write(type, new Date(day)), { name: 'EncodeError', message: /1961 to 2060/ });
  }
  assert.equal(read(t.date('dd.MM.yy'), '01.06.1955'), 'range');
  assert.equal(write(t.date(goLayout('02.01.06')), new Date('1955-06-01')), '01.06.55');
});

test('impossible and malformed dates are refused', () => {
  const days = [
    '2021-02-29',
    '1900-02-29',
    '2021-13-01',
    '2021-00-10',
    '2021-12-32',
    '2021-01-00',
    '2021-5-2',
    '20210522',
    ' 2021-05-22',
    '٢٠٢١-05-22',
  ];
  const times = [
    '',
    '18',
    '24:00',
    '18:60',
    '23:59:60',
    '18:31:',
    '18:31.5',
    '18:31:59.',
    '18:31 ',
    '18:31Z\n',
    '18:31+24:00',
    '18:31+07:60',
    '18:31+7',
    '18:31+07:',
    '18:31:59 07:00',
  ];
  for (const text of [...days, ...times.map((time) => `2021-05-22T${time}`)])
    assert.equal(read(Date, text), 'format', text);
  assert.equal(read(t.date('dd.MM.yyyy'), '30.02.2021'), 'format');
  assert.equal(read(t.date('yyyy h a'), '2021 13 PM'), 'format');
  assert.equal(read(t.date('d MMMM yyyy', { locale: 'de' }), '30 Februar 2021'), 'format');
});

test("http reads HTTP's obsolete spellings, and is always GMT", () => {
  const type = t.date('http', { zone: 'Asia/Tokyo' });
  assert.equal(write(type, new Date(0)), 'Thu, 01 Jan 1970 00:00:00 GMT');
  for (const text of ['Sunday, 02-May-21 08:00:00 GMT', 'Sun May  2 08:00:00 2021']) {
    assert.equal(read(type, text), '2021-05-02T08:00:00.000Z');
    assert.equal(read(t.date('http', { strict: true }), text), 'format');
  }
});

test('unix time drops what is past its unit, towards the past', () => {
  assert.equal(read(t.date('unix'), 1.001), '1970-01-01T00:00:01.001Z');
  assert.equal(read(t.date('unix'), 1621708319.5889), ISO);
  assert.equal(read(t.date('unix-ms'), -0.5), '1969-12-31T23:59:59.999Z');
  assert.equal(write(t.date('unix'), new Date(-1)), -1);
  assert.equal(read(t.date('unix', { strict: true }), 1.5), 'format');
  assert.equal(read(t.date('unix'), '1621708319'), 'type');
});

test('long counts of Unix time keep their digits', () => {
  for (const [type, text] of [
    [t.date('unix-us'), '1621708319588000'],
    [t.dateTime('unix-ns'), '1621708319588000000'],
    [t.date('unix', { fraction: true }), '1621708319.588'],
  ] as any) {
    assert.equal(serializer.stringify(serializer.parse(type, text), { type }), text);
    assert.equal(read(type, write(type, serializer.parse(type, text))), ISO);
    assert.equal(read(type, 'soon'), 'type');
  }
  assert.equal(+serializer.parse(t.date('unix-ns'), '1621708319588999999'), Date.parse(ISO));
  assert.equal(+serializer.parse(t.date('unix-ns'), '-1'), -1);
  assert.equal(write(t.date('unix', { fraction: true }), new Date(-1)), -0.001);
  assert.equal(read(t.date('unix-us', { strict: true }), 1.5), 'format');
  assert.equal(read(t.date('unix-ns'), 1e300), 'range');
  assert.match(
    mistake(() => read(t.date('iso', { fraction: true }), ISO)),
    /fraction is for Unix time/,
  );
});

test('accept tries more formats in order, numbers and strings alike', () => {
  const type = t.date('iso', { accept: ['unix-ms', 'dd/MM/yyyy', goLayout('01/02/2006')] });
  assert.equal(read(type, 1621708319588), ISO);
  assert.equal(read(type, '01/02/2021'), '2021-02-01T00:00:00.000Z');
  assert.equal(read(type, '01/22/2021'), '2021-01-22T00:00:00.000Z');
  assert.throws(
    () => serializer.fromJSON(type, true),
    /a string or a number .*or dd\/MM\/yyyy, like "22\/05\/2021"/,
  );
});

test('years run from 0 to 9999 in both directions', () => {
  const [first, last] = ['0000-01-01T00:00:00.000Z', '9999-12-31T23:59:59.999Z'];
  for (const text of [first, last]) assert.equal(write(Date, serializer.fromJSON(Date, text)), text);
  for (const [format] of WRITTEN) {
    assert.throws(() => write(t.date(format), new Date(Date.parse(first) - 1)), fails('range'));
    assert.throws(() => write(t.date(format, { zone: 'Asia/Tokyo' }), new Date(8.64e15)), fails('range'));
  }
  assert.throws(() => write(t.date('iso', { zone: '+01:00' }), new Date(last)), fails('range'));
  const late = '9999-12-31T23:00:00-05:00';
  assert.equal(read(Date, late), 'range');
  assert.equal(write(DateTime, serializer.fromJSON(DateTime, late)), late);
  for (const count of [1621708319588, 1e300, -Infinity])
    assert.equal(read(t.dateTime('unix'), count), 'range');
});

test("a value of the field's own type is taken as it is, if it is valid", () => {
  const dateTime = DateTime.utc(2021);
  const foreign = runInNewContext('new Date(0)');
  assert.equal(serializer.fromJSON(DateTime, dateTime), dateTime);
  assert.equal(serializer.fromJSON(Date, foreign), foreign);
  assert.equal(write(Date, foreign), '1970-01-01T00:00:00.000Z');
  assert.equal(read(Date, dateTime), 'type');
  assert.equal(read(DateTime, new Date(0)), 'type');
  assert.equal(read(Date, new Date(NaN)), 'type');
  assert.equal(read(Date, new Date(8e15)), 'range');
});

test('only a valid date is written', () => {
  for (const value of [ISO, 0, new Date(NaN), DateTime.utc(2021)])
    assert.throws(() => write(Date, value), fails('type'));
  for (const value of [new Date(0), DateTime.invalid('test')])
    assert.throws(() => write(DateTime, value), fails('type'));
});

test('a locale gives names and digits, on the Gregorian calendar', () => {
  const day = new Date('2021-03-22');
  for (const [locale, text] of [
    ['de', '22 März 2021'],
    ['ar-EG', '٢٢ مارس ٢٠٢١'],
    ['th', '22 มีนาคม 2021'],
  ]) {
    const type = t.date('d MMMM yyyy', { locale });
    assert.equal(write(type, day), text);
    assert.deepEqual(serializer.fromJSON(type, text), day);
  }
});

test('a format that cannot name an instant is written, not read', () => {
  for (const format of ['HH:mm', 'T', goLayout('15:04')]) {
    assert.equal(write(t.date(format), new Date(ISO)), '18:31');
    assert.throws(() => read(t.date(format), '18:31'), { name: 'DefinitionError', message: /no year/ });
    assert.equal(read(t.date(format, { accept: ['iso'] }), ISO), ISO);
  }
  assert.throws(() => read(t.date('yyyy ZZZZ'), '2021 UTC'), {
    name: 'DefinitionError',
    message: /Luxon does not read/,
  });
});

test('a wrong format or option is refused with its remedy', () => {
  const cases: [any, object, string][] = [
    ['2006-01-02', {}, 'write goLayout("2006-01-02")'],
    ['01/02/06', {}, 'write goLayout("01/02/06")'],
    ['Jan _2', {}, 'write goLayout("Jan _2")'],
    ['YYYY-MM-DD', {}, 'it is "yyyy-MM-dd"'],
    ['DD/MM/yyyy', {}, 'it is "dd/MM/yyyy"'],
    ['YYYY-MM-DDTHH:mmZ', {}, `it is "yyyy-MM-dd'T'HH:mmZZ"`],
    ['ddd, MMM Do YY [at] h A', {}, `it is "EEE, MMM d yy 'at' h a"`],
    ['yyyy-MM-ddTHH:mm', {}, "as in 'T'"],
    ['HH:mm:ss.SSSSSS', {}, 'stray SSSSSS'],
    ['ISO', {}, 'did you mean "iso"?'],
    ['unixms', {}, 'did you mean "unix-ms"?'],
    ['RFC3339', {}, 'did you mean "rfc3339"?'],
    ['constructor', {}, 'use one of iso, rfc3339'],
    ['', {}, 'use one of iso, rfc3339'],
    [7, {}, 'a string or goLayout'],
    ['iso', { zone: 'Mars/Olympus' }, 'an IANA name'],
    ['iso', { zone: 'local' }, 'an IANA name'],
    ['DD', { locale: 'en_US' }, 'language tag'],
    ['DD', { locale: 'zz' }, 'language tag'],
    ['iso', { accept: ['HH:mm'] }, 'take it out of accept'],
  ];
  for (const [format, options, remedy] of cases) {
    assert.throws(
      () => write(t.date(format, options), new Date(0)),
      (error: Error) => error.name === 'DefinitionError' && error.message.includes(remedy),
      `${format} should say ${remedy}`,
    );
  }
});

test('a token that is mixed up with another is refused, and the one that is meant is offered', () => {
  for (const [format, meant] of Object.entries({
    'dd/mm/yyyy': 'dd/MM/yyyy',
    'mm/dd/yyyy': 'MM/dd/yyyy',
    yyyymmdd: 'yyyyMMdd',
    'd.m.yyyy HH:mm': 'd.M.yyyy HH:mm',
    'dd-mmm-yyyy': 'dd-MMM-yyyy',
    'HH:MM:ss': 'HH:mm:ss',
    yyyyMMddHHMMss: 'yyyyMMddHHmmss',
    "yyyy-mm-dd'T'hh:MM:SS": "yyyy-MM-dd'T'HH:mm:ss",
    'hh:mm': 'HH:mm',
    "yyyy-MM-dd 'at' h:mm": "yyyy-MM-dd 'at' H:mm",
    'yyyy-MM-dd HH:ii': 'yyyy-MM-dd HH:mm',
    'yyyy-MM-dd kk:mm': 'yyyy-MM-dd HH:mm',
    'HH:mm:ss.fff': 'HH:mm:ss.SSS',
    'HH:mm:ss.sss': 'HH:mm:ss.SSS',
    'HH:mm:ssXXX': 'HH:mm:ssZZ',
    'kkkk-MM-dd': 'yyyy-MM-dd',
    "yyyy-'W'WW": "kkkk-'W'WW",
    unixnano: 'unix-ns',
  })) {
    for (const locale of ['en-US', 'de']) {
      const message = mistake(() => write(t.date(format, { locale }), new Date(0)));
      assert.ok(message.endsWith(`write ${JSON.stringify(meant)}`), message);
    }
  }
  const right = [
    'mm:ss',
    'HH:mm dd/MM/yyyy',
    'HHmm ddMMyyyy',
    'HH MM/dd/yyyy',
    'ss:mm:HH d.M.y',
    'h a MMM d',
    'h a, MM/dd',
    "H'h' mm'm'",
    'yyyyMMddHH',
    'kkkk-WW (yyyy-MM)',
  ];
  for (const format of right)
    assert.equal(
      write(t.date(format), new Date(ISO)),
      DateTime.fromISO(ISO, { zone: 'utc' }).toFormat(format),
    );
});

test('letters are stray exactly where Luxon has no such token', () => {
  const sample = DateTime.fromISO(ISO, { zone: 'Asia/Tokyo', locale: 'en-US' });
  for (const letter of 'abcdefghijklmnopqrstuvwxzABCEFGHIJKLMNOPQRSTUVWXZy') {
    for (let width = 1; width < 8; width++) {
      const run = letter.repeat(width);
      let isStray = false;
      try {
        write(t.date(/h/.test(run) ? `${run} a` : run), new Date(ISO));
      } catch (error) {
        isStray = (error as Error).message.includes(`stray ${run};`);
      }
      assert.equal(isStray, sample.toFormat(run) === run, run);
    }
  }
});

test('schemas allow what is written and what is read', () => {
  const ajv = addFormats.default(new Ajv());
  const fits = (type: any, direction: 'input' | 'output', data: unknown) =>
    ajv.validate(serializer.schema(type, { direction, target: 'draft-07' }), data);
  for (const [format, written] of WRITTEN) {
    for (const type of [t.date(format), t.date(format, { strict: true })]) {
      assert.ok(fits(type, 'output', written) && fits(type, 'input', written), format);
      assert.ok(!fits(type, 'output', true) && !fits(type, 'input', true), format);
    }
  }
  for (const text of Object.keys(EVERYDAY)) {
    assert.ok(fits(t.date('iso', { zone: 'UTC' }), 'input', text), text);
    assert.equal(fits(Date, 'input', text), read(Date, text) !== 'format', text);
    assert.ok(!fits(t.date('rfc3339', { strict: true }), 'input', text), text);
  }
  const mixed = t.date('date', { accept: ['unix'] });
  assert.deepEqual(
    [1.5, '2021-05-22', 'soon'].map((data) => fits(mixed, 'input', data)),
    [true, true, false],
  );
  assert.ok(!fits(mixed, 'output', 1));
  assert.equal(serializer.schema(Date).format, 'date-time');
});

test('the short year of an HTTP date lies at most fifty years ahead, unless its weekday says otherwise', (context) => {
  context.mock.timers.enable({ apis: ['Date'], now: Date.UTC(2030, 0) });
  const yearOf = (day: string) => serializer.fromJSON(t.date('http'), `${day} 00:00:00 GMT`).getUTCFullYear();
  const days = ['Tuesday, 01-Jan-75', 'Monday, 01-Jan-80', 'Thursday, 01-Jan-81', 'Wednesday, 01-Jan-75'];
  assert.deepEqual(days.map(yearOf), [2075, 2080, 1981, 1975]);
  assert.equal(read(t.date('http'), 'Wednesday, 01-Jan-81 00:00:00 GMT'), 'format');
});

test('an impossible date does not roll over', () => {
  for (const x of ['2023-04-31', '2023-02-29', '1900-02-29', '2023-13-01', '2023-01-00']) {
    assert.deepEqual(
      readFaults(() => readX(holder(DateFormat('date')), x)),
      ['format at x'],
    );
    assert.deepEqual(
      readFaults(() => readX(holder(Field(Date)), `${x}T00:00:00Z`)),
      ['format at x'],
    );
  }
});

test('a strict format reads only its own spelling', () => {
  const Holder = holder(DateFormat('rfc3339', { strict: true }));
  for (const x of [
    '2024-03-10',
    '2024-03-10T01:02:03',
    '2024-03-10 01:02:03Z',
    '2024-03-10T01:02Z',
    '2024-03-10T01:02:03+0100',
  ])
    assert.deepEqual(
      readFaults(() => readX(Holder, x)),
      ['format at x'],
    );
  assert.deepEqual(readX(Holder, '2024-03-10T01:02:03+01:00'), new Date('2024-03-10T00:02:03Z'));
});

test('scenario: Unix time everywhere', () => {
  class Inner {
    @Field([Date]) dates = [new Date(2000)];
  }
  class Outer {
    at = new Date(1000);
    inner = new Inner();
  }
  const unix = new Serializer({ dateFormat: 'unix' });
  assert.deepEqual(unix.toJSON({ outer: new Outer(), now: new Date(3000) }), {
    outer: { at: 1, inner: { dates: [2] } },
    now: 3,
  });
});
