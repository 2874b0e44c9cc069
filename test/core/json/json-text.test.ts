import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Serializer, serializer, TagwireError, t } from 'tagwire';
import { decodeError, faultsOf, readFaults } from '../../support/issues';
import { needsShared, sharedPath } from '../../support/shared';

const read = (text) => serializer.parse(t.json, text);
const strict = new Serializer({ duplicateKeys: 'reject' });
const suite = 'data/json-test-suite';

test('the files of JSONTestSuite read as JSON.parse reads them', needsShared(suite), () => {
  const names = readdirSync(sharedPath(suite)).filter((name) => name.endsWith('.json'));
  assert.equal(names.length, 95);
  for (const name of names) {
    const bytes = readFileSync(join(sharedPath(suite), name));
    const expected = JSON.parse(bytes.toString());
    assert.deepEqual(read(bytes), expected, name);
    // A long integer beside it takes the text through the exact reader.
    assert.deepEqual(read(`[${bytes},9007199254740993]`), [expected, 9007199254740993n], name);
    assert.equal(
      serializer.parse(t.raw, bytes).text,
      bytes.toString().replace(/^[ \t\r\n]+|[ \t\r\n]+$/g, ''),
      name,
    );
  }
});

test('a file as people save it reads like a clean one', () => {
  const text = '{\r\n\t"name": "Zoë 😀",\r\n\t"id": 9007199254740993\r\n}\r\n';
  const utf16 = () => Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const saved of [
    text,
    `\ufeff${text}`,
    Buffer.from(text),
    Buffer.from(`\ufeff${text}`),
    new Uint8Array(Buffer.from(`xx${text}`)).subarray(2),
    utf16(),
    utf16().swap16(),
  ])
    assert.deepEqual(read(saved), { name: 'Zoë 😀', id: 9007199254740993n });
});

test('bytes that are not UTF-8 are refused, never replaced', () => {
  for (const bytes of [[0xe9], [0xc0, 0xaf], [0xed, 0xa0, 0x80], [0xf0, 0x9f]]) {
    const error = decodeError(() => read(new Uint8Array([34, ...bytes, 34])));
    assert.deepEqual(faultsOf(error), ['syntax']);
    assert.match(error.message, /UTF-8/);
  }
  assert.match(decodeError(() => read(Buffer.from('{"a":1}', 'utf16le'))).message, /UTF-16/);
  assert.deepEqual(
    readFaults(() => read(Buffer.from('\ufeff"a"', 'utf16le').subarray(0, 7))),
    ['syntax'],
  );
});

test('a syntax error gives the line, the column and the cause', () => {
  for (const [text, line, column, cause] of [
    ['{\n  "a": 1,\n}', 3, 1, /trailing comma/],
    ['[1,\r\n2,]', 2, 3, /trailing comma/],
    ['{\n  // note\n  "a": 1\n}', 2, 3, /comment/],
    ['[1 /* note */]', 1, 4, /comment/],
    ["{'a': 1}", 1, 2, /double quotes/],
    ["['a']", 1, 2, /double quotes/],
    ['{a: 1}', 1, 2, /double quotes/],
    ['{"a": [1, 2', 1, 12, /end/],
    ['{"a": "b', 1, 9, /end/],
    ['', 1, 1, /end|empty/],
    ['{"a" 1}', 1, 6, /colon/],
    ['[1 2]', 1, 4, /comma/],
    ['{}\n{}', 2, 1, /end|after/],
    ['"a\nb"', 1, 3, /escape/],
    ['\ufeff[x]', 1, 2, /"x"/],
  ] as const) {
    const { issues } = decodeError(() => read(text));
    assert.deepEqual(
      [text, issues.length, issues[0].code, issues[0].line, issues[0].column],
      [text, 1, 'syntax', line, column],
    );
    assert.match(issues[0].message, cause);
    assert.match(issues[0].message, new RegExp(`line ${line}, column ${column}`));
  }
});

test('what JSON.parse refuses is refused, by both readers', () => {
  for (const text of [
    '01',
    '1.',
    '.5',
    '+1',
    '-',
    '1e',
    '0x1',
    'NaN',
    'Infinity',
    'undefined',
    'True',
    'nul',
    '"\\x"',
    '"\\u12"',
    '"\t"',
    '[,]',
    '{,}',
    '{"a":}',
    '[1}',
    '\u00a01',
    '1\0',
  ]) {
    assert.throws(() => JSON.parse(text), SyntaxError);
    for (const reader of [serializer, strict])
      assert.deepEqual([text, readFaults(() => reader.parse(t.json, text))], [text, ['syntax']]);
  }
});

test('a syntax error quotes one character at most', () => {
  for (const text of ['{"password": hunter2}', '{"password": "hunter2" "x"}', '{"password": "hunter2']) {
    const error = decodeError(() => read(text));
    assert.doesNotMatch(`${error.message} ${error.cause} ${error.issues[0].cause}`, /hu|password/);
  }
});

test('the last of two equal keys wins, unless they are rejected', () => {
  const text = '{"list":[{"a":1,"b":2,"\\u0061":3}]}';
  assert.deepEqual(read(text), { list: [{ a: 3, b: 2 }] });
  assert.deepEqual(
    readFaults(() => strict.parse(t.json, text)),
    ['duplicate_key at list.0.a'],
  );
  assert.deepEqual(
    readFaults(() => strict.parse(t.json, '{"__proto__":1,"__proto__":2}')),
    ['duplicate_key at __proto__'],
  );
  assert.deepEqual(strict.parse(t.json, '[{"toString":1},{"toString":{"toString":2}}]'), [
    { toString: 1 },
    { toString: { toString: 2 } },
  ]);
});

test('__proto__ is an ordinary key for both readers', () => {
  for (const reader of [serializer, strict]) {
    for (const type of [t.json, t.record(t.json)]) {
      const text = '{"__proto__":{"admin":true}}';
      const value: any = reader.parse(type, text);
      assert.equal(value.admin, undefined);
      assert.equal(reader.stringify(value, { type }), text);
    }
  }
});

test('what is neither text nor bytes is refused', () => {
  for (const input of [undefined, null, 1, { a: 1 }]) assert.throws(() => read(input), TagwireError);
});

test('a word that JSON lacks is named', () => {
  for (const word of ['NaN', '-Infinity', 'undefined', 'None'])
    assert.match(
      decodeError(() => serializer.parse(t.json, `[${word}]`)).message,
      new RegExp(`JSON has no ${word}$`),
    );
});
