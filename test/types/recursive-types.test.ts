import assert from 'node:assert/strict';
import { test } from 'node:test';
import Ajv from 'ajv/dist/2020';
import { Field, JsonString, RawJson, Serializer, serializer, t } from 'tagwire';
import { readFaults, writeFaults } from '../support/issues';

test('a builder may hold itself through an arrow', () => {
  const Tree = t.oneOf(Date, [() => Tree]) as any;
  const data = ['1970-01-01T00:00:00.000Z', [[], ['1970-01-01T00:00:01.000Z']]];
  const tree = serializer.fromJSON(Tree, data);
  assert.deepEqual(tree, [new Date(0), [[], [new Date(1000)]]]);
  assert.deepEqual(serializer.toJSON(tree, { type: Tree }), data);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Tree, [[[[true]]]])),
    ['type at 0.0.0.0'],
  );
  const fits = new Ajv({ validateFormats: false }).compile(serializer.schema(Tree));
  assert.deepEqual([fits(data), fits([[[[true]]]])], [true, false]);
});

test('a listed class may be its own wire type', () => {
  const shouting = t.custom(String, { encode: (text: string) => text.toUpperCase(), decode: (text) => text });
  assert.deepEqual(new Serializer({ types: [[String, shouting]] }).toJSON({ word: ['hey'] }), {
    word: ['HEY'],
  });
});

test('a raw field that stands at no place in the text still gets its value', () => {
  class Known {}
  class Other {
    @Field(t.raw) kind!: RawJson;
  }
  const type = t.union('kind', { known: Known }, { content: 'data', fallback: Other });
  Field(String)(Known.prototype, 'name');
  assert.equal((serializer.parse(type, '{"kind":"new","data":{}}') as Other).kind.text, '"new"');
});

test('raw text from parsed data leaves the rest of the object readable', () => {
  class Note {
    @Field(t.raw) body!: RawJson;
    @JsonString(Number) size!: number;
  }
  const note = serializer.fromJSON(Note, { body: 'text', size: '4' });
  assert.deepEqual([note.body.text, note.size], ['"text"', 4]);
});

test('a cycle is named as one under any depth limit', () => {
  const loop: any = {};
  loop.next = { back: loop };
  for (const maxDepth of [3, 40, 500]) {
    assert.deepEqual(
      writeFaults(() => new Serializer({ limits: { maxDepth } }).toJSON(loop)),
      ['cycle at next.back'],
    );
  }
});

test('JSON text of a nullable type may be null in the schema too', () => {
  class Row {
    @JsonString(t.nullable(Number)) count: number | null = null;
  }
  assert.ok(new Ajv().validate(serializer.schema(Row), serializer.toJSON(new Row())));
});
