import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decorate, Embedded, Field, JsonName, Nullable, Omit, OmitZero, serializer } from 'tagwire';
import { mistake } from '../../support/issues';
import { needsShared, readSharedJson } from '../../support/shared';

const FILE = 'conformance/go/embedding.json';
const SCALARS = { string: String, number: Number, boolean: Boolean };

/** A class for a Go struct, and a function that makes an instance of it from nested data. */
function model({ fields }) {
  const type = class Struct {};
  const makers = fields.map((field) => {
    const inner = field.embedded && model(field.embedded);
    const decorators = inner
      ? [Embedded(inner.type), field.optional && Nullable()]
      : [
          Field(SCALARS[field.kind]),
          field.tag && JsonName(field.tag),
          field.omit && Omit(),
          field.omitEmpty && OmitZero(),
        ];
    decorate(type, { [field.prop]: decorators.filter(Boolean) });
    return (data) => [
      field.prop,
      inner && data[field.prop] ? inner.make(data[field.prop]) : data[field.prop],
    ];
  });
  return {
    type,
    make: (data) => Object.assign(new type(), Object.fromEntries(makers.map((maker) => maker(data)))),
  };
}

test("embedding gives Go's text, and reads it back", needsShared(FILE), () => {
  const cases = readSharedJson(FILE).filter(({ ambiguous }) => !ambiguous);
  assert.equal(cases.length, 240);
  for (const { type: struct, value, want } of cases) {
    const { type, make } = model(struct);
    assert.equal(serializer.stringify(make(value)), want);
    assert.equal(JSON.stringify(serializer.toJSON(make(value))), want);
    assert.equal(serializer.stringify(value, { type }), want);
    if (struct.fields.length) assert.equal(serializer.stringify(serializer.parse(type, want)), want);
  }
});

test('a tie that Go drops is an error that names exactly those keys', needsShared(FILE), () => {
  const cases = readSharedJson(FILE).filter(({ ambiguous }) => ambiguous);
  assert.equal(cases.length, 60);
  for (const { type, value, ambiguous } of cases) {
    const message = mistake(() => serializer.toJSON(model(type).make(value)));
    assert.deepEqual([...message.matchAll(/the key "(.*?)"/g)].map((match) => match[1]).sort(), ambiguous);
  }
});
