// The readers that are generated for text. test/properties/generated-text.ts compares them with `JSON.parse` at large.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { Convert, Field, JsonName, Optional, Serializable, Serializer, Subtype, t } from 'tagwire';
import { readFaults } from '../support/issues';
import { needsShared, sharedPath } from '../support/shared';

const generated = new Serializer({ compile: true });
const onlyGenerated = { skip: process.env.TAGWIRE_TEST_ENGINE === 'loop' && 'it needs generated code' };

class Line {
  @Field(String) sku!: string;
  @Optional() @Field(t.int64) id?: bigint;
  @Optional() @Field(t.decimal()) price?: string;
  @Optional() @Field(t.raw) raw?: any;
  @Optional() @Field(t.json) any?: unknown;
  @Optional() @JsonName(['où', 'größe']) @Field(Number) size?: number;
}

@Serializable({ tag: 'kind' })
abstract class Shape {}

@Subtype('lines')
class Lines extends Shape {
  @Field([Line]) lines!: Line[];
}

/** What `read` gives, once it is certain that the platform did not parse `text`. */
function withoutPlatform<T>(text: string, read: () => T): T {
  const { parse } = JSON;
  let parsed = false;
  JSON.parse = (given) => {
    parsed ||= given === text;
    return parse(given);
  };
  try {
    const value = read();
    assert.ok(!parsed, 'JSON.parse read the text');
    return value;
  } finally {
    JSON.parse = parse;
  }
}

test('long integers, decimals, raw text, paths and subtypes are read in one pass', onlyGenerated, () => {
  const line = '{"sku":"é\\n","id":-9223372036854775808,"price":19.90,"raw":{ "a": 1.0 },"où":{"größe":2}}';
  const text = `{"lines":[${line}],"more":[{}],"kind":"lines"}`;
  for (const input of [text, Buffer.from(text), `\ufeff${text}`, Buffer.from(`\ufeff${text}`, 'utf16le')]) {
    const shape = withoutPlatform(text, () => generated.parse(Shape, input));
    assert.ok(shape instanceof Lines);
    const { sku, id, price, raw, size } = shape.lines[0];
    assert.deepEqual([sku, id, price, raw.text, size], ['é\n', -(2n ** 63n), '19.90', '{ "a": 1.0 }', 2]);
  }
});

test('a text of megabytes is read by them too', onlyGenerated, () => {
  const lines = Array.from({ length: 40_000 }, (_, index) => ({ sku: `😀 number ${index} €` }));
  const text = JSON.stringify(lines);
  const read = withoutPlatform(text, () => generated.parse([Line], text));
  assert.deepEqual(
    read.map(({ sku }) => ({ sku })),
    lines,
  );
});

const suite = 'data/json-test-suite';
test('the files of JSONTestSuite are read, skipped and kept raw', {
  skip: onlyGenerated.skip || needsShared(suite).skip,
}, () => {
  const names = readdirSync(sharedPath(suite)).filter((name) => name.endsWith('.json'));
  assert.equal(names.length, 95);
  for (const name of names) {
    const value = readFileSync(join(sharedPath(suite), name), 'utf8');
    const text = `{"any":${value},"unknown":${value},"raw":${value},"sku":"the end"}`;
    const line = withoutPlatform(text, () => generated.parse(Line, text));

    assert.deepEqual([line.any, line.raw.text, line.sku], [JSON.parse(value), value.trim(), 'the end'], name);
  }
});

test('half of a surrogate pair stays as it came', () => {
  for (const using of [generated, new Serializer({ compile: false })]) {
    const line = using.parse(Line, '{"sku":"a\ud800b","raw":"\udc00","any":{"\ud800":"\ufffd"}}');
    assert.deepEqual([line.sku, line.raw.text, line.any], ['a\ud800b', '"\udc00"', { '\ud800': '\ufffd' }]);
  }
});

test('of a repeated key only the last value is read, whatever the first one was', () => {
  let made = 0;
  class Counted {
    @Field(Number) n!: number;
    constructor() {
      made++;
    }
  }
  class Outer {
    @Field(Counted) inner!: Counted;
  }
  generated.parse(Outer, '{"inner":{"n":0}}');
  made = 0;
  assert.equal(generated.parse(Outer, '{"inner":{"n":1},"inner":"x","\\u0069nner":{"n":2}}').inner.n, 2);
  assert.equal(made, 1);
  assert.deepEqual(
    readFaults(() => generated.parse(Outer, '{"inner":{"n":1},}')),
    ['syntax'],
  );
  assert.equal(made, 1);
  const raw = '{"a":0,"a":{"toString":{}}}';
  assert.equal(new Serializer({ compile: false }).parse(Line, `{"sku":"","raw":${raw}}`).raw.text, raw);
});

test("a user's step may parse another text", () => {
  class Letter {
    // @ts-expect-error the steps change the type
    @Field(String)
    @Convert({
      decode: (text: any) => generated.parse(Line, text),
      encode: (line: any) => generated.stringify(line),
    })
    line!: Line;
    @Field(String) after!: string;
  }
  const text = JSON.stringify([
    { line: '{"sku":"in the first letter"}', after: 'what follows the first' },
    { line: '{"sku":"b"}', after: 'c' },
  ]);
  assert.deepEqual(
    generated.parse([Letter], text).flatMap(({ line, after }) => [line.sku, after]),
    ['in the first letter', 'what follows the first', 'b', 'c'],
  );
});

/** Runs a program as users do: with a small heap, and with readers that wait for their turn. */
function runProgram(body: string, before = ''): unknown {
  const start = `const { decorate, Field, serializer, t } = require(${JSON.stringify(require.resolve('tagwire'))});`;
  // With the engine's own threads, the heap changes between two measurements.
  const flags = ['--expose-gc', '--single-threaded', '--max-old-space-size=256'];
  return JSON.parse(
    execFileSync(process.execPath, [...flags, '-e', before + start + body], { encoding: 'utf8' }),
  );
}

test('results keep no text alive, before the readers take over or after', onlyGenerated, () => {
  const megabytes = runProgram(`
    const type = decorate(class {}, { id: Field(t.int64), name: Field(String), raw: Field(t.raw) });
    const textOf = (n) => '{"id":9007199254740993,"name":"a name that is long ' + n + '","raw":[1.0, 2.0, 3.0, 4.0],"pad":"' + 'x'.repeat(50000) + '"}';
    const results = Array.from({ length: 1000 }, (_, n) => serializer.parse(type, textOf(n)));
    gc();
    const holding = process.memoryUsage().heapUsed;
    results.length = 0;
    gc();
    console.log((holding - process.memoryUsage().heapUsed) / 1e6);`);
  assert.ok((megabytes as number) < 0.5, `${megabytes} MB`);
});

/** Declares `parsedByPlatform(texts)`, which reads them and counts those that `JSON.parse` was given. */
const COUNTING = `
  const type = decorate(class {}, { id: Field(String), other: Field(String), more: Field(t.json) });
  const { parse } = JSON;
  function parsedByPlatform(count, text) {
    let parsed = 0;
    JSON.parse = (given) => ((parsed += given === text), parse(given));
    for (let round = 0; round < count; round++) serializer.safeParse(type, text);
    JSON.parse = parse;
    return parsed;
  }
  const uuid = '3f2b8c1e-7a4d-4e0b-9c55-0d1e2f3a4b5c';
  const usual = JSON.stringify({ id: uuid, other: uuid, more: 1 });
  const prose = JSON.stringify({ id: 'It was a long day. '.repeat(100), other: '', more: { a: [1] } });
  parsedByPlatform(12000, usual);`;

test('neither UUIDs nor a bad text send the next texts to JSON.parse', onlyGenerated, () => {
  const counts = runProgram(`${COUNTING}
    const before = parsedByPlatform(100, usual);
    parsedByPlatform(1, '[' + usual.repeat(5000));
    console.log(JSON.stringify([before, parsedByPlatform(100, usual)]));`);
  assert.deepEqual(counts, [0, 0]);
});

test('prose is left to JSON.parse, with the same results, until a text needs more', onlyGenerated, () => {
  const [left, ...others] = runProgram(`${COUNTING}
    const left = parsedByPlatform(3000, prose);
    const more = (text) => {
      parsedByPlatform(20, prose);
      const result = serializer.safeParse(type, text);
      return result.ok ? JSON.stringify(result.value.more, (_, value) => (typeof value === 'bigint' ? value + 'n' : value)) : result.error.issues[0].code;
    };
    const texts = ['[1]', '[9007199254740993]', '[1e400]', '['.repeat(500) + ']'.repeat(500), '[1'].map((list) => prose.replace('[1]', list));
    const results = [...texts, Buffer.from(prose), Buffer.from(prose.replace('day', 'd\\xe9'), 'latin1')].map(more);
    console.log(JSON.stringify([left, ...results]));`) as [number, ...string[]];
  assert.ok(left > 2950, `${left}`);
  const plain = '{"a":[1]}';
  assert.deepEqual(others, [
    plain,
    '{"a":["9007199254740993n"]}',
    'range',
    'limit',
    'syntax',
    plain,
    'syntax',
  ]);
});

test('a million raw items fit a small heap', onlyGenerated, () => {
  const count = runProgram(
    `console.log(serializer.parse([t.raw], '[' + '{"a":1.0},'.repeat(999999) + '1]').length);`,
  );
  assert.equal(count, 1_000_000);
});

test('strings are parsed where there is no TextEncoder', onlyGenerated, () => {
  const ids = runProgram(
    `const type = decorate(class {}, { id: Field(t.int64) });
    const read = (id) => Array.from({ length: 3000 }, () => String(serializer.parse(type, '{"id":' + id + '}').id));
    console.log(JSON.stringify([...new Set([...read('1'), ...read('9007199254740993')])]));`,
    'delete globalThis.TextEncoder;',
  );
  assert.deepEqual(ids, ['1', '9007199254740993']);
});

test(
  'of many classes in turn, only the first and the busy ones get code for their objects',
  onlyGenerated,
  () => {
    const counts = runProgram(
      `require(${JSON.stringify(join(dirname(require.resolve('tagwire')), 'core.js'))}).pacing.on = false;
    const types = Array.from({ length: 100 }, () => decorate(class {}, { id: Field(Number), name: Field(String) }));
    const texts = ['{"id":7,"name":"a"}', '{ "other": [{}], "name": "b", "n\\\\u0061me": "a", "id": 7 }'];
    const { parse } = JSON;
    let wrong = 0;
    JSON.parse = (given) => ((wrong += texts.includes(given)), parse(given));
    function readEach(some) {
      for (let turn = 0; turn < 4200; turn++) {
        for (const type of some) {
          const { id, name } = serializer.parse(type, texts[turn % 2]);
          wrong += id !== 7 || name !== 'a';
        }
      }
      return generated;
    }
    console.log(JSON.stringify([readEach(types), readEach(types.slice(-1)), wrong]));`,
      `let generated = 0;
    globalThis.Function = new Proxy(Function, {
      construct: (target, parts) => ((generated += parts.at(-1).includes('function readObject(at')), new target(...parts)),
    });`,
    );
    assert.deepEqual(counts, [16, 17, 0]);
  },
);
