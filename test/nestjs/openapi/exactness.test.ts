// Classes with no decorator of tagwire's: Nest's own document and the running server are the oracles.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Body, Controller, Post } from '@nestjs/common';
import {
  ApiExtraModels,
  ApiProperty,
  ApiPropertyOptional,
  DocumentBuilder,
  getSchemaPath,
  SwaggerModule,
} from '@nestjs/swagger';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { createOpenApiDocument } from 'tagwire/nestjs/swagger';
import { create } from '../../support/nest.js';
import { assertValidDocument } from '../../support/openapi.js';

class Ref {
  @ApiProperty() @v.IsInt() id!: number;
}
const lower = Transform(({ value }) => (typeof value === 'string' ? value.toLowerCase() : value));
const toRef = Type(() => Ref);
const ref = { $ref: getSchemaPath(Ref) };

/** For each case, the type that the compiler records and the decorators. */
const PROPERTIES: Record<string, [unknown, ...PropertyDecorator[]]> = {
  'a transformed text': [String, ApiProperty(), lower, v.IsEmail()],
  'a transformed text with limits': [
    String,
    ApiProperty({ minLength: 2, format: 'email' }),
    lower,
    v.IsEmail(),
  ],
  'a transformed enum': [String, ApiProperty({ enum: ['a', 'b'] }), lower, v.IsIn(['a', 'b'])],
  'a transformed list': [Array, ApiProperty({ type: [String], maxItems: 1 }), lower, v.IsArray()],
  'an instance or null': [Object, ApiPropertyOptional({ type: Ref }), v.IsOptional(), toRef],
  'a nullable instance': [Object, ApiProperty({ type: () => Ref, nullable: true }), v.Allow(), toRef],
  'a list or null': [Object, ApiPropertyOptional({ type: [Ref] }), v.IsOptional(), toRef],
  'a list by isArray': [Object, ApiProperty({ type: Ref, isArray: true }), v.Allow(), toRef],
  'a converted number or null': [
    Object,
    ApiPropertyOptional({ type: Number, minimum: 2 }),
    v.Allow(),
    Type(() => Number),
  ],
  'a date or null': [Object, ApiPropertyOptional({ type: Date }), v.Allow(), Type(() => Date)],
  'an integer': [Number, ApiProperty({ type: 'integer' }), v.IsNumber()],
  'a list of integers': [
    Array,
    ApiProperty({ type: 'integer', isArray: true }),
    v.IsNumber({}, { each: true }),
  ],
  'texts, each with a rule': [Object, ApiProperty({ type: [String] }), v.IsString({ each: true })],
  'a list of unknown items': [Array, ApiProperty({ type: [Ref] }), v.ArrayMinSize(1)],
  'a record': [
    Object,
    ApiProperty({ type: 'object', additionalProperties: { type: 'string' } }),
    v.IsObject(),
  ],
  'an object of a class': [Object, ApiProperty({ type: Ref }), v.IsObject()],
  'a choice by hand': [
    Object,
    ApiProperty({ oneOf: [ref, { type: 'string' }] }),
    v.ValidateBy({ name: 'refOrText', validator: { validate: Boolean } }),
    toRef,
  ],
  'a property that any value passes': [String, ApiProperty(), v.Allow()],
  'a rule of its own': [
    String,
    ApiProperty(),
    v.ValidateBy({ name: 'some', validator: { validate: Boolean } }),
  ],
};

const VALUES = [
  ...[undefined, null, true, 1, 2.5, 3, 'a', 'c', 'a@b.co', '2024-03-10T00:00:00.000Z'],
  ...[{}, { id: 1 }, { id: 'a' }, [], ['a'], ['a', 'b'], [1], [2.5], [{ id: 1 }], [{}]],
];

async function documentsFor(type) {
  @Controller()
  @ApiExtraModels(Ref)
  class Api {
    @Post() add(@Body() _body: unknown) {}
  }
  Reflect.defineMetadata('design:paramtypes', [type], Api.prototype, 'add');
  const app = await create({ controllers: [Api] });
  const config = new DocumentBuilder().build();
  const documents: any[] = [createOpenApiDocument(app, config), SwaggerModule.createDocument(app, config)];
  await app.close();
  await assertValidDocument(documents[0]);
  return documents;
}

function judgeOf({ components, paths }) {
  const { schema } = paths['/'].post.requestBody.content['application/json'];
  // Ajv takes `nullable` only beside a `type`, where Nest puts it beside `allOf` too.
  const lenient = (_key, node) =>
    node?.nullable && node.allOf ? { anyOf: [...node.allOf, { enum: [null] }] } : node;
  return addFormats(new Ajv({ strict: false })).compile(
    JSON.parse(JSON.stringify({ ...schema, components }, lenient)),
  );
}

for (const [name, [designType, ...decorators]] of Object.entries(PROPERTIES)) {
  test(`the document is as exact as Nest's, and takes what both Nest's and the rules take: ${name}`, async () => {
    class Sample {}
    Reflect.defineMetadata('design:type', designType, Sample.prototype, 'x');
    for (const decorator of decorators) decorator(Sample.prototype, 'x');
    const [ours, nests] = (await documentsFor(Sample)).map(judgeOf);
    let taken = 0;
    for (const x of VALUES) {
      const body = x === undefined ? {} : { x };
      const passes = !v.validateSync(Object.assign(new Sample(), body), { forbidUnknownValues: false })
        .length;
      // Nest's document does not know that an optional property takes null.
      if (x === null && passes && !nests(body)) continue;
      if (!nests(body) || passes) assert.equal(ours(body), nests(body), JSON.stringify(body));
      if (ours(body)) taken++;
    }
    assert.ok(taken > 0);
  });
}

test("what the rules or an initial value make optional stays so, and swagger's annotations are kept", async () => {
  class Form {
    @ApiProperty() @v.IsOptional() @v.IsString() note?: string;
    @ApiProperty() @v.ValidateIf(({ note }) => !!note) @v.IsString() author?: string;
    @ApiProperty() @v.IsInt() page: number = 1;
    @ApiProperty({ writeOnly: true, example: '1234' }) @v.IsString() pin!: string;
    @ApiPropertyOptional({ type: [String], default: ['a'] }) @v.IsOptional() @v.IsArray() tags?: string[];
  }
  const [ours, nests] = (await documentsFor(Form)).map(({ components }) => components.schemas.Form);
  assert.deepEqual(ours.required, ['pin']);
  assert.deepEqual(ours.properties.pin, nests.properties.pin);
  assert.deepEqual(ours.properties.tags, { ...nests.properties.tags, nullable: true });
});
