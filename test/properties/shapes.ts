// Generated types, each with a generator of its values.
import fc from 'fast-check';
import { DateTime, Duration } from 'luxon';
import { goLayout, RawJson, t } from 'tagwire';
import { anyString, hostileName, jsonText } from './text';

export interface Shape {
  /** How it would be declared, for the report of a failure. */
  source: string;
  type: any;
  values: fc.Arbitrary<any>;
}

export const shape = (source: string, type, values: fc.Arbitrary<any>): Shape => ({ source, type, values });
export const quoted = (value: unknown) => JSON.stringify(value);
export const few = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 3 });
export const entriesOf = <K, V>(key: fc.Arbitrary<K>, value: fc.Arbitrary<V>) => few(fc.tuple(key, value));

/** Dates in the years 0 to 9999, in whole steps of some milliseconds. */
export const dates = (step = 1) =>
  fc
    .date({ min: new Date('0000-01-02'), max: new Date('9999-12-30'), noInvalidDate: true })
    .map((date) => new Date(Math.floor(+date / step) * step));

// JSON.stringify writes -0 as 0.
const numbers = fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0);

export const jsonValues: fc.Arbitrary<any> = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(anyString, fc.integer(), fc.constantFrom(null, true, false, 0.5)),
    few(tie('value')),
    entriesOf(hostileName, tie('value')).map(Object.fromEntries),
  ),
})).value;

export const string = shape('String', String, anyString);
export const number = shape('Number', Number, numbers);
export const boolean = shape('Boolean', Boolean, fc.boolean());
export const int = shape('t.int', t.int, fc.maxSafeInteger());
export const int64 = shape('t.int64', t.int64, fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }));
const bigint = shape('BigInt', BigInt, fc.bigInt());

const DAY = 86_400_000;
export const DATE_FORMATS = [
  ...['iso', 'rfc3339', 'sql', 'unix-ms'].map((format) => [format, 1] as const),
  ...['http', 'unix', 'dd.MM.yyyy HH:mm:ss'].map((format) => [format, 1000] as const),
  ['date', DAY],
  [goLayout('Jan 02, 2006'), DAY],
] as const;

const dateTimes = fc
  .tuple(dates(), fc.constantFrom('UTC', 'UTC+7', 'UTC-3:30'))
  .map(([date, zone]) => DateTime.fromJSDate(date, { zone }));
const durations = fc.integer().map((millis) => Duration.fromMillis(millis));
const rawTexts = jsonText.map((text) => new RawJson(`[${text}]`));

/** The arguments of an enum whose wire names are any strings, and its members. */
export const enums = fc
  .tuple(fc.uniqueArray(hostileName, { minLength: 1, maxLength: 3 }), fc.nat(3))
  .map(([names, style]): [values: any, options: any, members: unknown[]] => {
    const byPlace = (value) =>
      Object.fromEntries(names.map((name, place) => [`M${place}`, value(name, place)]));
    const numeric = byPlace((_, place) => place);
    const places = names.map((_, place) => place);
    if (style === 0) return [names, {}, names];
    if (style === 1) return [byPlace((name) => name), {}, names];
    if (style === 2) return [numeric, { names: byPlace((name) => name) }, places];
    return [numeric, { names: 'lower', ignoreCase: true, fallback: 0 }, places];
  });

const enumShapes = enums.map(([values, options, members]) =>
  shape(
    `t.enum(${quoted(values)}, ${quoted(options)})`,
    t.enum(values, options),
    fc.constantFrom(...members),
  ),
);

export const leaves: fc.Arbitrary<Shape> = fc.oneof(
  fc.constantFrom(string, number, boolean, int),
  fc.constantFrom(
    int64,
    bigint,
    shape('t.uint64', t.uint64, fc.bigInt({ min: 0n, max: 2n ** 64n - 1n })),
    shape('t.json', t.json, jsonValues),
    shape('t.raw', t.raw, rawTexts),
    shape('Date', Date, dates()),
    shape("t.dateTime('rfc3339')", t.dateTime('rfc3339'), dateTimes),
    shape('t.delimited(t.int)', t.delimited(t.int), few(int.values)),
    shape("t.delimited(Boolean, '|')", t.delimited(Boolean, '|'), few(boolean.values)),
  ),
  fc.constantFrom(
    ...DATE_FORMATS.map(([format, step]) => shape(`t.date(${quoted(format)})`, t.date(format), dates(step))),
    ...(['base64', 'base64url', 'hex', 'array'] as const).map((name) =>
      shape(`t.bytes('${name}')`, t.bytes(name), fc.uint8Array({ maxLength: 5 })),
    ),
    ...(['iso', 'go', 'seconds', 'ms'] as const).map((name) =>
      shape(`t.duration('${name}')`, t.duration(name), durations),
    ),
  ),
  enumShapes,
  fc
    .oneof(hostileName, fc.constantFrom(0, -1.5, true, null))
    .map((value) => shape(`t.literal(${quoted(value)})`, t.literal(value), fc.constant(value))),
);

export const listOf = ({ source, type, values }: Shape) => shape(`[${source}]`, [type], few(values));

const boxing = { encode: (box) => box.inside, decode: (inside) => ({ inside }) };
const WRAPPERS: ((inner: Shape) => Shape)[] = [
  listOf,
  ({ source, type, values }) =>
    shape(
      `t.array(() => ${source})`,
      t.array(() => type),
      few(values),
    ),
  ({ source, type, values }) =>
    shape(
      `t.set(${source})`,
      t.set(type),
      few(values).map((items) => new Set(items)),
    ),
  ({ source, type, values }) => shape(`t.nullable(${source})`, t.nullable(type), fc.option(values)),
  ({ source, type, values }) =>
    shape(`t.record(${source})`, t.record(type), entriesOf(hostileName, values).map(Object.fromEntries)),
  ({ source, type, values }) =>
    shape(
      `t.oneOf(Boolean, [${source}], String)`,
      t.oneOf(Boolean, [type], String),
      fc.oneof(boolean.values, few(values), anyString),
    ),
  ({ source, type, values }) =>
    shape(`t.custom([${source}], boxing)`, t.custom([type], boxing), few(values).map(boxing.decode)),
];

/** Every builder that holds other types, but for those that need classes. */
export function containers(inner: fc.Arbitrary<Shape>): fc.Arbitrary<Shape> {
  const wrapped = fc.tuple(fc.constantFrom(...WRAPPERS), inner).map(([wrap, item]) => wrap(item));
  const tuples = fc
    .array(inner, { minLength: 1, maxLength: 2 })
    .map((items) =>
      shape(
        `t.tuple(${items.map(({ source }) => source).join(', ')})`,
        t.tuple(...items.map(({ type }) => type)),
        fc.tuple(...items.map(({ values }) => values)),
      ),
    );
  const maps = fc
    .tuple(fc.oneof(fc.constantFrom(string, int, bigint), enumShapes), inner)
    .map(([key, item]) =>
      shape(
        `t.map(${key.source}, ${item.source})`,
        t.map(key.type, item.type),
        entriesOf(key.values, item.values).map((entries) => new Map(entries)),
      ),
    );
  return fc.oneof(
    { weight: 5, arbitrary: wrapped },
    { weight: 1, arbitrary: tuples },
    { weight: 1, arbitrary: maps },
  );
}
