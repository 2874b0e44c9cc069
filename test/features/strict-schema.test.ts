import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Ajv2020 } from 'ajv/dist/2020';
import {
  Check,
  DateFormat,
  Embedded,
  Enum,
  Field,
  JsonName,
  JsonString,
  Nullable,
  Optional,
  ReadOnly,
  Rest,
  Serializable,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { mistake } from '../support/issues';
import { breachesOfStrictMode } from '../support/structured-output';
import { holder } from '../support/values';

const standardOf = (type) => serializer.standard(type, 'llm')['~standard'];
const schemaOf = (type, target = 'draft-2020-12'): any => standardOf(type).jsonSchema.input({ target });
const fieldSchema = (...decorators) => schemaOf(holder(...decorators)).properties.x;

@Serializable({ description: 'A place' })
class Place {
  @Field(String) city!: string;
}
class Card {
  @Field(String) digits!: string;
  @Field(String) kind!: string;
}
class Cash {
  @Optional() @Field(String) currency?: string;
}
class Unknown {
  @Rest() rest = {};
}

@Serializable({ unknownKeys: 'reject' })
class Trip {
  @ReadOnly() @Field(Number) id = 0;
  @JsonName('name', { aliases: ['title'] })
  @Field(String, { example: 'Rome' })
  @Check({ maxLength: 9 })
  title!: string;
  @Field(t.int) @Check({ minimum: 1 }) days = 1;
  @Field(Place, { description: 'The start' }) from!: Place;
  @Optional() @Field(Place) to?: Place;
  @Nullable(Place) via!: Place | null;
  @Optional() @Embedded(Place, { prefix: 'home_' }) home?: Place;
  @Optional() @JsonName(['meta', 'note']) @Field(String, { absent: [''] }) note?: string;
  @Optional() @Enum(['air', 'rail']) by?: 'air' | 'rail';
  @Optional() @Field(Date) at?: Date;
  @Optional() @DateFormat('dd.MM.yyyy') @Field(Date) day?: Date;
  @Optional() @Field(t.int64) miles?: bigint;
  @Optional() @Field(Uint8Array) photo?: Uint8Array;
  @Optional() @Field(t.tuple(Number, String)) pair?: [number, string];
  @Optional() @JsonString(t.json) extra?: any;
  @WriteOnly() @Optional() @Field(String) @Check({ pattern: '(?=a)' }) @Check({ pattern: 'b' }) code?: string;
  @Field(t.union('kind', { card: Card, cash: Cash }, { default: 'cash', fallback: Unknown })) paid!:
    | Card
    | Cash
    | Unknown;
  @Optional() @Field(t.union('is', { cash: Cash }, { content: 'data', default: 'cash' })) tip?: Cash;
  @Optional() @Field(String) @Check({ format: 'email' }) mail?: string;
  @Optional() @Field(String) @Check({ format: 'url' }) site?: string;
  @Optional() @Field([Number]) @Check({ uniqueItems: true, multipleOf: 2, minItems: 2 }) seats?: number[];
  @Optional() @Field(() => [Trip]) legs?: Trip[];
}

test("the schema keeps to the providers' rules in every dialect", () => {
  for (const target of ['draft-2020-12', 'draft-07', 'openapi-3.0'])
    assert.deepEqual(breachesOfStrictMode(schemaOf(Trip, target)), []);
  assert.notDeepEqual(breachesOfStrictMode(serializer.schema(Trip, { direction: 'input' })), []);
});

test('the least answer that the schema allows is read', () => {
  const schema = schemaOf(Trip);
  const nulls = Object.fromEntries(schema.required.map((key) => [key, null]));
  const answer = { ...nulls, name: 'Rome', from: { city: 'Oslo' }, paid: { kind: 'cash', currency: null } };
  const allows = new Ajv2020({ validateFormats: false, allowUnionTypes: true }).compile(schema);
  assert.equal(allows(answer), true);
  for (const key of ['name', 'from', 'paid']) assert.equal(allows({ ...answer, [key]: null }), false);
  const { value } = standardOf(Trip).validate(answer) as any;
  assert.deepEqual(serializer.toJSON(value), {
    id: 0,
    name: 'Rome',
    days: 1,
    from: { city: 'Oslo' },
    via: null,
    paid: { kind: 'cash' },
  });
});

test('aliases and read-only keys are not shown', () => {
  const { properties } = schemaOf(Trip);
  assert.deepEqual(['name' in properties, 'title' in properties, 'id' in properties], [true, false, false]);
});

test("a union's tag comes first and is never null, and its fallback is not offered", () => {
  const { properties, $defs } = schemaOf(Trip);
  const members = [...properties.paid.anyOf, ...properties.tip.anyOf[0].anyOf];
  assert.deepEqual(
    members.map((each) => Object.entries(($defs[each.$ref?.split('/')[2]] ?? each).properties)[0]),
    [
      ['kind', { type: 'string', enum: ['card'] }],
      ['kind', { type: 'string', enum: ['cash'] }],
      ['is', { type: 'string', enum: ['cash'] }],
    ],
  );
});

test('a bound that a provider would refuse is said in words, and still checked', () => {
  const decorators = () => [Field(Number, { description: 'Stars' }), Check({ maximum: 5 })];
  assert.deepEqual(fieldSchema(...decorators()), { type: 'number', description: 'Stars\nmaximum: 5' });
  assert.ok((standardOf(holder(...decorators())).validate({ x: 6 }) as any).issues);
  assert.deepEqual(fieldSchema(Field(String), Check({ pattern: '^a' })), { type: 'string', pattern: '^a' });
  assert.deepEqual(fieldSchema(Field(t.int)), { type: 'integer' });
  assert.deepEqual(fieldSchema(Enum(['a', 1])), { type: ['string', 'number'], enum: ['a', 1] });
  assert.equal(schemaOf(Place).description, 'A place');
});

test('open keys are refused, with their place', () => {
  const union = t.union('kind', { cash: Cash });
  for (const decorator of [
    Field(t.record(String)),
    Field(t.map(String, Number)),
    Field([t.json]),
    Field(Unknown),
  ])
    assert.match(
      mistake(() => standardOf(holder(decorator))),
      /\.x: structured output needs every key/,
    );
  assert.match(
    mistake(() => standardOf(holder(Embedded(union)))),
    /an embedded union/,
  );
});
