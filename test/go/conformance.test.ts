// tagwire against Go's encoding/json. `npm run test:go` builds the program in peer/, and names it in TAGWIRE_GO_PEER.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { DateFormat, Field, Serializer, t } from 'tagwire';
import { readLines, writeLines } from 'tagwire/stream';
import { Temporal } from 'temporal-polyfill';
import { holder } from '../support/values';
import { Sample as GeneratedSample, settings as generatedSettings } from './generated';
import { RefinedSample as Sample } from './refined';
import { runPeer, SEED } from './run-peer';
import { comparable, sample } from './samples';

const COUNT = 1000;

const settings = { ...generatedSettings, naming: 'snake', unknownKeys: 'reject', keyCase: 'exact' } as const;
const api = new Serializer(settings);
const go = (command: string, lines?: readonly string[]) =>
  runPeer(`${process.env.TAGWIRE_GO_PEER}`, COUNT, command, lines);

const written = go('write');
const assertGoFindsEqual = (texts: string[]) => assert.deepEqual(go('check', texts).slice(0, 5), []);

for (const compile of [true, false]) {
  const engine = new Serializer({ ...settings, compile });

  test(`the generated classes give back what Go wrote (compile: ${compile})`, () => {
    const generated = new Serializer({ ...generatedSettings, compile });
    assertGoFindsEqual(written.map((text) => generated.stringify(generated.parse(GeneratedSample, text))));
  });

  test(`what Go writes comes back to it deeply equal (compile: ${compile})`, () => {
    assertGoFindsEqual(written.map((text) => engine.stringify(engine.parse(Sample, text))));
  });

  test(`what tagwire writes comes back to it deeply equal (compile: ${compile})`, () => {
    const values = fc.sample(sample, { seed: SEED, numRuns: COUNT });
    const echoed = go(
      'echo',
      values.map((value) => engine.stringify(value)),
    );
    for (const [index, value] of values.entries())
      assert.deepEqual(comparable(engine.parse(Sample, echoed[index])), comparable(value));
  });
}

test('Go notices one changed nanosecond', () => {
  const values = written.map((text) => api.parse(Sample, text));
  values[7].times.instant = values[7].times.instant.add({ nanoseconds: 1 });
  assert.match(
    go(
      'check',
      values.map((value) => api.stringify(value)),
    ).join('\n'),
    /^7\.Times\.Instant: [^\n]*$/,
  );
});

test('indented text is read and written', () => {
  const values = api.parse([Sample], go('indent').join('\n'));
  for (const [index, value] of values.entries()) {
    // Go indents raw text too, and then reads the white space as part of it.
    value.types.raw = api.parse(Sample, written[index]).types.raw;
  }
  assertGoFindsEqual(values.map((value) => api.stringify(value, { indent: 2 })));
});

test("streams read what Go's Encoder writes, and write what its Decoder reads", async () => {
  const chunks: string[] = [];
  for await (const chunk of writeLines(api, readLines(api, Sample, written.join('\n')))) chunks.push(chunk);
  assertGoFindsEqual([chunks.join('')]);
});

test('Temporal spells a time as Go does, letter for letter', () => {
  const spellings = (text: string) => ['zoned', 'instant', 'stamp'].map((key) => JSON.parse(text).times[key]);
  for (const text of written)
    assert.deepEqual(spellings(api.stringify(api.parse(Sample, text))), spellings(text));
});

test('a patch does what Unmarshal does to a filled struct', () => {
  const patches = [
    { tags: { count: 5, lookup: { added: 1 }, list: ['only'], author: 'Ada' } },
    { types: { text: null, child: { host: 'a' }, by_int: { 3: 'c' } }, times: { luxon: 1 } },
  ];
  const pairs = written.map((text, index) => [text, patches[index % 2]] as const);
  const overlaid = go(
    'overlay',
    pairs.map(([text, patch]) => text + JSON.stringify(patch)),
  );
  for (const [index, [text, patch]] of pairs.entries())
    assert.deepEqual(
      comparable(api.patch(api.parse(Sample, text), patch)),
      comparable(api.parse(Sample, overlaid[index])),
    );
});

test("with keyCase: 'ignore', a key is matched as Go matches it", () => {
  const anyCase = new Serializer(generatedSettings);
  const respellings = [
    (key: string) => key.toUpperCase(),
    (key: string) => key.toLowerCase(),
    // Go folds by Unicode's rules, in which the Kelvin sign is a K and the long s an S.
    (key: string) => key.replace('k', '\u212a').replace('s', '\u017f'),
  ];
  const keys =
    /(?<=[{,]")(tags|types|times|Untagged|other_name|count|lookup|author|host|int64|kind|radius)(?=":)/g;
  const texts = written.map((text, index) => text.replace(keys, respellings[index % respellings.length]));
  assertGoFindsEqual(go('echo', texts).map((text) => api.stringify(api.parse(Sample, text))));
  assertGoFindsEqual(texts.map((text) => anyCase.stringify(anyCase.parse(GeneratedSample, text))));
});

test('the patterns of the schemas compile in Go, and match there as they do here', () => {
  const { Instant, ZonedDateTime, PlainDate, PlainTime, PlainDateTime, Duration } = Temporal;
  const types = [
    Sample,
    ...[t.bytes('base64url'), t.bytes('hex'), t.decimal({ wire: 'string' }), t.duration(), t.date('sql')],
    ...[PlainDate, PlainTime, PlainDateTime, Duration],
    ...[Instant, ZonedDateTime].map((type) => holder(Field(type), DateFormat('iso', { strict: true }))),
  ];
  const patterns = new Set<string>();
  for (const direction of ['input', 'output'] as const) {
    const schemas = types.map((type) => api.schema(type, { direction }));
    JSON.stringify(schemas, (key, value) => (key === 'pattern' ? patterns.add(value) && value : value));
  }
  const texts = [
    '',
    '0',
    '1h30m',
    '.5µs',
    '1.h',
    '.h',
    '1d',
    'AAA=',
    'AA=',
    'a-_b',
    '-1.50e3',
    'PT1H',
    '07:45',
  ];
  texts.push('2024-06-09T07:45:00.123456Z', '2024-06-09T07:45:00+09:00[Asia/Tokyo]');
  const pairs = [...patterns].flatMap((pattern) => texts.map((text) => [pattern, text]));
  assert.ok(patterns.size > 15);
  assert.deepEqual(
    go(
      'match',
      pairs.map((pair) => JSON.stringify(pair)),
    ),
    pairs.map(([pattern, text]) => `${new RegExp(pattern, 'u').test(text)}`),
  );
});
