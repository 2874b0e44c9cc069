// Random instances of the models, for the tests that start from tagwire.
import fc from 'fast-check';
import { DateTime, Duration, FixedOffsetZone } from 'luxon';
import { RawJson } from 'tagwire';
import { Temporal } from 'temporal-polyfill';
import { make } from '../support/values';
import { Audit, Origin, Tags, Types } from './generated';
import { Circle, Label, Methods, Point, RefinedSample, Times } from './refined';

type Arbitraries = Record<string, fc.Arbitrary<unknown>>;

const instance = <T extends object>(type: new () => T, fields: Arbitraries) =>
  fc.record(fields).map((values) => make(type, values));
const optional = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined });
const list = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 3 });

const text = fc.string({ unit: 'binary', maxLength: 6 });
const record = <T>(value: fc.Arbitrary<T>) => list(fc.tuple(text, value)).map(Object.fromEntries);
const int = fc.maxSafeInteger();
const int64 = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const uint64 = int64.map((value) => BigInt.asUintN(64, value));
// JSON.stringify writes -0 as 0.
const float = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const decimal = fc.stringMatching(/^-?(0|[1-9]\d{0,25})(\.\d{1,25})?(e-?\d\d?)?$/);
const json = fc.oneof(
  fc.constant(null),
  fc.boolean(),
  int,
  list(text),
  record(fc.double({ min: 0, max: 1, noNaN: true })),
);
const origin = instance(Origin, { host: text });

const nanos = fc.bigInt({ min: -62_135_000_000n * 10n ** 9n, max: 253_402_000_000n * 10n ** 9n });
const millis = nanos.map((count) => Number(count / 1_000_000n));
const offset = fc
  .integer({ min: -14 * 60, max: 14 * 60 })
  .map((minutes) => FixedOffsetZone.instance(minutes));
const zoned = fc
  .tuple(nanos, offset)
  .map(([count, zone]) => new Temporal.ZonedDateTime(count, zone.formatOffset(0, 'short')));
const duration = fc
  .record({
    hours: fc.nat(2_000_000),
    minutes: fc.nat(59),
    milliseconds: fc.nat(999_999_999).map((count) => count / 1e6),
  })
  .map((units) => Duration.fromObject(units));

export const sample = instance(RefinedSample, {
  tags: instance(Tags, {
    untagged: text,
    renamed: text,
    count: int,
    ratio: float,
    flag: fc.boolean(),
    note: text,
    list: list(text),
    lookup: record(int),
    pointer: optional(fc.oneof(int, fc.constant(0))),
    since: optional(zoned),
    quotedInt: int,
    quotedFloat: float,
    quotedBool: fc.boolean(),
    quotedInt64: int64,
    quotedString: text,
    audit: instance(Audit, { author: text }),
    origin: fc.option(origin),
  }),
  types: instance(Types, {
    int,
    int64,
    uint64,
    float,
    number: decimal,
    text: fc.option(text),
    child: fc.option(origin),
    pair: fc.tuple(float, float),
    slice: fc.option(list(origin)),
    record: fc.option(record(uint64)),
    byInt: fc.option(list(fc.tuple(int, text)).map((entries) => new Map(entries))),
    bytes: fc.option(fc.uint8Array()),
    any: json,
    raw: decimal.map((digits) => new RawJson(`{"b":${digits},"a":"\\u00e9"}`)),
  }),
  times: instance(Times, {
    zoned,
    instant: nanos.map((count) => new Temporal.Instant(count)),
    dateTime: fc.tuple(millis, offset).map(([count, zone]) => DateTime.fromMillis(count, { zone })),
    date: millis.map((count) => new Date(count)),
    stamp: zoned,
    luxon: duration,
    temporal: int64.map((count) =>
      new Temporal.Instant(0n).until(new Temporal.Instant(count), { largestUnit: 'hour' }),
    ),
    spelled: duration,
  }),
  methods: instance(Methods, {
    level: fc.nat(2),
    point: fc.tuple(int, int).map(([x, y]) => new Point(x, y)),
    colour: fc.nat(0xffffff),
    shape: fc.oneof(instance(Circle, { radius: float }), instance(Label, { text })),
  }),
});

/** A copy to compare. Temporal keeps its data out of sight, and Luxon keeps caches beside it. */
export function comparable(value: any): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Duration.isDuration(value)) return [value.hours, value.minutes, value.seconds, value.milliseconds];
  if (DateTime.isDateTime(value) || `${value[Symbol.toStringTag]}`.startsWith('Temporal')) return `${value}`;
  if (value instanceof Map || value instanceof Date || value instanceof Uint8Array) return value;
  const parts = Object.entries(value).map(([key, part]) => [key, comparable(part)] as const);
  return [Object.getPrototypeOf(value).constructor.name, new Map(parts)];
}
