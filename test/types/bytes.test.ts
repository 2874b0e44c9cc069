import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { test } from 'node:test';
import Ajv from 'ajv/dist/2020';
import { serializer, t } from 'tagwire';
import { readFaults } from '../support/issues';

test('megabytes are written, read, and checked by their schema', () => {
  const bytes = randomBytes(3_000_001);
  for (const encoding of ['base64', 'base64url', 'hex'] as const) {
    const type = t.bytes(encoding);
    const text = bytes.toString(encoding);
    assert.ok(serializer.toJSON(bytes, { type }) === text);
    assert.ok(bytes.equals(serializer.fromJSON(type, text)));
    const fits = new Ajv().compile(serializer.schema(type));
    assert.deepEqual([fits(text), fits(`${text}!`)], [true, false]);
  }
});

test('white space and misplaced padding are refused, though the platform would pass over some', () => {
  for (const text of [
    'AAAA\n',
    'AA AA',
    'AAA ',
    'AA= =',
    'AA==    ',
    '    ',
    'AA=',
    'A',
    '====',
    'AA==AAAA',
  ]) {
    assert.deepEqual([text, readFaults(() => serializer.fromJSON(t.bytes(), text))], [text, ['format']]);
  }
});

test('base64url is padded only if asked, and either spelling is read', () => {
  const bytes = Uint8Array.of(251, 255, 0, 1);
  for (const [encoding, text] of [
    ['base64url', '-_8AAQ'],
    ['base64url-padded', '-_8AAQ=='],
  ] as const) {
    const type = t.bytes(encoding);
    assert.equal(serializer.toJSON(bytes, { type }), text);
    assert.deepEqual(serializer.fromJSON([type], ['-_8AAQ', '-_8AAQ==']), [bytes, bytes]);
  }
});
