import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DateTime } from 'luxon';
import { goLayout, serializer, t } from 'tagwire';
import { needsShared, readSharedJson } from '../support/shared.js';

const FORMAT_CASES = 'conformance/go/time-format.json';
const PARSE_CASES = 'conformance/go/time-parse.json';

const write = (layout: string, iso: string, zone?: string) =>
  serializer.toJSON(new Date(iso), { type: t.date(goLayout(layout), { zone }) });
function read(layout: string, text: string, options = {}) {
  const result = serializer.safeFromJSON(t.date(goLayout(layout), options), text);
  return result.ok ? result.value.toISOString() : result.error.issues[0]!.code;
}

/** Go takes these for mere letters, and writes the time of any zone before them. */
const saysUtc = (layout: string) => /Z"?$|UTC/.test(layout) && !/MST|[-Z]07/.test(layout);

/** What Go's answer in `zone` is short of the instant that the text names in UTC. */
const offsetIn = (zone: string, epochMs: number) =>
  DateTime.fromMillis(epochMs, { zone: /^[+-]/.test(zone) ? `UTC${zone}` : zone }).offset * 60_000;

/** The zone to try a case in. A layout that says UTC is refused in another. */
function zoneFor(layout: string, zone: string): string {
  if (!saysUtc(layout) || zone === 'UTC' || zone === '+00:00') return zone;
  assert.throws(() => write(layout, '2024-01-01', zone), /says UTC, but its zone is/);
  return 'UTC';
}

test('layouts write what Go writes', needsShared(FORMAT_CASES), () => {
  const cases = readSharedJson(FORMAT_CASES);
  assert.equal(cases.length, 1500);
  for (const { layout, epochMs, zone, want } of cases) {
    const format = goLayout(layout);
    const options = { zone: zoneFor(layout, zone) };
    const date = new Date(epochMs + (saysUtc(layout) ? offsetIn(zone, epochMs) : 0));
    assert.equal(serializer.stringify(date, { type: t.date(format, options) }), JSON.stringify(want), layout);
    assert.equal(
      serializer.toJSON(DateTime.fromJSDate(date), { type: t.dateTime(format, options) }),
      want,
      layout,
    );
  }
});

test('layouts read what Go reads', needsShared(PARSE_CASES), () => {
  const cases = readSharedJson(PARSE_CASES);
  assert.equal(cases.length, 1000);
  for (const { layout, text, zone, wantEpochMs } of cases) {
    const options = { zone: zoneFor(layout, zone) };
    for (const type of [t.date(goLayout(layout), options), t.dateTime(goLayout(layout), options)]) {
      const result = serializer.safeFromJSON(type, text);
      const got = result.ok ? Number(result.value) : result.error.issues[0]!.code;
      const shift = saysUtc(layout) && wantEpochMs ? offsetIn(zone, wantEpochMs) : 0;
      assert.equal(got, wantEpochMs === undefined ? 'format' : wantEpochMs + shift, `${text} as ${layout}`);
    }
  }
});

test('each sort of chunk is written', () => {
  const at = '2014-05-05T15:04:09.120Z';
  assert.equal(
    write('Monday Mon January Jan 1 01 2 _2 02 002 06 2006', at),
    'Monday Mon May May 5 05 5  5 05 125 14 2014',
  );
  assert.equal(write('15 3 03 4 04 5 05 PM pm', at), '15 3 03 4 04 9 09 PM pm');
  assert.equal(write('05.0 05,000000 05.999999', at), '09.1 09,120000 09.12');
  assert.equal(write('Z07:00 -07:00 MST', at), 'Z +00:00 UTC');
  assert.equal(write('Z07 -0700 -07:00:00 MST', at, '-03:30'), '-03 -0330 -03:30:00 -0330');
  assert.equal(write('Janet _2006 Month', at), 'Janet _2014 Month');
});

test('quotes and backslashes in a layout are escaped in JSON text', () => {
  const type = t.date(goLayout('"2006"\\01\n'));
  const text = serializer.stringify(new Date(0), { type });
  assert.equal(JSON.parse(text), '"1970"\\01\n');
  assert.deepEqual(serializer.parse(type, text), new Date(0));
});

test("a zone's abbreviation is read in the field's zone, and an unknown one is refused", () => {
  const layout = '2006-01-02 15:04 MST';
  const zone = 'America/New_York';
  assert.equal(write(layout, '2021-07-01T12:00Z', 'Europe/Berlin'), '2021-07-01 14:00 CEST');
  assert.equal(write(layout, '2021-07-01T12:00Z', 'Asia/Kolkata'), '2021-07-01 17:30 IST');
  assert.equal(read(layout, '2021-11-07 01:30 EDT', { zone }), '2021-11-07T05:30:00.000Z');
  assert.equal(read(layout, '2021-11-07 01:30 EST', { zone }), '2021-11-07T06:30:00.000Z');
  assert.equal(read(layout, '2021-07-01 12:00 EST', { zone }), '2021-07-01T17:00:00.000Z');
  assert.equal(read(layout, '2021-07-01 12:00 GMT', { zone }), '2021-07-01T12:00:00.000Z');
  assert.equal(read(layout, '2021-07-01 12:00 PST', { zone }), 'format');
});

test('parts that disagree are refused', () => {
  assert.equal(read('Mon 2006-01-02', 'Sat 2021-05-22'), '2021-05-22T00:00:00.000Z');
  assert.equal(read('Mon 2006-01-02', 'Fri 2021-05-22'), 'format');
  assert.equal(read('2006-01-02 002', '2021-05-22 143'), 'format');
  assert.equal(read('2006 002', '2020 366'), '2020-12-31T00:00:00.000Z');
  assert.equal(read('2006 002', '2021 366'), 'format');
  assert.equal(read('2006 002', '2021 000'), 'format');
});

test('strict refuses the near misses that Go lets pass', () => {
  const layout = 'Jan 2 2006 15:04:05';
  assert.equal(read(layout, 'May 2 2021 08:00:00', { strict: true }), '2021-05-02T08:00:00.000Z');
  for (const text of [
    'MAY 2 2021 08:00:00',
    'May  2 2021 08:00:00',
    'May 2 2021 8:00:00',
    'May 2 2021 08:00:00.0',
  ]) {
    assert.equal(read(layout, text), '2021-05-02T08:00:00.000Z', text);
    assert.equal(read(layout, text, { strict: true }), 'format', text);
  }
  assert.equal(read('2006 05.999999', '2021 01.000379', { strict: true }), '2021-01-01T00:00:01.000Z');
});

test('a string with no part of the reference time is no layout', () => {
  assert.throws(() => goLayout('yyyy-MM-dd'), { name: 'DefinitionError', message: /2006-01-02/ });
  assert.throws(() => goLayout(undefined as never), { name: 'DefinitionError' });
});
