// Our exact JSON reader against `JSON.parse`.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Serializer, serializer, t } from 'tagwire';
import { jsonText, soundOrDamaged } from './text';

// It never leaves a text to the platform.
const exact = new Serializer({ duplicateKeys: 'reject' });
const LONG = '123456789012345678901234567890';

function rounded(data) {
  if (typeof data === 'bigint') return Number(data);
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return data.map(rounded);
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, rounded(value)]));
}

/** What the platform makes of a text, or `undefined` if it refuses it. */
function platform(text: string) {
  try {
    return { data: JSON.parse(text.replace(/^\ufeff/, '')) };
  } catch {
    return undefined;
  }
}

const holdsInfinity = (data) =>
  typeof data === 'object' && data ? Object.values(data).some(holdsInfinity) : Math.abs(data) === Infinity;
const keyCount = (data) =>
  typeof data === 'object' && data
    ? Object.values(data).reduce((sum, value) => sum + keyCount(value) + (Array.isArray(data) ? 0 : 1), 0)
    : 0;
const repeatsKey = (text, data) => text.replace(/"(\\.|[^"\\])*"|[^:]/gs, '').length > keyCount(data);

function assertAgrees(reader: Serializer, text: string) {
  const expected = platform(text);
  const result = reader.safeParse(t.json, text);
  const codes = result.ok ? [] : result.error.issues.map(({ code }) => code);
  if (!expected) assert.equal(codes.at(-1), 'syntax');
  else if (reader === exact && repeatsKey(text, expected.data))
    assert.deepEqual([...new Set(codes)], ['duplicate_key']);
  else if (holdsInfinity(expected.data)) assert.ok(!result.ok && !codes.includes('syntax'));
  else assert.deepEqual(result.ok ? rounded(result.value) : result.error, expected.data);
}

export const properties = {
  'the exact reader accepts, refuses and reads as JSON.parse does': fc.property(
    soundOrDamaged(jsonText),
    (text) => assertAgrees(exact, text),
  ),

  'a long integer changes nothing about the text beside it': fc.property(soundOrDamaged(jsonText), (text) =>
    assertAgrees(serializer, `[${LONG},${text}]`),
  ),

  'an integer of any length keeps its digits': fc.property(fc.bigInt(), (integer) => {
    const text = `{"n":[${integer}]}`;
    assert.equal(serializer.stringify(serializer.parse(t.json, text)), text);
    assert.deepEqual(serializer.parse(t.record([BigInt]), text), { n: [integer] });
  }),

  'raw text passes byte for byte': fc.property(fc.array(jsonText, { maxLength: 3 }), (texts) => {
    const values = serializer.parse([t.raw], `[${texts}]`);
    assert.equal(serializer.stringify(values, { type: [t.raw] }), `[${texts.map((text) => text.trim())}]`);
  }),

  'a syntax error points into the text, and all before that place is sound': fc.property(
    soundOrDamaged(jsonText).map((text) => text.replace(/^\ufeff+/, '')),
    (text) => {
      const result = serializer.safeParse(t.json, text);
      if (platform(text)) return;
      assert.ok(!result.ok);
      const { line, column } = result.error.issues[0];
      const lines = text.split(/\r\n?|\n/);
      assert.ok(column! >= 1 && column! <= lines[line! - 1].length + 1);
      const before = [...lines.slice(0, line! - 1), lines[line! - 1].slice(0, column! - 1)].join('\n');
      const shorter = serializer.safeParse(t.json, before);
      if (!shorter.ok && shorter.error.issues[0].code === 'syntax')
        assert.match(shorter.error.message, /ends too early|is empty/);
    },
  ),
};
