// The stream splitters against `parse` on the whole text.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { serializer, t } from 'tagwire';
import { readArray, readLines, StreamDecodeError, writeArray, writeLines } from 'tagwire/stream';
import { jsonText, soundOrDamaged } from './text';

const ENCODERS = {
  string: (text: string) => text,
  utf8: (text: string) => Buffer.from(text),
  marked: (text: string) => Buffer.from(`\ufeff${text}`),
  utf16le: (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16be: (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};
const encoding = fc.constantFrom(...(Object.keys(ENCODERS) as (keyof typeof ENCODERS)[]));
const sizes = fc.array(fc.integer({ min: 0, max: 24 }), { maxLength: 4 }).map((list) => [...list, 1]);

function* chunks(whole: string | Buffer, lengths: number[]) {
  for (let at = 0, turn = 0; at < whole.length; turn++) {
    const start = at;
    at += lengths[turn % lengths.length];
    yield whole.slice(start, at);
  }
}

/** All that a reader gives: its values, the errors that it went past, and the one that ended it. */
async function outcome(reader: typeof readArray, source) {
  const values: unknown[] = [];
  const skipped: StreamDecodeError[] = [];
  try {
    for await (const value of reader(serializer, t.json, source, { onError: (error) => skipped.push(error) }))
      values.push(value);
    return { values, skipped };
  } catch (fatal) {
    if (!(fatal instanceof StreamDecodeError)) throw fatal;
    return { values, skipped, fatal };
  }
}

const items = fc.array(jsonText, { maxLength: 4 });
const arrayText = items.map((texts) => `[${texts}]`);
const linesText = fc
  .array(fc.tuple(jsonText, fc.constantFrom('\n', '\r\n', '\r', '\n\n', '\n \r\n')), { maxLength: 4 })
  .map((lines) => lines.map(([text, ending]) => text.replace(/[\r\n]/g, '') + ending).join(''));
const parsed = (text: string) => serializer.parse(t.json, text);

export const properties = {
  'readArray agrees with parse, wherever the chunks end': fc.asyncProperty(
    soundOrDamaged(arrayText),
    encoding,
    sizes,
    async (text, name, lengths) => {
      const input = ENCODERS[name](text);
      const expected = serializer.safeParse([t.json], input);
      const actual = await outcome(readArray, chunks(input, lengths));
      if (expected.ok) assert.deepEqual(actual, { values: expected.value, skipped: [] });
      else assert.ok(actual.fatal ?? actual.skipped[0]);
      assert.deepEqual(actual, await outcome(readArray, [input]));
    },
  ),

  'readLines agrees with parse on each line, and names the bad ones': fc.asyncProperty(
    soundOrDamaged(linesText),
    encoding,
    sizes,
    async (text, name, lengths) => {
      const lines = `\n${text}`
        .split(/\r\n?|\n/)
        .map((line, place) => ({ line: place + 1, text: line }))
        .filter((line) => !/^\ufeff?[ \t]*$/.test(line.text))
        .map(({ line, text }, index) => ({ index, line, result: serializer.safeParse(t.json, text) }));
      const actual = await outcome(readLines, chunks(ENCODERS[name](`\n${text}\n`), lengths));
      assert.equal(actual.fatal, undefined);
      assert.deepEqual(
        actual.values,
        lines.flatMap(({ result }) => (result.ok ? [result.value] : [])),
      );
      assert.deepEqual(
        actual.skipped.map(({ index, line }) => [index, line]),
        lines.filter(({ result }) => !result.ok).map(({ index, line }) => [index, line]),
      );
    },
  ),

  'a file cut off anywhere gives its whole items and then an error': fc.asyncProperty(
    items,
    fc.boolean(),
    fc.nat(),
    sizes,
    async (values, isArray, place, lengths) => {
      const texts = values.map((text) => `{"v":${isArray ? text : text.replace(/[\r\n]/g, '')}}`);
      const bytes = Buffer.from(isArray ? `[${texts}]` : texts.join('\n'));
      const cut = place % Math.max(bytes.length, 1);
      const ends = texts.map((_, index) => Buffer.byteLength(`${texts.slice(0, index + 1)}`) + +isArray);
      const actual = await outcome(isArray ? readArray : readLines, chunks(bytes.subarray(0, cut), lengths));
      assert.deepEqual(actual.values, texts.filter((_, index) => ends[index] <= cut).map(parsed));
      assert.deepEqual(actual.skipped, []);
      const betweenLines = !isArray && [-1, ...ends].some((end) => cut === end || cut === end + 1);
      assert.equal(actual.fatal?.index, betweenLines ? undefined : actual.values.length);
    },
  ),

  'bad bytes spoil their own line and no other': fc.asyncProperty(
    fc.array(
      fc.array(fc.constantFrom(0x61, 0x80, 0xa0, 0xbd, 0xbf, 0xc0, 0xc3, 0xed, 0xef, 0xf0, 0xff), {
        maxLength: 4,
      }),
    ),
    sizes,
    async (contents, lengths) => {
      const lines = [[0xef, 0xbf, 0xbd], ...contents].map((bytes) => Buffer.from([34, ...bytes, 34, 10]));
      const results = lines.map((line) => serializer.safeParse(String, line));
      for (const source of [chunks(Buffer.concat(lines), lengths), Buffer.concat(lines)]) {
        const { values, skipped, fatal } = await outcome(readLines, source);
        assert.equal(fatal, undefined);
        assert.deepEqual(
          values,
          results.flatMap((result) => (result.ok ? [result.value] : [])),
        );
        assert.deepEqual(
          skipped.map(({ line }) => line),
          results.flatMap((result, index) => (result.ok ? [] : [index + 1])),
        );
      }
    },
  ),

  'the writers give what stringify gives': fc.asyncProperty(
    items,
    fc.constantFrom(undefined, 0, 2, '\t'),
    async (texts, indent) => {
      const values = texts.map(parsed);
      let array = '';
      let lines = '';
      for await (const chunk of writeArray(serializer, values, { indent })) array += chunk;
      for await (const chunk of writeLines(serializer, values)) lines += chunk;
      assert.equal(array, serializer.stringify(values, { indent }));
      assert.equal(lines, values.map((value) => `${serializer.stringify(value)}\n`).join(''));
    },
  ),
};
