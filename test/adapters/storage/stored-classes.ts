// Classes whose stored forms are in stored-forms.jsonl, as earlier releases wrote them.
import { DateTime, Duration } from 'luxon';
import { AsString, DateFormat, decorate, Enum, Field, goLayout, JsonString, Nullable, t } from 'tagwire';
import { Temporal } from 'temporal-polyfill';

type Member = [value: unknown, ...decorators: any[]];

/** An instance of a new class with these members. */
function sample(members: Record<string, Member>): object {
  const entries = Object.entries(members);
  const Sample = decorate(
    class Sample {},
    Object.fromEntries(entries.map(([key, [, ...decorators]]) => [key, decorators])),
  );
  return Object.assign(new Sample(), Object.fromEntries(entries.map(([key, [value]]) => [key, value])));
}

const both = { profile: ['default', 'db'] };
const at = new Date('2024-06-09T07:45:00.123Z');
const day = new Date('2024-03-10');

export const older = (): object =>
  sample({
    at: [at, Field(Date)],
    early: [new Date('0001-01-01'), Field(Date)],
    zoned: [DateTime.fromJSDate(at, { zone: 'UTC+9' }), Field(DateTime), DateFormat('rfc3339', both)],
    jsonDay: [day, Field(Date), DateFormat('date')],
    day: [DateTime.fromJSDate(day, { zone: 'UTC' }), Field(DateTime), DateFormat('date', both)],
    local: [at, Field(Date), DateFormat('sql', { ...both, zone: 'Europe/Berlin' })],
    german: [day, Field(Date), DateFormat('d. MMMM yy', { ...both, locale: 'de' })],
    layout: [day, Field(Date), DateFormat(goLayout('Jan 2 06 15:04 MST'), both)],
    literalZ: [at, Field(Date), DateFormat("yyyyMMddHHmmssSSS'Z'", { profile: 'db', zone: 'Asia/Tokyo' })],
    count: [at, Field(Date), DateFormat('unix-ms', both)],
    dates: [[at, day], Field([Date])],
    back: [Duration.fromObject({ hours: -1, minutes: -30 }), Field(Duration)],
    go: [Duration.fromObject({ hours: 1, minutes: 30 }), Field(t.duration('go'))],
    id: [2n ** 63n - 1n, Field(t.int64)],
    quoted: [12, Field(Number), AsString()],
    bytes: [Uint8Array.of(251, 255, 0, 1), Field(t.bytes('base64url'))],
    size: ['s', Field(String), Enum(['s', 'm'], { fallback: 'm' })],
    none: [null, Nullable(String)],
    text: [{ a: [1] }, JsonString(t.json)],
    tags: [new Set(['a']), Field(t.set(String))],
  });

export const newer = (): object =>
  sample({
    price: ['0.30000000000000004', Field(t.decimal())],
    prices: [['1e-8', '19.90'], Field([t.decimal()])],
    instant: [Temporal.Instant.from('2024-06-09T07:45:00.123Z'), Field(Temporal.Instant)],
    fine: [
      Temporal.Instant.from('2024-06-09T07:45:00.123456789Z'),
      Field(Temporal.Instant),
      DateFormat('iso', both),
    ],
    zoned: [
      Temporal.ZonedDateTime.from('2024-10-27T02:30+01:00[Europe/Berlin]'),
      Field(Temporal.ZonedDateTime),
    ],
    day: [Temporal.PlainDate.from('2024-03-10'), Field(Temporal.PlainDate)],
    time: [Temporal.PlainTime.from('07:45:00.000001'), Field(Temporal.PlainTime)],
    wall: [Temporal.PlainDateTime.from('2024-03-31T02:30'), Field(Temporal.PlainDateTime)],
    back: [Temporal.Duration.from('-P1DT0.5S'), Field(Temporal.Duration)],
    nanos: [Duration.fromObject({ hours: 8760 }), Field(t.duration('ns'))],
  });
