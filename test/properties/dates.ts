import assert from 'node:assert/strict';
import fc from 'fast-check';
import { DateTime, Duration } from 'luxon';
import { DecodeError, goLayout, serializer, t } from 'tagwire';

const DAY = 86_400_000;
const FIRST = Date.parse('0000-01-03T00:00:00Z');
const LAST = Date.parse('9999-12-29T00:00:00Z');

// fast-check favours the ends of a range, so a day and a time are drawn apart to spread the dates out.
const between = (from: number, to: number) =>
  fc
    .tuple(fc.noBias(fc.integer({ min: from / DAY, max: to / DAY })), fc.integer({ min: 0, max: DAY - 1 }))
    .map(([day, time]) => day * DAY + time);
const modern = between(Date.UTC(1980, 0), Date.UTC(2040, 0));
const instant = fc.oneof(modern, between(Date.UTC(1850, 0), Date.UTC(1980, 0)), between(FIRST, LAST));
const zone = fc.constantFrom(
  'UTC',
  'UTC+7',
  'UTC-3:30',
  'America/New_York',
  'America/Sao_Paulo',
  'Europe/London',
  'Africa/Casablanca',
  'Asia/Kolkata',
  'Australia/Lord_Howe',
  'Pacific/Apia',
);

const joined = (...parts: string[][]) =>
  fc.tuple(...parts.map((choices) => fc.constantFrom(...choices))).map((chosen) => chosen.join(''));
const luxonTokens = joined(
  ['', 'EEE, ', 'cccc '],
  ['yyyy-MM-dd', 'yyyyLLdd', 'd/M/y', 'LLL d, yyyy', "dd 'of' MMMM yyyy", "dd.MM.''yy"],
  ['', "'T'HH:mm", ' H:m:s', ' HHmmss.SSS', ' h:mm a', ' hh:mm:ss a'],
  ['', ' ZZ', ' ZZZ'],
);
const exactGoLayout = joined(
  ['', 'Mon ', 'Monday, '],
  ['2006-01-02', 'Jan _2 2006', '2/1/2006', 'January 2, 2006', '2006.002', '__2 2006'],
  ['T15:04:05.999', ' 3:4:5.000 PM', ' 150405,000000'],
  ['Z07:00', ' -0700', ' -07:00:00', ' MST', ' Z0700 MST'],
).map(goLayout);
const anyFormat = fc.oneof(
  fc.constantFrom('iso', 'rfc3339', 'date', 'sql', 'http', 'kkkk-WW-c', 'ff'),
  luxonTokens,
  exactGoLayout,
);

/** Changes that put up to two characters in the place of up to two others. */
const edits = fc.array(
  fc.tuple(
    fc.noBias(fc.nat(60)),
    fc.nat(2),
    fc.string({ unit: fc.constantFrom(...'0123569 :.,+-TtZzaM/٣\n'), maxLength: 2 }),
  ),
  { maxLength: 2 },
);
function edited(text: string, changes: [number, number, string][]) {
  return changes.reduce((result, [place, length, insert]) => {
    const at = place % (result.length + 1);
    return result.slice(0, at) + insert + result.slice(at + length);
  }, text);
}

const write = (type: any, value: unknown): any => serializer.toJSON(value, { type });
const read = (type: any, data: unknown): any => serializer.fromJSON(type, data);
function tryRead(type: any, data: unknown) {
  try {
    return read(type, data);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
  }
}
const luxon = (epochMs: number, zone: string) => DateTime.fromMillis(epochMs, { zone, locale: 'en-US' });
const inUtc = t.dateTime('iso', { zone: 'UTC' });
/** Whether a format can write the year of an instant. */
const holdsYear = (format: unknown, value: DateTime) =>
  !/'yy/.test(`${format}`) || (value.year > 1960 && value.year <= 2060);
const isoPattern = () => new RegExp(serializer.schema(inUtc, { direction: 'input' }).pattern as string, 'u');

export const properties: Record<string, fc.IRawProperty<any>> = {
  'iso is what toISOString writes': fc.property(instant, (epochMs) => {
    const date = new Date(epochMs);
    assert.equal(write(Date, date), date.toISOString());
    assert.deepEqual(read(Date, date.toISOString()), date);
  }),

  'rfc3339 is what Luxon writes': fc.property(modern, zone, fc.boolean(), (epochMs, zone, whole) => {
    const value = luxon(whole ? epochMs - (epochMs % 1000) : epochMs, zone);
    const text = value.toISO({ suppressMilliseconds: true })!.replace('+00:00', 'Z');
    assert.equal(write(DateTime, value), text);
    const back = read(DateTime, text);
    assert.deepEqual([+back, back.offset], [+value, value.offset + 0]);
  }),

  'the iso reader agrees with its schema and with Luxon': fc.property(
    instant,
    joined(
      ['yyyy-MM-dd'],
      ["'T'", ' '],
      ['HH:mm', 'HH:mm:ss', "HH:mm:ss.SSS'987'"],
      ['', "'Z'", 'ZZ', ' ZZZ'],
    ),
    edits,
    (epochMs, format, changes) => {
      const text = edited(luxon(epochMs, 'UTC-3:30').toFormat(format), changes);
      const ours = tryRead(inUtc, text);
      if (!isoPattern().test(text)) return assert.equal(ours, undefined);
      const theirs = DateTime.fromISO(text.replace(/^(.{10}) /, '$1T').replace(' ', ''), {
        zone: 'utc',
        setZone: true,
      });
      // Luxon also takes 24:00, and offsets such as +25:00 and +03:60.
      const tooLoose = /^.{11}24|^.{16}.*[+-](2[4-9]|[3-9]\d|\d\d:?[6-9]\d)/.test(text);
      assert.equal(ours?.toISO(), theirs.isValid && !tooLoose ? theirs.toISO() : undefined);
    },
  ),

  "Luxon's tokens write what Luxon writes": fc.property(
    instant,
    luxonTokens,
    zone,
    (epochMs, format, zone) => {
      const value = luxon(epochMs, zone);
      fc.pre(holdsYear(format, value) && (Number.isInteger(value.offset) || !format.includes('Z')));
      assert.equal(write(t.date(format, { zone }), new Date(epochMs)), value.toFormat(format));
    },
  ),

  "Luxon's tokens read what Luxon reads": fc.property(
    modern,
    luxonTokens,
    edits,
    (epochMs, format, changes) => {
      const written = luxon(epochMs, 'UTC+7').toFormat(format);
      const text = edited(written, changes);
      const ours = tryRead(t.dateTime(format, { zone: 'UTC+7' }), text);
      if (text !== written && !ours) return;
      const theirs = DateTime.fromFormat(text, format, { zone: 'UTC+7', locale: 'en-US', setZone: true });
      assert.equal(ours.toISO(), theirs.toISO());
    },
  ),

  "a time with no offset is the earliest instant at which the zone's clocks show it": fc.property(
    instant,
    zone,
    (epochMs, zone) => {
      const type = t.dateTime('sql', { zone });
      const value = luxon(epochMs, zone);
      const text = write(type, value.toUTC());
      assert.equal(text, value.toSQL({ includeOffset: false }));
      const back = read(type, text);
      assert.ok(+back <= epochMs);
      assert.equal(back.toISO(), luxon(+back, zone).toISO());
      assert.equal(back.toSQL({ includeOffset: false }), text);
    },
  ),

  'a format with an offset keeps the instant': fc.property(
    instant,
    fc.oneof(fc.constantFrom('iso', 'rfc3339', 'unix-ms', 'yyyy-ooo HH:mm:ss.u ZZ'), exactGoLayout),
    zone,
    fc.boolean(),
    (epochMs, format, zone, strict) => {
      const date = t.date(format, { zone, strict });
      assert.equal(+read(date, write(date, new Date(epochMs))), epochMs);
      const dateTime = t.dateTime(format, { strict });
      assert.equal(+read(dateTime, write(dateTime, luxon(epochMs, zone))), epochMs);
    },
  ),

  'unix reads a fraction digit for digit': fc.property(modern, fc.nat(99), (epochMs, more) => {
    const digits = `${epochMs}${String(more).padStart(2, '0')}`;
    assert.equal(+read(t.date('unix'), Number(`${digits.slice(0, -5)}.${digits.slice(-5)}`)), epochMs);
  }),

  'damaged text gives a DecodeError or a date that can be written': fc.property(
    instant,
    anyFormat,
    zone,
    fc.oneof(
      edits,
      fc.jsonValue({ maxDepth: 1 }).map((junk) => ({ junk })),
    ),
    fc.boolean(),
    (epochMs, format, zone, damage, asDateTime) => {
      fc.pre(holdsYear(format, luxon(epochMs, zone)));
      const text = write(t.date(format, { zone }), new Date(epochMs));
      const type = asDateTime ? t.dateTime(format, { zone }) : t.date(format, { zone });
      const value = tryRead(type, 'junk' in damage ? damage.junk : edited(text, damage));
      if (value !== undefined) assert.equal(typeof write(type, value), 'string');
    },
  ),

  'a Go duration keeps every nanosecond': fc.property(
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    fc.nat(62),
    (large, shift) => {
      const nanos = large >> BigInt(shift);
      const type = t.duration('go');
      const value = read(type, `${nanos}ns`);
      const wholeSeconds = BigInt(value.hours * 3600 + value.minutes * 60 + value.seconds);
      assert.equal(wholeSeconds * 1_000_000_000n + BigInt(Math.round(value.milliseconds * 1e6)), nanos);
      assert.deepEqual(read(type, write(type, value)).toObject(), value.toObject());
    },
  ),

  'a damaged duration gives a DecodeError or a duration that can be written': fc.property(
    fc.constantFrom('iso' as const, 'go' as const),
    fc.integer(),
    edits,
    (format, millis, changes) => {
      const type = t.duration(format);
      const text = write(
        type,
        Duration.fromMillis(millis).shiftTo('days', 'hours', 'minutes', 'milliseconds'),
      );
      assert.equal(read(type, text).toMillis(), millis);
      const value = tryRead(type, edited(text, changes));
      if (value) assert.ok(read(type, write(type, value)).isValid);
    },
  ),
};
