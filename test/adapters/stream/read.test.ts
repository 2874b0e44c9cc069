import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { describe, it } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { ValidateBy } from 'class-validator';
import {
  Convert,
  DecodeError,
  DefinitionError,
  Field,
  JsonName,
  JsonString,
  Serializer,
  serializer,
  t,
} from 'tagwire';
import { classValidator } from 'tagwire/class-validator';
import { readArray, readLines, StreamDecodeError } from 'tagwire/stream';
import { faultsOf } from '../../support/issues';

class Row {
  @Field(String) @JsonName('label', { profile: 'partner' }) name!: string;
}
const row = (name) => Object.assign(new Row(), { name });

async function drain(items) {
  const values: any[] = [];
  try {
    for await (const item of items) values.push(item);
    return { values };
  } catch (error) {
    return { values, error };
  }
}

async function lenient(reader, source, type: any = Row, using = serializer) {
  const skipped: StreamDecodeError[] = [];
  const onError = (error, place) => {
    assert.deepEqual(place, { index: error.index, line: error.line });
    skipped.push(error);
  };
  return { ...(await drain(reader(using, type, source, { onError }))), skipped };
}

const oneByOne = (bytes) => [...bytes].map((byte) => Uint8Array.of(byte));
const summary = (error) => [error.index, error.line, ...faultsOf(error)];

for (const [reader, open, separator, close] of [
  [readArray, '[', ',\n', ']'],
  [readLines, '', '\n', ''],
] as const) {
  const file = (...items) => open + items.join(separator) + close;

  /** A source that never ends, and knows how far it was read and whether it was closed. */
  function endless(kind, start: string = open, chunk = `{"name":"a"}${separator}`) {
    const state = { pulls: 0, closed: false };
    const pull = () => (state.pulls++ ? chunk : start || ' ');
    const shut = () => {
      state.closed = true;
      return { done: true };
    };
    const web = () => new ReadableStream({ pull: (to) => to.enqueue(pull()), cancel: () => void shut() });
    const iterator = { next: () => ({ value: pull(), done: false }), return: shut };
    const sources = {
      node: () =>
        new Readable({
          highWaterMark: 1,
          read() {
            this.push(pull());
          },
          destroy: (_, done) => shut() && done(null),
        }),
      web,
      sync: () => ({ ...iterator, [Symbol.iterator]: () => iterator }),
      async: () => ({ ...iterator, [Symbol.asyncIterator]: () => iterator }),
    };
    return { state, source: sources[kind]() };
  }

  describe(reader.name, () => {
    const text = file('{"name":"é€😀"}', '{"name":"]},\\"\\\\"}');
    const bytes = Buffer.from(text);
    const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
    const sources = {
      'a string': () => text,
      'a Buffer': () => bytes,
      'UTF-16 units, one at a time': () => text.split(''),
      'a Node stream, a byte at a time': () => Readable.from(oneByOne(bytes)),
      'a web stream': () => new Blob([text]).stream(),
      'a web stream that is not iterable': () => ({ getReader: () => new Blob([text]).stream().getReader() }),
      'an ArrayBuffer': () => [new Uint8Array(bytes).buffer],
      'a mark and CRLF': () => oneByOne(Buffer.from(`\ufeff\r\n${text.replace('\n', '\r\n \r\n')}\r\n\r\n`)),
      'UTF-16LE': () => oneByOne(utf16),
      'UTF-16BE': () => oneByOne(Buffer.from(utf16).swap16()),
      'one buffer, filled again for each chunk': function* () {
        const buffer = Buffer.alloc(1);
        for (const byte of bytes) yield buffer.fill(byte);
      },
    };
    for (const [name, source] of Object.entries(sources)) {
      it(`reads ${name}`, async () => {
        assert.deepEqual(await drain(reader(serializer, Row, source())), {
          values: [row('é€😀'), row(']},"\\')],
        });
      });
    }

    for (const kind of ['node', 'web', 'sync', 'async']) {
      it(`takes from a ${kind} source only what is asked for, and closes it on leaving`, async () => {
        const { source, state } = endless(kind);
        for await (const item of reader(serializer, Row, source)) {
          assert.equal(item.name, 'a');
          for (let turn = 0; turn < 10; turn++) await setImmediate();
          break;
        }
        assert.ok(state.pulls <= 5, `${state.pulls} chunks were taken`);
        assert.equal(state.closed, true);
        assert.notEqual(source.locked, true);
      });

      it(`closes a ${kind} source on a bad item, a wrong option, or leaving before the first item`, async () => {
        const [bad, wrong, unread] = [endless(kind), endless(kind), endless(kind)];
        await assert.rejects(reader(serializer, Number, bad.source).next(), DecodeError);
        await assert.rejects(
          reader(serializer, Row, wrong.source, { profile: 'typo' }).next(),
          DefinitionError,
        );
        await reader(serializer, Row, unread.source).return?.();
        assert.deepEqual([bad.state.closed, wrong.state.closed, unread.state.closed], [true, true, true]);
      });
    }

    it("passes on the source's own error, after the items before it", async () => {
      const failure = new Error('the disk failed');
      const source = function* () {
        yield `${open}{"name":"a"}${separator}`;
        throw failure;
      };
      assert.deepEqual(await lenient(reader, source()), { values: [row('a')], error: failure, skipped: [] });
    });

    it("names a bad item's index and line", async () => {
      const { values, error } = await drain(
        reader(serializer, Row, `\r\n\n${file('{"name":"a"}', '{"name":1}')}`),
      );
      assert.deepEqual(values, [row('a')]);
      assert.ok(error instanceof DecodeError && error instanceof StreamDecodeError);
      assert.deepEqual(summary(error), [1, 4, 'type at 1.name']);
      assert.equal(error.message, 'Cannot read item 1, at line 4: [1].name: expected a string, got 1');
    });

    it('goes on past wrong types, wrong syntax and bad bytes with onError', async () => {
      const input = file('{}', '  {"name":nope}', '{"name":"caf\xe9"}', '{"name":"z"}', '{oops}');
      const { values, error, skipped } = await lenient(reader, Buffer.from(input, 'latin1'));
      assert.deepEqual([values, error], [[row('z')], undefined]);
      assert.deepEqual(skipped.map(summary), [
        [0, 1, 'required at 0.name'],
        [1, 2, 'syntax at 1'],
        [2, 3, 'syntax at 2'],
        [4, 5, 'syntax at 4'],
      ]);
      assert.match(skipped[1].message, /line 2, column 11: expected a value, got "n"/);
      assert.match(skipped[2].message, /line 3, column 13: the bytes are not valid UTF-8/);
    });

    it('awaits onError, and stops when it throws', async () => {
      const onError = async (_, { index }) => {
        if (index === 2) throw new RangeError('too many');
      };
      const { values, error } = await drain(
        reader(serializer, Number, file('"a"', 1, '"b"', 2), { onError }),
      );
      assert.deepEqual([values, error.message], [[1], 'too many']);
    });

    it('throws at a cut-off item, even with onError', async () => {
      for (const rest of ['{', '{"name":"b', '{"name":tr', '{"name":1.', '"\\u00', '-', '"\xc3']) {
        const input = Buffer.from(`${open}{"name":"a"}${separator}${rest}`, 'latin1');
        const { values, error, skipped } = await lenient(reader, input);
        assert.deepEqual([values, skipped, error.index, error.line], [[row('a')], [], 1, 2]);
        assert.match(error.message, /ends too early, as if it was cut off/);
      }
    });

    it('stops taking an item at maxBytes', async () => {
      const small = new Serializer({ limits: { maxBytes: 1000 } });
      const { source, state } = endless('sync', `${open}"`, 'x'.repeat(100));
      const { error } = await drain(reader(small, String, source));
      assert.deepEqual(summary(error), [0, 1, 'limit at 0']);
      assert.match(error.message, /limits\.maxBytes/);
      assert.deepEqual(state, { pulls: 11, closed: true });
    });

    it('stops taking an item that only opens brackets', async () => {
      for (const brackets of ['[', '{"a":', '[ "]", ']) {
        const { source, state } = endless('sync', open, brackets.repeat(1000));
        const { error } = await drain(reader(serializer, t.json, source));
        assert.deepEqual(summary(error), [0, 1, 'limit at 0']);
        assert.match(error.message, /limits\.maxDepth/);
        assert.ok(state.pulls < 70 && state.closed);
      }
    });

    it('reads a long item as deep as the limit, and can go on past a deeper one', async () => {
      const nested = (depth) => `${'['.repeat(depth)}"${'[\\"'.repeat(30_000)}"${']'.repeat(depth)}`;
      const input = file(nested(500), nested(501), nested(100_000), '1');
      for (const source of [input, input.match(/.{1,333}/gs)!]) {
        const { values, skipped, error } = await lenient(reader, source, t.json);
        assert.deepEqual([values, error], [[JSON.parse(nested(500)), 1], undefined]);
        assert.deepEqual(skipped.flatMap(faultsOf), ['limit at 1', 'limit at 2']);
      }
    });

    it('counts maxBytes in bytes for each item, and can go on past a large one', async () => {
      const small = new Serializer({ limits: { maxBytes: 10 } });
      const input = Buffer.from(
        file('"12345678"', '"123456789"', '"ééééé"', `["${'],'.repeat(50)}"]`, '"z"'),
      );
      for (const source of [input, oneByOne(input)]) {
        const { values, skipped } = await lenient(reader, source, String, small);
        assert.deepEqual(values, ['12345678', 'z']);
        assert.deepEqual(skipped.flatMap(faultsOf), ['limit at 1', 'limit at 2', 'limit at 3']);
      }
    });

    it('reads a large item from tiny chunks, and from one', async () => {
      const name = 'é\\'.repeat(50_000);
      const input = file(JSON.stringify({ name }));
      for (const source of [input.match(/.{1,7}/g)!, Buffer.from(input)])
        assert.deepEqual(await drain(reader(serializer, Row, source)), { values: [row(name)] });
    });

    it('refuses the bad bytes that a stream with an encoding has replaced', async () => {
      const bytes = Buffer.from(file('"a"', '"caf\xe9"', '"b"'), 'latin1');
      const source = Readable.from([bytes], { objectMode: false }).setEncoding('utf8');
      const { values, skipped } = await lenient(reader, source, String);
      assert.deepEqual([values, skipped.length], [['a', 'b'], 1]);
      assert.match(skipped[0].message, /give the stream no encoding/);
    });

    it('answers overlapping calls of next in order', async () => {
      const items = reader(serializer, Number, [...file(1, '"x"', 2, 3)], { onError() {} });
      const steps = await Promise.all([items.next(), items.next(), items.return!()]);
      assert.deepEqual(
        [...steps, await items.next()].map(({ value }) => value),
        [1, 2, undefined, undefined],
      );
    });

    it('awaits asynchronous rules, once for each item', async () => {
      class Unique {
        @Field(String) name!: string;
      }
      const seen = new Set();
      const validate = async (name) => seen.size < seen.add(name).size;
      ValidateBy({ name: 'unique', validator: { validate } })(Unique.prototype, 'name');
      const validating = new Serializer({ plugins: [classValidator()] });
      const input = file('{"name":"a"}', '{"name":"a"}', '{"name":"b"}');
      const { values, error, skipped } = await lenient(reader, input, Unique, validating);
      assert.deepEqual([values.map(({ name }) => name), error], [['a', 'b'], undefined]);
      assert.deepEqual(skipped.map(summary), [[1, 2, 'validation at 1.name']]);
    });

    it('keeps every digit of a long integer', async () => {
      const { values } = await drain(reader(serializer, t.uint64, file('18446744073709551615', '7')));
      assert.deepEqual(values, [18446744073709551615n, 7n]);
    });

    it('passes call options on to each item', async () => {
      const input = file('{"label":"a"}', '{}', '{"name":"b"}');
      const options = { profile: 'partner', partial: true, unknownKeys: 'reject' } as const;
      const { values, error } = await drain(reader(serializer, Row, input, options));
      assert.deepEqual(
        [values.map(({ name }) => name), faultsOf(error)],
        [['a', undefined], ['unknown_key at 2.name']],
      );
    });

    it('keeps the cause of an issue, and the place of a syntax error inside a string', async () => {
      const cause = new Error('no');
      const decode = (_, { context }) => {
        throw context;
      };
      class Packed {
        @Field(String) @Convert({ decode }) code!: string;
        @JsonString([Number]) sizes!: number[];
      }
      const input = `\n${file('{"code":"a","sizes":"[1,"}')}`;
      const { error } = await drain(reader(serializer, Packed, input, { context: cause }));
      assert.deepEqual([error.cause, error.issues[0].cause, error.line], [cause, cause, 2]);
      assert.match(error.issues[1].message, /^line 1, column 4/);
    });

    it('refuses what is not a stream of text', async () => {
      for (const source of [null, 7, {}, Promise.resolve(''), [{ name: 'a' }]])
        await assert.rejects(reader(serializer, Row, source as any).next(), DefinitionError);
    });
  });
}

describe('the text around the items', () => {
  it('may hold none', async () => {
    assert.deepEqual(await drain(readArray(serializer, Row, ' [\n] ')), { values: [] });
    assert.deepEqual(await drain(readLines(serializer, Row, [])), { values: [] });
  });

  for (const [input, values, message] of [
    ['', [], /the text is empty/],
    ['{"a":1}\n{"a":2}', [], /expected an array, got "{"; readLines/],
    ['[1,2', [1], /cut off/],
    ['[1,"a"', [1, 'a'], /cut off/],
    ['[1,\n]', [1], /line 2, column 1: .*trailing comma/],
    ['[1 2]', [1], /expected a comma/],
    ['[,1]', [], /expected a value/],
    ['[\ufeff1]', [], /expected a value/],
    ['[1][2]', [1], /expected the end of the text/],
  ] as const) {
    it(`is wrong in ${JSON.stringify(input)}, even with onError`, async () => {
      const result = await lenient(readArray, input, t.json);
      assert.deepEqual([result.values, result.skipped, faultsOf(result.error)], [values, [], ['syntax']]);
      assert.match(result.error.message, message);
    });
  }

  it('points to readArray when readLines is given an array', async () => {
    await assert.rejects(readLines(serializer, Row, '[\n  {"name":"a"}\n]').next(), /readArray reads/);
    for (const text of ['[{"name":"a"},\n{"name":"b"}]', '[{\n"name":"a"}]', '\n [{"name":"a"}]', '[]\n'])
      await assert.rejects(readLines(serializer, Row, text).next(), /readArray reads/);
  });

  it('says that readLines takes no value of several lines', async () => {
    await assert.rejects(
      readLines(serializer, Row, '{\n"name":"a"\n}').next(),
      /one whole value on each line/,
    );
  });

  it('gives no such hint where an array is only a wrong item', async () => {
    for (const items of [readArray(serializer, Row, '[[]]'), readLines(serializer, Row, '{"name":"a"}\n[]')])
      assert.match((await drain(items)).error.message, /got an array$/);
  });

  it('places a syntax error in an item of several lines', async () => {
    const { error } = await drain(
      readArray(serializer, t.json, '[\r\n {\r\n "a": 1\r\n },\r\n {\r\n "a": ?\r\n }]'),
    );
    assert.deepEqual([error.index, error.line, error.issues[0].line, error.issues[0].column], [1, 6, 6, 7]);
  });

  it('names the cause when a missing quote swallows the rest', async () => {
    const { error } = await drain(readArray(serializer, Row, '[{"name":"a},\n{"name":"b"}]'));
    assert.match(error.message, /line 1, column 14: expected a closing quote/);
  });
});
