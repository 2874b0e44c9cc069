import assert from 'node:assert/strict';
import { EventEmitter, on } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { describe, it, mock } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { DefinitionError, EncodeError, Field, JsonName, Omit, RawJson, serializer, t } from 'tagwire';
import { readArray, readLines, writeArray, writeLines } from 'tagwire/stream';
import { faultsOf } from '../../support/issues';

class Row {
  @Field(t.int64) @JsonName('ref', { profile: 'partner' }) id!: bigint;
  @Omit() secret = 'hidden';
}
const row = (id) => Object.assign(new Row(), { id });

for (const [writer, file] of [
  [writeArray, (...items) => `[${items}]`],
  [writeLines, (...items) => items.map((item) => `${item}\n`).join('')],
] as const) {
  describe(writer.name, () => {
    it('writes from every kind of source', async () => {
      const rows = [row(1n), row(2n ** 63n - 1n)];
      const web = () => Readable.toWeb(Readable.from(rows));
      for (const source of [
        rows,
        new Set(rows),
        Readable.from(rows),
        web(),
        { getReader: () => web().getReader() },
      ])
        assert.equal(await text(writer(serializer, source)), file('{"id":1}', '{"id":9223372036854775807}'));
    });

    it('writes no items', async () => {
      assert.equal(await text(writer(serializer, [])), file());
    });

    it('passes call options on to each item', async () => {
      const items = writer(serializer, [{ id: 1n, more: true }], { type: Row, profile: 'partner' });
      assert.equal(await text(items), file('{"ref":1}'));
    });

    it('awaits promises, as items and inside them', async () => {
      const values = [row(1n), row(Promise.resolve(2n)), Promise.resolve(row(3n))];
      assert.equal(await text(writer(serializer, values)), file('{"id":1}', '{"id":2}', '{"id":3}'));
    });

    it('gives the items before a bad one, then names its index', async () => {
      const rows = [row(1n), row('two'), row(3n)];
      for (const source of [rows, Readable.from(rows)]) {
        const chunks = writer(serializer, source);
        assert.match((await chunks.next()).value, /^\[?{"id":1}\n?$/);
        await assert.rejects(chunks.next(), (error) => {
          assert.ok(error instanceof EncodeError);
          assert.deepEqual(faultsOf(error), ['type at 1.id']);
          return true;
        });
      }
    });

    it('takes values only as text is wanted, and closes the source on leaving', async () => {
      let taken = 0;
      let closed = 0;
      function* endless() {
        try {
          for (;;) yield 'x'.repeat(1000 + taken++);
        } finally {
          closed++;
        }
      }
      async function* slow() {
        yield* endless();
      }
      for await (const _ of writer(serializer, slow())) break;
      assert.deepEqual([taken, closed], [1, 1]);
      for await (const _ of writer(serializer, endless())) break;
      assert.ok(taken < 20);
      assert.equal(closed, 2);
    });

    it("gives a getter's rejection as its error, and leaves none unhandled", async () => {
      const fail = () => Promise.reject(new Error('down'));
      class Late {
        @Field(String) get name(): any {
          return fail();
        }
        @Field([Row]) get rows(): any {
          return Array.from({ length: 150 }, fail);
        }
      }
      await assert.rejects(text(writer(serializer, [new Late()])), /\[0\].name: down/);
      // The runner fails a test in which a rejection goes unhandled.
      await setImmediate();
    });

    it('refuses a wrong profile even with no items, and what is no source', async () => {
      await assert.rejects(writer(serializer, [], { profile: 'typo' }).next(), DefinitionError);
      for (const source of ['text', row(1n), undefined])
        await assert.rejects(writer(serializer, source as any).next(), DefinitionError);
    });
  });
}

describe('layout', () => {
  it('indents an array as stringify does', async () => {
    const rows = [row(1n), row(2n)];
    assert.equal(
      await text(writeArray(serializer, rows, { indent: 2 })),
      serializer.stringify(rows, { indent: 2 }),
    );
  });

  it('leaves the line breaks of raw text as stringify does', async () => {
    const raw = new RawJson('{\n"a": 1.0\n}');
    const values = [raw, { list: [raw], empty: {} }];
    const expected = serializer.stringify(values, { indent: 2 });
    for (const source of [values, values.map(async (value) => value)])
      assert.equal(await text(writeArray(serializer, source, { indent: 2 })), expected);
  });

  it('keeps each of JSON Lines on one line', async () => {
    assert.equal(await text(writeLines(serializer, [new RawJson('[1,\r\n2]')])), '[1, 2]\n');
    await assert.rejects(writeLines(serializer, [], { indent: 2 } as any).next(), DefinitionError);
  });

  it('converts a stream that is being read', async () => {
    const rows = readArray(serializer, Row, '[{"id":"1"},{"id":2}]');
    assert.equal(await text(writeLines(serializer, rows)), '{"id":1}\n{"id":2}\n');
  });
});

describe('leaving while the source is idle', () => {
  const sources: Record<string, () => [source: any, isClosed: () => boolean]> = {
    'a Node stream'() {
      const stream = new PassThrough({ objectMode: true });
      return [stream, () => stream.destroyed];
    },
    'a web stream'() {
      const cancel = mock.fn<() => void>();
      const stream = new ReadableStream({ cancel });
      return [stream, () => cancel.mock.callCount() === 1];
    },
    events() {
      const emitter = new EventEmitter();
      return [on(emitter, 'item'), () => !emitter.listenerCount('item')];
    },
    'a reader'() {
      const stream = new PassThrough();
      return [readLines(serializer, String, stream), () => stream.destroyed];
    },
  };
  const calls = [
    (source) => writeLines(serializer, source),
    (source) => writeArray(serializer, source),
    (source) => readLines(serializer, Row, source),
    (source) => readArray(serializer, Row, source),
  ];
  const done = { done: true, value: undefined };

  for (const [name, open] of Object.entries(sources)) {
    it(`closes ${name}, and gives no more`, async () => {
      for (const call of calls) {
        const [source, isClosed] = open();
        const items = call(source);
        const waiting = items.next();
        await setImmediate();
        assert.deepEqual([await items.return!(), await waiting], [done, done]);
        await setImmediate();
        assert.ok(isClosed());
      }
    });
  }

  it('does not wait for a generator, which ends when it wakes', async () => {
    let wake = () => {};
    let isClosed = false;
    async function* sleeper() {
      try {
        yield await new Promise<void>((resolve) => {
          wake = resolve;
        });
      } finally {
        isClosed = true;
      }
    }
    const chunks = writeLines(serializer, sleeper());
    const waiting = chunks.next();
    assert.deepEqual([await chunks.return!(), await waiting], [done, done]);
    wake();
    await setImmediate();
    assert.ok(isClosed);
  });
});
