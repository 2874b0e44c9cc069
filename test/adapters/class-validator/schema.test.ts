import assert from 'node:assert/strict';
import { test } from 'node:test';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { AsString, Enum, Field, JsonString, Serializer, Trim, t } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { classValidator } from 'tagwire/class-validator';

const s = new Serializer({ plugins: [classValidator(), classTransformer()] });
const ajv = new Ajv({ strict: true });
addFormats(ajv);

function classWith(...decorators) {
  class Sample {}
  for (const decorator of decorators) decorator(Sample.prototype, 'x');
  return Sample;
}
const schemaOf = (type, options = {}) =>
  s.schema(type, { direction: 'input', ...options }) as { properties; required? };

enum Level {
  Low,
  High,
}

const VALUES = [
  undefined,
  null,
  '',
  'a',
  'ab',
  'abcd',
  '😀😀',
  'AB',
  'a@b.co',
  '9b1deb4d-3b7d-4bad-9bdd-2b0d7b3dcb6d',
  '10.0.0.1',
  -1,
  0,
  0.5,
  1,
  2,
  11,
  true,
  {},
  [],
  ['a'],
  ['ab', 'cd'],
  [1],
  [1, 2, 3],
];

const EXACT = {
  string: [v.IsString()],
  integer: [v.IsInt(), v.Min(1), v.Min(0), v.Max(10)],
  positive: [v.IsPositive()],
  'negative integer': [v.IsInt(), v.IsNegative()],
  'optional positive': [v.IsOptional(), v.IsPositive()],
  boolean: [v.IsBoolean()],
  object: [v.IsObject()],
  length: [v.Length(2, 3)],
  'not empty': [Field(String), v.IsNotEmpty()],
  pattern: [v.Matches(/^a.$/)],
  email: [v.IsEmail()],
  'two patterns': [v.Matches(/^a/), v.Matches(/b$/)],
  uuid: [v.IsUUID()],
  ip: [v.IsIP(4)],
  enum: [v.IsEnum(Level)],
  'optional choice': [v.IsOptional(), v.IsIn(['a', 'ab'])],
  'mixed choice': [v.IsIn(['a', 1])],
  array: [v.IsArray(), v.ArrayMinSize(1), v.ArrayMaxSize(2)],
  items: [v.IsArray(), v.MinLength(2, { each: true })],
  'typed items': [Field([t.int]), v.Min(2, { each: true })],
  'one or many': [v.IsString({ each: true })],
};

for (const [name, decorators] of Object.entries(EXACT)) {
  test(`the input schema takes just what is read: ${name}`, () => {
    const type = classWith(...decorators);
    const fits = ajv.compile(schemaOf(type));
    for (const x of VALUES)
      assert.equal(fits(x === undefined ? {} : { x }), s.safeFromJSON(type, { x }).ok, JSON.stringify(x));
  });
}

const ACCEPTED: Record<string, [unknown, ...unknown[]]> = {
  '@AsString': ['5', AsString(), Field(Number), v.IsInt(), v.Min(1)],
  'an enum by name': ['High', Enum(Level), v.IsEnum(Level)],
  'a date': ['2024-03-10T00:00:00.000Z', Field(Date), v.IsDate(), v.IsNotEmpty()],
  '@JsonString': ['[1]', JsonString([Number]), v.IsArray(), v.ArrayMinSize(1)],
  't.delimited': ['a,b', Field(t.delimited(String)), v.IsArray(), v.MaxLength(1, { each: true })],
  '@Trim': [' a@b.co  ', Trim(), v.MaxLength(6), v.IsEmail()],
  '@Transform': ['5', Transform(({ value }) => Number(value)), v.IsInt()],
  '@ValidateIf': [5, v.ValidateIf(() => false), v.IsString()],
  'a rule with its own condition': [5, v.IsString({ validateIf: () => false })],
  'a pattern with flags': ['AB', v.Matches(/^ab$/i)],
  'a date with no time': ['2024-03-10', v.IsDateString()],
  'a URL with no protocol': ['example.com', v.IsUrl()],
  'an address beyond ASCII': ['josé@exämple.com', v.IsEmail()],
  'a quoted address': ['"a b"@example.com', v.IsEmail(), v.Matches(/com$/)],
  'a URL beyond ASCII': ['https://exämple.com/é', v.IsUrl({ require_protocol: true })],
  'an IPv6 address with a zone': ['fe80::1%eth0', v.IsIP(6)],
  'a day that its month lacks': ['2024-02-31T00:00:00Z', v.IsRFC3339()],
  'a rule that takes null': [null, v.IsNotIn(['a'])],
};

for (const [name, [x, ...decorators]] of Object.entries(ACCEPTED)) {
  test(`no keyword refuses what is read with ${name}`, () => {
    const type = classWith(...decorators);
    const written = s.toJSON(s.fromJSON(type, { x }));
    assert.ok(ajv.validate(schemaOf(type), { x }), ajv.errorsText());
    assert.ok(ajv.validate(s.schema(type), written), ajv.errorsText());
  });
}

test('keywords and required keys follow the groups, and output has only those of no group', () => {
  class User {
    @v.MinLength(8, { groups: ['create'] })
    @v.MaxLength(64, { always: true })
    @v.IsOptional({ groups: ['update'] })
    name!: string;
  }
  const [create, update] = ['create', 'update'].map((group) => schemaOf(User, { groups: [group] }));
  assert.deepEqual(
    [create.properties.name, create.required],
    [{ type: 'string', minLength: 8, maxLength: 64 }, ['name']],
  );
  assert.deepEqual(
    [update.properties.name, update.required],
    [{ type: ['string', 'null'], maxLength: 64 }, undefined],
  );
  assert.deepEqual(schemaOf(User, { direction: 'output' }).properties.name, {
    type: ['string', 'null'],
    maxLength: 64,
  });
});

test('a converted query number keeps its range, and its initial value makes it optional', () => {
  class Paging {
    @Type(() => Number) @v.IsInt() @v.Min(1) page = 1;
    @Type(() => Number) @v.IsInt({ each: true }) ids!: number[];
  }
  const { properties, required } = schemaOf(Paging, { target: 'openapi-3.0' });
  assert.deepEqual(properties, {
    page: { type: 'integer', minimum: 1, default: 1 },
    ids: { type: 'array', items: { type: 'integer' } },
  });
  assert.deepEqual(required, ['ids']);
});
