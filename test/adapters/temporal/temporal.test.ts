import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { AsString, DateFormat, Field, goLayout, Nullable, Serializer, t } from 'tagwire';
import { temporal } from 'tagwire/temporal';
import { Temporal as Small } from 'temporal-polyfill/full';
import { decodeError, mistake, readFaults, writeFaults } from '../../support/issues';
import { holder, make } from '../../support/values';

const NAMESPACES: Record<string, typeof Small | undefined> = {
  'temporal-polyfill': Small,
  '@js-temporal/polyfill': require('@js-temporal/polyfill').Temporal,
  'the platform': (globalThis as any).Temporal,
};
const ajv = addFormats(new Ajv({ strict: false }));

test('anything but a Temporal namespace is refused, with the remedy', () => {
  for (const given of [undefined, {}, require('@js-temporal/polyfill')])
    assert.match(
      mistake(() => temporal(given)),
      /needs the Temporal namespace.*temporal-polyfill/,
    );
});

test('a field takes its class from the compiler, and a result has its type', () => {
  class Shift {
    @Field() starts!: Small.Instant;
    @DateFormat('dd.MM.yyyy') day!: Small.PlainDate;
  }
  const api = new Serializer({ types: temporal(Small) });
  const text = '{"starts":"2024-06-09T07:45:00.000000001Z","day":"09.06.2024"}';
  assert.equal(api.stringify(api.parse(Shift, text)), text);
  const day: Small.PlainDate = api.fromJSON(Small.PlainDate, '2024-06-09');
  assert.equal(day.dayOfWeek, 7);
});

for (const [name, namespace] of Object.entries(NAMESPACES)) {
  describe(`Temporal of ${name}`, { skip: !namespace && 'this Node has none' }, () => suite(namespace!));
}

function suite(Temporal: typeof Small) {
  const { Instant, ZonedDateTime, PlainDate, PlainTime, PlainDateTime, Duration } = Temporal;
  const api = new Serializer({ types: temporal(Temporal) });
  const field = (type, format?, options?) =>
    holder(Field(type), ...(format ? [DateFormat(format, options)] : []));
  const read = (Holder, x, using = api) => (using.fromJSON(Holder, { x }) as any).x;
  const write = (Holder, x, using = api) => using.toJSON(make<object>(Holder, { x })).x;

  function assertFitsSchema(Holder, x, directions = ['input', 'output']) {
    for (const direction of directions)
      assert.ok(
        ajv.validate(api.schema(Holder, { direction } as any), { x }),
        `${x} in the ${direction} schema`,
      );
  }

  test('each value is written in its format, and read back', () => {
    const nanos = '2024-06-09T07:45:00.123456789Z';
    const tokyo = '2024-06-09T07:45:00.5+09:00[Asia/Tokyo]';
    for (const [type, text, format, wire, options] of [
      [Instant, nanos, undefined, nanos],
      [Instant, '2024-06-09T07:45:00.5Z', undefined, '2024-06-09T07:45:00.5Z'],
      [Instant, '2024-06-09T07:45:00Z', undefined, '2024-06-09T07:45:00Z'],
      [Instant, '0001-01-01T00:00:00Z', undefined, '0001-01-01T00:00:00Z'],
      [Instant, '1969-12-31T23:59:59.999999999Z', undefined, '1969-12-31T23:59:59.999999999Z'],
      [Instant, '2024-06-09T07:45:00Z', 'iso', '2024-06-09T07:45:00.000Z'],
      [Instant, '2024-06-09T07:45:00.1234Z', 'iso', '2024-06-09T07:45:00.123400Z', { strict: true }],
      [Instant, nanos, 'iso', nanos, { strict: true }],
      [Instant, nanos, 'sql', '2024-06-09 09:45:00.123456789', { zone: 'Europe/Berlin' }],
      [Instant, nanos, 'rfc3339', '2024-06-09T13:15:00.123456789+05:30', { zone: '+05:30' }],
      [Instant, nanos, goLayout('2006-01-02T15:04:05.999999999Z07:00'), nanos],
      [
        Instant,
        '2024-06-09T07:45:00.0001Z',
        goLayout('Jan 2 2006 15:04:05.000000'),
        'Jun 9 2024 07:45:00.000100',
      ],
      [Instant, '2024-06-09T07:45:00Z', 'unix', 1717919100],
      [Instant, '1969-12-31T23:59:59.999Z', 'unix-ms', -1],
      [Instant, '2024-06-09T07:45:00.123456Z', 'unix-us', 1717919100123456],
      [Instant, nanos, 'unix-ns', '1717919100123456789'],
      [Instant, nanos, 'unix', '1717919100.123456789', { fraction: true }],
      [Instant, '1969-12-31T23:59:59.9999995Z', 'unix-ms', -0.0005, { fraction: true }],
      [Instant, '2024-06-09T07:45:00Z', 'http', 'Sun, 09 Jun 2024 07:45:00 GMT'],
      [ZonedDateTime, tokyo, undefined, tokyo],
      [ZonedDateTime, '2024-06-09T07:45:00+00:00[UTC]', undefined, '2024-06-09T07:45:00+00:00[UTC]'],
      [
        ZonedDateTime,
        '2024-06-09T07:45:00+05:30[Asia/Kolkata]',
        undefined,
        '2024-06-09T07:45:00+05:30[Asia/Kolkata]',
      ],
      [
        ZonedDateTime,
        '2024-10-27T02:30:00+01:00[Europe/Berlin]',
        undefined,
        '2024-10-27T02:30:00+01:00[Europe/Berlin]',
      ],
      [
        ZonedDateTime,
        '1880-01-01T00:00:00+00:53[Europe/Berlin]',
        undefined,
        '1880-01-01T00:00:00+00:53[Europe/Berlin]',
      ],
      [
        ZonedDateTime,
        '2024-06-09T07:45:00.000000001-03:30[-03:30]',
        undefined,
        '2024-06-09T07:45:00.000000001-03:30',
      ],
      [ZonedDateTime, '2024-06-09T07:45:00+00:00[+00:00]', undefined, '2024-06-09T07:45:00Z'],
      [ZonedDateTime, tokyo, 'sql', '2024-06-09 07:45:00.500', { zone: 'Asia/Tokyo' }],
      [ZonedDateTime, tokyo, 'yyyy-MM-dd HH:mm:ss.SSS z', '2024-06-09 07:45:00.500 Asia/Tokyo'],
      [PlainDate, '2024-02-29', undefined, '2024-02-29'],
      [PlainDate, '0000-01-01', 'iso', '0000-01-01'],
      [PlainDate, '9999-12-31', 'date', '9999-12-31'],
      [PlainDate, '2024-03-09', 'd. MMMM yyyy', '9. März 2024', { locale: 'de' }],
      [PlainDate, '2024-06-09', goLayout('Mon Jan 2, 2006'), 'Sun Jun 9, 2024'],
      [PlainTime, '00:00', undefined, '00:00:00'],
      [PlainTime, '23:59:50.000000010', undefined, '23:59:50.00000001'],
      [PlainTime, '19:45', 'h:mm a', '7:45 PM'],
      [PlainTime, '19:45', 'HH.mm', '19.45', { locale: 'fi' }],
      [PlainTime, '19:45:01.000002', goLayout('150405.000000'), '194501.000002'],
      [PlainDateTime, '2024-03-31T02:30', undefined, '2024-03-31T02:30:00'],
      [PlainDateTime, '1960-06-09T07:45:10.000001', 'iso', '1960-06-09T07:45:10.000001', { strict: true }],
      [PlainDateTime, '2024-06-09T07:45:00.000001', 'sql', '2024-06-09 07:45:00.000001'],
      [Duration, 'P1Y2M3W4DT5H6M7.000000008S', undefined, 'P1Y2M3W4DT5H6M7.000000008S'],
      [Duration, '-PT1H30M0.000000001S', 'go', '-1h30m0.000000001s'],
      [Duration, 'PT1.000000001S', 'ns', 1_000_000_001],
      [Duration, 'PT1M0.000000001S', 'seconds', 60.000000001],
      [Duration, 'PT0.0000001S', 'seconds', 1e-7],
      [Duration, '-PT1.0015S', 'ms', -1001.5],
    ] as any) {
      const Holder = field(type, format, options);
      assert.equal(write(Holder, type.from(text)), wire);
      assert.ok(read(Holder, wire) instanceof type);
      assert.equal(`${read(Holder, wire)}`, `${type.from(text)}`);
      assertFitsSchema(Holder, wire);
    }
  });

  test('the everyday spellings and the formats in accept are read', () => {
    for (const [type, wire, text, format, options] of [
      [Instant, '2024-06-09 07:45:00,1234567+09', '2024-06-08T22:45:00.1234567Z'],
      [Instant, '2024-06-09T07:45:00.1234567891Z', '2024-06-09T07:45:00.123456789Z'],
      [Instant, '2024-06-09', '2024-06-09T00:00:00Z'],
      [Instant, 1717919100.123456, '2024-06-09T07:45:00.123456Z', 'iso', { accept: ['unix'] }],
      [Instant, -0.0005, '1969-12-31T23:59:59.9999995Z', 'unix-ms'],
      [ZonedDateTime, '2024-06-09', '2024-06-09T00:00:00+00:00[UTC]'],
      [
        ZonedDateTime,
        '2024-06-09T07:45:00.000000001+09:00[Asia/Tokyo][u-ca=iso8601]',
        '2024-06-09T07:45:00.000000001+09:00[Asia/Tokyo]',
      ],
      [ZonedDateTime, '2024-06-09T07:45Z[!u-ca=iso8601]', '2024-06-09T07:45:00+00:00[+00:00]'],
      [ZonedDateTime, '2024-10-27T02:30[Europe/Berlin]', '2024-10-27T02:30:00+02:00[Europe/Berlin]'],
      [PlainDateTime, '2024-06-09T07:45[u-ca=iso8601]', '2024-06-09T07:45:00'],
      [ZonedDateTime, '2024-06-09T07:45[asia/tokyo]', '2024-06-09T07:45:00+09:00[Asia/Tokyo]'],
      [ZonedDateTime, '2024-06-09T07:45Z[Asia/Tokyo]', '2024-06-09T16:45:00+09:00[Asia/Tokyo]'],
      [PlainDate, '09.06.2024', '2024-06-09', 'iso', { accept: ['dd.MM.yyyy'] }],
      [PlainTime, '07:45', '07:45:00'],
      [PlainDateTime, '2024-06-09 07:45', '2024-06-09T07:45:00'],
    ] as any) {
      const Holder = field(type, format, options);
      assert.equal(`${read(Holder, wire)}`, text);
      assertFitsSchema(Holder, wire, ['input']);
    }
  });

  test('Unix time keeps every digit through JSON text, queries and strings', () => {
    const at = '2024-06-09T07:45:00.123456789Z';
    for (const [format, count] of [
      ['unix', '1717919100.123456789'],
      ['unix-ms', '1717919100123.456789'],
      ['unix-us', '1717919100123456.789'],
      ['unix-ns', '1717919100123456789'],
    ]) {
      const Holder = field(Instant, format, { fraction: true });
      const held = api.parse(Holder, `{"x":${count}}`);
      assert.deepEqual([`${held.x}`, api.stringify(held)], [at, `{"x":${count}}`]);
      assert.equal(`${api.parse(field(Instant, format), `{"x":${count}}`).x}`, at);
      assert.equal(`${api.fromQuery(Holder, api.toQuery(held)).x}`, at);
      const Quoted = holder(Field(Instant), DateFormat(format, { fraction: true }), AsString());
      assert.equal(api.stringify(api.parse(Quoted, `{"x":"${count}"}`)), `{"x":"${count}"}`);
    }
  });

  test('a ZonedDateTime is written as its own day', () => {
    const midnight = ZonedDateTime.from('2024-03-10[Asia/Tokyo]');
    assert.equal(write(field(ZonedDateTime, 'date'), midnight), '2024-03-10');
    assert.equal(`${read(field(PlainDate), '2024-03-10[u-ca=iso8601]')}`, '2024-03-10');
  });

  test('the nanoseconds of one text do not reach the next', () => {
    const Holder = field([Instant], 'iso', { accept: ['http', 'unix', 'yyyy ooo'] });
    const fine = '2024-06-09T07:45:00.000000001Z';
    const texts = [fine, 'Sun, 09 Jun 2024 07:45:00 GMT', fine, 1717919100, fine, '2024 161'];
    assert.deepEqual(
      read(Holder, texts).map((instant) => instant.epochNanoseconds % 10n),
      [1n, 0n, 1n, 0n, 1n, 0n],
    );
  });

  test('what does not exist, or would be lost, is refused', () => {
    for (const [type, wire, code, format, options] of [
      [Instant, '2024-02-30T00:00:00Z', 'format'],
      [Instant, '2016-12-31T23:59:60Z', 'format'],
      [Instant, '', 'format'],
      [Instant, '2024-06-09T07:45', 'format'],
      [Instant, 1717919100123456800, 'range', 'unix-ns'],
      [Instant, 1717919100.1234567, 'range', 'unix', { fraction: true }],
      [ZonedDateTime, '2024-06-09T07:45', 'format'],
      [ZonedDateTime, '2024-03-31T02:30[Europe/Berlin]', 'format'],
      [Instant, 5, 'type'],
      [Instant, new Date(0), 'type'],
      [Instant, 1e300, 'range', 'unix'],
      [Instant, '2024-06-09T07:45:00.1234Z', 'format', 'iso', { strict: true }],
      [ZonedDateTime, '2024-06-09T07:45:00+08:00[Asia/Tokyo]', 'format'],
      [ZonedDateTime, '2024-06-09T07:45:00+09:00[Asia/Atlantis]', 'format'],
      [ZonedDateTime, '2016-12-31T23:59:60+00:00[UTC]', 'format'],
      [ZonedDateTime, '2024-06-09T07:45:00+00:00[UTC][u-ca=hebrew]', 'format'],
      [PlainDate, '2024-06-09T07:45:00', 'format'],
      [PlainDate, '2024-06-09 07:45:00', 'format', 'sql'],
      [PlainDate, '2024-06-09 00:00:00.000000001', 'format', 'sql'],
      [PlainTime, '24:00', 'format'],
      [PlainTime, '07:45Z', 'format'],
      [PlainTime, '07:45', 'format', 'iso', { strict: true }],
      [PlainDateTime, '2024-06-09T07:45:00Z', 'format'],
      [PlainDateTime, '2024-06-09T07:45:00+09:00', 'format'],
      [Duration, 'P', 'format'],
      [Duration, 1.5, 'type', 'ns'],
      [Duration, '2562048h', 'range', 'go'],
      [Duration, 2 ** 60, 'range', 'seconds'],
    ] as any)
      assert.deepEqual(
        [wire, readFaults(() => read(field(type, format, options), wire))],
        [wire, [`${code} at x`]],
      );
    assert.equal(
      decodeError(() => read(field(PlainTime), '7.45')).issues[0].message,
      'expected a valid time of day in the format iso, like "18:31:59.588", got "7.45"',
    );
  });

  test('a value that the format cannot hold is not written', () => {
    for (const [type, value, code, format] of [
      [Instant, Instant.from('+010000-01-01T00:00:00Z'), 'range'],
      [Instant, '2024-06-09T07:45:00Z', 'type'],
      [Instant, PlainDate.from('2024-06-09'), 'type'],
      [PlainDate, PlainDate.from('-000500-01-01'), 'range'],
      [PlainDate, PlainDate.from('2024-06-09').withCalendar('hebrew'), 'range'],
      [Duration, Duration.from('P1M'), 'range', 'ns'],
      [Duration, Duration.from('P300000D'), 'range', 'ns'],
      [Duration, Duration.from('P3000DT0.000000001S'), 'range', 'seconds'],
    ] as any)
      assert.deepEqual(
        writeFaults(() => write(field(type, format), value)),
        [`${code} at x`],
      );
  });

  test('a format that does not suit the class is a DefinitionError', () => {
    for (const [type, format, pattern, options] of [
      [PlainDate, 'unix', /names an instant/],
      [PlainDateTime, 'rfc3339', /names an instant/],
      [PlainDateTime, 'http', /names an instant/],
      [PlainDateTime, goLayout('2006-01-02 15:04 MST'), /names an instant/],
      [PlainDate, 'date', /has no zone/, { zone: 'Asia/Tokyo' }],
      [PlainTime, 'sql', /has a day/],
      [PlainDate, 'dd.MM.', /has no year/],
      [Duration, 'unix', /one of iso, go, seconds, ms, ns/],
      [Duration, 'go', /take the option strict out/, { strict: true }],
    ] as any)
      assert.match(
        mistake(() => read(field(type, format, options), '')),
        pattern,
      );
  });

  test("the serializer's dateFormat and zone reach only the classes that name an instant", () => {
    const tokyo = new Serializer({ types: temporal(Temporal), dateFormat: 'sql', zone: 'Asia/Tokyo' });
    const at = Instant.from('2024-06-09T20:00:00Z').toZonedDateTimeISO('UTC');
    assert.deepEqual(
      tokyo.toJSON([at.toInstant(), at, at.toPlainDate(), at.toPlainDateTime(), Duration.from('PT1H')]),
      ['2024-06-10 05:00:00.000', '2024-06-10 05:00:00.000', '2024-06-09', '2024-06-09T20:00:00', 'PT1H'],
    );
  });

  test('they work in queries, map keys, patches and nullable fields', () => {
    const at = '2024-06-09T07:45:00.000000001Z';
    assert.equal(`${api.fromQuery(field(Instant), { x: at }).x}`, at);
    assert.equal(`${api.fromQuery(field(Instant, 'unix'), 'x=1.5').x}`, '1970-01-01T00:00:01.5Z');
    const byDay = t.map(PlainDate, [PlainTime]);
    const text = '{"2024-06-09":["07:45:00"]}';
    assert.equal(api.stringify(api.parse(byDay, text), { type: byDay }), text);
    const held = api.fromJSON(holder(Nullable(Instant)), { x: null });
    assert.equal(`${api.patch(held, { x: at }).x}`, at);
    const Longest = field(Duration, 'ns');
    assert.equal(
      api.stringify(api.parse(Longest, '{"x":-9223372036854775808}')),
      '{"x":-9223372036854775808}',
    );
  });

  test('any value is spelled as Temporal spells it, and comes back equal', () => {
    const nanos = fc.bigInt({ min: -62_167_000_000n * 10n ** 9n, max: 253_402_000_000n * 10n ** 9n });
    const zone = fc.constantFrom('UTC', 'Europe/Berlin', 'America/St_Johns', 'Australia/Lord_Howe');
    const property = fc.property(nanos, fc.nat(9), zone, (count, zeros, timeZone) => {
      const at = new ZonedDateTime(count - (count % 10n ** BigInt(zeros)), timeZone);
      for (const value of [at, at.toInstant(), at.toPlainDate(), at.toPlainTime(), at.toPlainDateTime()]) {
        assert.equal(api.toJSON(value), `${value}`);
        assert.ok((api.fromJSON(value.constructor as any, `${value}`) as any).equals(value));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
}
