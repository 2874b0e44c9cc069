import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DateTime, IANAZone, Settings } from 'luxon';
import { goLayout, Serializer, serializer, t } from 'tagwire';

const write = (type: any, value: unknown) => serializer.toJSON(value, { type });
const bangkok = DateTime.fromISO('2020-01-01T02:02:05+07:00', { setZone: true });

test("a Date is written in the field's zone, or else the serializer's", () => {
  const tokyo = new Serializer({ zone: 'Asia/Tokyo' });
  assert.equal(tokyo.toJSON(new Date(0), { type: Date }), '1970-01-01T09:00:00.000+09:00');
  assert.equal(tokyo.toJSON(new Date(0), { type: t.date('date', { zone: '-03:30' }) }), '1969-12-31');
  assert.deepEqual(tokyo.fromJSON(Date, '1970-01-01 09:00'), new Date(0));
});

test("only the field's own zone moves a DateTime that writes its offset", () => {
  assert.equal(
    new Serializer({ zone: 'Asia/Tokyo' }).toJSON(bangkok, { type: DateTime }),
    '2020-01-01T02:02:05+07:00',
  );
  assert.equal(write(t.dateTime('rfc3339', { zone: 'Asia/Tokyo' }), bangkok), '2020-01-01T04:02:05+09:00');
  assert.equal(write(t.dateTime('yyyy-ooo H Z'), bangkok), '2020-001 2 +7');
  assert.equal(
    write(t.dateTime(goLayout('15 -0700 MST')), bangkok.setZone('America/New_York')),
    '14 -0500 EST',
  );
});

test('a format with no offset keeps the instant of a DateTime', () => {
  const inUtc = ["yyyyMMdd'T'HHmmss'Z'", goLayout('20060102T150405Z')];
  const formats = ['sql', 'http', 'F', goLayout('2006-01-02 15:04:05 MST'), ...inUtc];
  for (const format of formats) {
    const zone = inUtc.includes(format) ? 'UTC' : 'America/New_York';
    for (const type of [t.dateTime(format), t.dateTime(format, { zone })])
      assert.equal(+serializer.fromJSON(type, write(type, bangkok)), +bangkok);
  }
});

test("a DateTime is in the text's zone, or else the field's", () => {
  const type = t.dateTime('iso', { zone: 'Europe/Berlin' });
  const [winter, summer, stated] = serializer.fromJSON(
    [type],
    ['2021-01-01', '2021-07-01', '2021-07-01T00:00-03'],
  );
  assert.ok(winter!.equals(DateTime.fromISO('2021-01-01', { zone: 'Europe/Berlin' })));
  assert.ok(summer!.equals(DateTime.fromISO('2021-07-01', { zone: 'Europe/Berlin' })));
  assert.equal(summer!.plus({ months: 6 }).toISO(), '2022-01-01T00:00:00.000+01:00');
  assert.equal(stated!.offset, -180);
  assert.equal(serializer.fromJSON(t.dateTime('yyyy z'), '2021 Asia/Tokyo').zoneName, 'Asia/Tokyo');
});

test('a format that says it is UTC is refused in any other zone', () => {
  const berlin = new Serializer({ zone: 'Europe/Berlin' });
  const date = new Date('2024-06-09T07:45:00Z');
  for (const [format, text, locale] of [
    ["yyyyMMdd'T'HHmmss'Z'", '20240609T074500Z'],
    ["yyyy-ooo HH:mm'Z'", '2024-161 07:45Z'],
    ["d MMMM yyyy HH:mm 'UTC'", '9 Juni 2024 07:45 UTC', 'de'],
    ['yyyy-MM-dd HH:mm+00:00', '2024-06-09 07:45+00:00'],
    [goLayout('2006-01-02T15:04:05Z'), '2024-06-09T07:45:00Z'],
    [goLayout('Jan 2 15:04 GMT 2006'), 'Jun 9 07:45 GMT 2024'],
  ] as any) {
    const refusal = /DefinitionError.* says UTC, but its zone is (Europe|Asia).*zone: 'UTC'/;
    for (const type of [
      t.date(format, { locale }),
      t.date(format, { locale, zone: 'Asia/Tokyo' }),
      t.dateTime('iso', { locale, accept: [format] }),
    ]) {
      assert.throws(() => berlin.toJSON(date, { type }), refusal);
      assert.throws(() => berlin.fromJSON(type, text), refusal);
    }
    for (const zone of ['UTC', 'Etc/UTC', '+00:00']) {
      const type = t.date(format, { locale, zone });
      assert.equal(berlin.toJSON(date, { type }), text);
      assert.deepEqual(berlin.fromJSON(type, text), date);
    }
    assert.equal(
      berlin.fromJSON(t.dateTime('iso', { locale, accept: [format], zone: 'UTC' }), text).toISO(),
      date.toISOString(),
    );
  }
  assert.equal(berlin.toJSON(date, { type: t.date("HH:mm 'GMT'ZZZ") }), '09:45 GMT+0200');
});

test('a DateTime is written as its own day, unless a zone is set for its time', () => {
  const at = (text: string, zone: string) => DateTime.fromISO(text, { zone });
  const berlin = new Serializer({ zone: 'Europe/Berlin' });
  for (const [type, day] of [
    [t.dateTime('date'), '2024-03-10'],
    [t.dateTime('dd.MM.yyyy', { locale: 'de' }), '10.03.2024'],
    [t.dateTime(goLayout('Jan 2, 2006')), 'Mar 10, 2024'],
  ] as const) {
    assert.equal(write(type, at('2024-03-10', 'Asia/Tokyo')), day);
    assert.equal(write(type, at('2024-03-10T23:00', 'America/New_York')), day);
    assert.equal(berlin.toJSON(at('2024-03-10', 'Asia/Tokyo'), { type }), day);
    assert.equal(berlin.toJSON(at('2024-03-09T23:00', 'UTC'), { type }), day);
  }
  assert.equal(write(t.dateTime('date', { zone: 'UTC' }), at('2024-03-10', 'Asia/Tokyo')), '2024-03-09');
});

test('a skipped time is refused, though not a day that starts late, nor in a Go layout', () => {
  const read = (format, zone: string, text: string, locale?: string) => {
    const result = serializer.safeFromJSON(t.dateTime(format, { zone, locale }), text);
    return result.ok ? result.value.toISO() : result.error.issues[0]!.code;
  };
  for (const [zone, text] of [
    ['America/New_York', '2021-03-14 02:30'],
    ['Europe/Berlin', '2021-03-28 02:00'],
    ['America/Sao_Paulo', '2018-11-04 00:00'],
    ['Pacific/Apia', '2011-12-30 12:00'],
  ]) {
    for (const locale of ['en-US', 'fr']) {
      for (const format of ['iso', 'sql', 'yyyy-MM-dd HH:mm'])
        assert.equal(read(format, zone, text, locale), 'format');
    }
    assert.equal(read('yyyy-MM-dd HH:mm z', 'UTC', `${text} ${zone}`), 'format');
  }
  for (const [format, locale] of [['date'], ['iso'], ['yyyy-MM-dd'], ['yyyy-MM-dd', 'fr']]) {
    assert.equal(read(format, 'America/Sao_Paulo', '2018-11-04', locale), '2018-11-04T01:00:00.000-02:00');
    assert.equal(read(format, 'Pacific/Apia', '2011-12-30', locale), 'format');
  }
  const after = '2021-03-28T03:30:00.000+02:00';
  assert.equal(read('yyyy-MM-dd HH:mm z', 'UTC', '2021-03-28 03:30 Europe/Berlin'), after);
  assert.equal(read(goLayout('2006-01-02 15:04'), 'Europe/Berlin', '2021-03-28 02:30'), after);
  assert.throws(
    () => serializer.fromJSON(t.date('sql', { zone: 'Europe/Berlin' }), '2021-03-28 02:30'),
    /Europe\/Berlin did not skip/,
  );
});

test('a repeated time is the earlier one', () => {
  const cases = [
    ['America/New_York', '2021-11-07 01:30', '2021-11-07T01:30:00.000-04:00'],
    ['America/New_York', '2021-11-07 02:00', '2021-11-07T02:00:00.000-05:00'],
    ['Europe/Berlin', '2021-10-31 02:30', '2021-10-31T02:30:00.000+02:00'],
  ];
  for (const [zone, text, want] of cases) {
    for (const type of [t.dateTime('sql', { zone }), t.dateTime('yyyy-MM-dd HH:mm', { zone, locale: 'fr' })])
      assert.equal(serializer.fromJSON(type, text).toISO(), want);
  }
});

test('the offset changes at the very millisecond, even for a summer time of one week', () => {
  const type = t.date('iso', { zone: 'America/Boa_Vista' });
  const [start, end] = [Date.parse('2000-10-08T04:00Z'), Date.parse('2000-10-15T03:00Z')];
  const offsets = [start - 1, start, end - 1, end].map((at) => String(write(type, new Date(at))).slice(23));
  assert.deepEqual(offsets, ['-04:00', '-03:00', '-03:00', '-04:00']);
});

test('an offset with seconds never shifts the instant', () => {
  const zone = 'America/New_York';
  const date = new Date('1880-01-01T12:00:00Z');
  const cases: [any, string][] = [
    ['rfc3339', '1880-01-01T07:04:00-04:56'],
    ['sql', '1880-01-01 07:03:58.000'],
    ['yyyy-ooo HH:mm:ss ZZ', '1880-001 07:04:00 -04:56'],
    [goLayout('2006 15:04:05 -07:00:00'), '1880 07:03:58 -04:56:02'],
  ];
  for (const [format, text] of cases) {
    assert.equal(write(t.date(format, { zone }), date), text);
    assert.deepEqual(serializer.fromJSON(t.date(format, { zone }), text), date);
  }
  assert.equal(write(DateTime, DateTime.fromJSDate(date, { zone })), '1880-01-01T07:04:00-04:56');
});

test("both of Luxon's builds are written, and the one that is named is built", async () => {
  const other = (await import('luxon')).DateTime;
  assert.notEqual(other, DateTime);
  const value = serializer.fromJSON(other, '2020-01-01T02:02:05+07:00');
  assert.ok(value instanceof other);
  assert.equal(write(DateTime, value), '2020-01-01T02:02:05+07:00');
});

test("Luxon's global settings change nothing, and are not changed", () => {
  const formats = [
    'rfc3339',
    'sql',
    'http',
    'unix',
    'EEE d MMM yy h:mm a',
    'yy-ooo HH:mm',
    'ff',
    goLayout('Jan 2 06 15:04 MST'),
  ];
  const overlap = DateTime.fromISO('2021-10-31T01:30Z');
  const sunday = DateTime.fromISO('2021-01-03T12:00Z');
  const results = () =>
    ['en-US', 'de'].flatMap((locale) => [
      write(t.dateTime('iiii-nn', { locale }), sunday),
      ...formats.map((format) => {
        const type = t.dateTime(format, { locale, zone: 'Europe/Berlin' });
        const written = write(type, overlap);
        return [
          written,
          serializer.fromJSON(type, written).toISO(),
          serializer.safeFromJSON(type, 'never').ok,
        ];
      }),
    ]);
  const hostile = {
    defaultLocale: 'ar-EG',
    defaultNumberingSystem: 'beng',
    defaultOutputCalendar: 'islamic',
    defaultWeekSettings: { firstDay: 3, minimalDays: 7, weekend: [1] },
    throwOnInvalid: true,
    twoDigitCutoffYear: 5,
    now: () => Date.UTC(1999, 6),
  };
  const current = () => Object.fromEntries(Object.keys(hostile).map((key) => [key, (Settings as any)[key]]));
  const [before, saved] = [results(), current()];
  try {
    Object.assign(Settings, hostile, { defaultZone: 'Pacific/Chatham' });
    assert.deepEqual(results(), before);
    assert.deepEqual(current(), hostile);
  } finally {
    Object.assign(Settings, saved, { defaultZone: 'system' });
  }
});

test("a zone's name is read in any letter case, at the cost of one spelling", (context) => {
  const type = t.dateTime('yyyy-MM-dd HH:mm z');
  const zoneOf = (name: string) => serializer.fromJSON(type, `2024-06-09 07:45 ${name}`).zoneName;
  const inCase = (name: string, bits: number) =>
    name.replace(/./g, (letter, at) => ((bits >> at) & 1 ? letter.toUpperCase() : letter.toLowerCase()));
  const formatters = context.mock.method(Intl, 'DateTimeFormat');
  for (let bits = 0; bits < 1000; bits++) {
    assert.equal(zoneOf(inCase('America/Sao_Paulo', bits)), 'America/Sao_Paulo');
    assert.match(`${zoneOf(inCase('Asia/Kolkata', bits))}`, /^Asia\/(Kolkata|Calcutta)$/i);
  }
  assert.ok(formatters.mock.callCount() < 30, `${formatters.mock.callCount()} formatters were made`);
  for (const name of ['Asia/Kolkata', 'US/Eastern', 'America/Port-au-Prince', 'UTC'])
    assert.equal(zoneOf(name), name);
});

test('names that are no zone do not pile up in Luxon', () => {
  const type = t.date('yyyy z');
  const first = IANAZone.create('nowhere/a');
  for (let count = 0; count < 2000; count++) assert.ok(!serializer.safeFromJSON(type, '2024 Nowhere/A').ok);
  assert.notEqual(IANAZone.create('nowhere/a'), first);
});
