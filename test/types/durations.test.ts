import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Duration, Settings } from 'luxon';
import { serializer, t } from 'tagwire';

const write = (format: any, units: object) =>
  serializer.toJSON(Duration.fromObject(units), { type: t.duration(format) });
/** The units that are read, or the code of the issue. */
function read(format: any, data: unknown) {
  const result = serializer.safeFromJSON(t.duration(format), data);
  return result.ok ? result.value.toObject() : result.error.issues[0]!.code;
}

test('each format writes and reads', () => {
  const units = { hours: 1, minutes: 30 };
  assert.deepEqual(
    [undefined, 'go', 'seconds', 'ms'].map((format) => write(format, units)),
    ['PT1H30M', '1h30m', 5400, 5_400_000],
  );
  assert.deepEqual(read('iso', 'P1Y2MT3H'), { years: 1, months: 2, hours: 3 });
  assert.deepEqual(read('go', '1h30m'), units);
  assert.deepEqual(read('seconds', 1.5), { seconds: 1.5 });
  assert.deepEqual(read('ms', -20), { milliseconds: -20 });
});

test("go is written as Go's String method writes it", () => {
  const type = t.duration('go');
  const cases = {
    '0': '0s',
    '-0s': '0s',
    '+5ns': '5ns',
    '1100ns': '1.1µs',
    '2200us': '2.2ms',
    '1μs1µs': '2µs',
    '.5s': '500ms',
    '10.s': '10s',
    '-1.5h': '-1h30m',
    '100m': '1h40m',
    '4m5.001s': '4m5.001s',
    '1h1ns': '1h0m0.000000001s',
    '0.3333333333333333333h': '19m59.999999999s',
    '9223372036854775807ns': '2562047h47m16.854775807s',
    '-9223372036854775808ns': '-2562047h47m16.854775808s',
  };
  for (const [text, want] of Object.entries(cases))
    assert.equal(serializer.toJSON(serializer.fromJSON(type, text), { type }), want);
  assert.equal(write('go', { weeks: 1, days: 1 }), '192h');
});

test('seconds come back with the same digits', () => {
  const type = t.duration('seconds');
  for (const count of [1.1, 1.005, 0.0001234, 1621708319.588])
    assert.equal(serializer.toJSON(serializer.fromJSON(type, count), { type }), count);
  assert.equal(write('seconds', { seconds: 1, milliseconds: 118 }), 1.118);
});

test('bad input is refused, whether or not Luxon is set to throw', (context) => {
  context.after(() => {
    Settings.throwOnInvalid = false;
  });
  for (const throwOnInvalid of [false, true]) {
    Settings.throwOnInvalid = throwOnInvalid;
    for (const text of ['', 'P', 'PT', 'P1DT', '1h', 'P1H']) assert.equal(read('iso', text), 'format', text);
  }
  for (const text of ['', '5', '-', 's', '.s', '1d', '1h 30m', '1h-5m', '1H'])
    assert.equal(read('go', text), 'format', text);
  assert.equal(read('go', '9223372036854775808ns'), 'range');
  assert.equal(read('seconds', 1e308), 'range');
  assert.deepEqual([read('go', 5), read('ms', '5'), read('ms', NaN)], ['type', 'type', 'type']);
});

test('years and months are never given a length', () => {
  for (const format of ['go', 'seconds', 'ms']) {
    for (const units of [{ years: 1 }, { quarters: 1 }, { months: 1 }])
      assert.throws(() => write(format, units), { name: 'EncodeError', message: /no fixed length/ });
  }
});

test('only a valid Duration that fits its format is written or taken as it is', () => {
  const type = t.duration();
  const value = Duration.fromMillis(5);
  assert.equal(serializer.fromJSON(type, value), value);
  assert.equal(read('iso', Duration.invalid('test')), 'type');
  for (const wrong of ['PT1H', Duration.invalid('test')])
    assert.throws(() => serializer.toJSON(wrong, { type }), { name: 'EncodeError' });
  assert.throws(() => write('go', { days: 110_000 }), /fits the format go/);
  assert.throws(() => write('iso', { hours: 1e-9 }), /fits the format iso/);
  assert.throws(() => write('minutes', {}), { name: 'DefinitionError', message: /iso, go, seconds, ms/ });
});

test('the schema of a Go duration matches what is read', () => {
  const pattern = new RegExp(
    serializer.schema(t.duration('go'), { direction: 'input' }).pattern as string,
    'u',
  );
  assert.deepEqual(
    ['1h30m', '-1.5µs', '0', '1d'].map((text) => pattern.test(text)),
    [true, true, true, false],
  );
  assert.equal(serializer.schema(t.duration('ms')).type, 'number');
});

test('seconds with a fraction read back as whole milliseconds', () => {
  const type = t.duration('seconds');
  for (const millis of [2143312873, -2143312873, 1001, 1]) {
    const data = serializer.toJSON(Duration.fromMillis(millis), { type });
    const read = serializer.fromJSON(type, data);
    assert.equal(read.toMillis(), millis);
    assert.equal(serializer.toJSON(read, { type }), data);
  }
});

test("ns is Go's own form: a bare number of 64 bits", () => {
  const type = t.duration('ns');
  assert.deepEqual(read('ns', 5_400_000_000_001), { hours: 1, minutes: 30, milliseconds: 0.000001 });
  assert.equal(write('ns', { days: -1, milliseconds: -0.5 }), -86_400_000_500_000);
  for (const text of ['0', '-1', '9007199254740993', '9223372036854775807', '-9223372036854775808']) {
    const duration = serializer.parse(type, text);
    assert.equal(serializer.stringify(duration, { type }), text);
    assert.deepEqual(serializer.fromJSON(type, serializer.toJSON(duration, { type })), duration);
  }
  assert.deepEqual(
    [1.5, '1h', 2 ** 60, '9223372036854775808'].map((data) => read('ns', data)),
    ['type', 'format', 'range', 'range'],
  );
  for (const units of [{ months: 1 }, { days: 110_000 }])
    assert.throws(() => write('ns', units), /EncodeError/);
});

test('a negative duration has one sign in front, unless its units disagree', () => {
  for (const text of ['-PT1H30M', '-P1Y2M3DT0.5S', '-PT1.5S', 'P1DT-1H', 'PT0S'])
    assert.equal(write('iso', read('iso', text) as object), text);
  assert.equal(write('iso', { days: 0, minutes: -5 }), '-PT5M');
  assert.deepEqual(read('iso', 'PT-1H-30M'), { hours: -1, minutes: -30 });
});

test('a tiny count is written with no exponent', () => {
  const type = t.duration('seconds');
  assert.equal(serializer.stringify(serializer.parse(type, '-1e-9'), { type }), '-0.000000001');
});
