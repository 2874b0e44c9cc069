// The document of an application that moves class by class, and of headers that are read into a class.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Body, Controller, createParamDecorator, Get, Post, Query, ValidationPipe } from '@nestjs/common';
import {
  ApiExtraModels,
  ApiHeader,
  ApiOkResponse,
  ApiProperty,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import { Exclude } from 'class-transformer';
import { IsString } from 'class-validator';
import { Field, JsonName, Omit, Optional } from 'tagwire';
import { HeadersAs, TagwirePipe } from 'tagwire/nestjs';
import { createOpenApiDocument } from 'tagwire/nestjs/swagger';
import { create } from '../../support/nest.js';
import { assertValidDocument, bodySchema, responseSchema } from '../../support/openapi.js';

async function documentsOf(controller, options = {}) {
  const app = await create({ controllers: [controller], options });
  if ('gradual' in options) app.useGlobalPipes(new ValidationPipe());
  const config = new DocumentBuilder().build();
  const documents: any[] = [createOpenApiDocument(app, config), SwaggerModule.createDocument(app, config)];
  await app.close();
  await assertValidDocument(documents[0]);
  return documents;
}
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

class Note {
  @ApiProperty() @IsString() text!: string;
  @ApiProperty() @Exclude() token!: string;
}
class Unused {
  @ApiProperty() @Exclude() id!: number;
}

test("with nothing moved, the document is Nest's own", async () => {
  @Controller()
  @ApiExtraModels(Unused)
  class Notes {
    @Post() @ApiOkResponse({ type: [Note] }) add(@Body() _note: Note) {}
    @Get() find(@Query() note: Note, @Query('page') _page: number): Note {
      return note;
    }
  }
  const [ours, nests] = await documentsOf(Notes, { gradual: true });
  assert.deepEqual(ours, nests);
});

test('a moved class is described by tagwire wherever it stands, and the others by Nest', async () => {
  class User {
    @ApiProperty() @JsonName('full_name') name!: string;
    @ApiProperty() @Omit() hash!: string;
  }
  class Page {
    @ApiProperty({ type: [User] }) users!: User[];
    @ApiProperty() note!: Note;
  }
  @Controller()
  class Users {
    @Post() add(@Body() _user: User) {}
    @Get() @ApiOkResponse({ type: Page }) list() {}
  }
  const [ours, nests] = await documentsOf(Users, { gradual: true });
  const { schemas } = ours.components;
  assert.deepEqual(Object.keys(schemas), ['Note', 'Page', 'User']);
  assert.deepEqual([bodySchema(ours, '/'), responseSchema(ours, '/')], [ref('User'), ref('Page')]);
  assert.deepEqual(
    [schemas.Page, schemas.Note],
    [nests.components.schemas.Page, nests.components.schemas.Note],
  );
  assert.deepEqual(Object.keys(schemas.User.properties), ['full_name']);
  // The refusal is the ValidationPipe's.
  assert.equal(ours.paths['/'].post.responses[400], undefined);
});

test('headers are listed, and a custom parameter is not', async () => {
  class Meta {
    @JsonName('X-Request-Id') id!: string;
    @JsonName('X-Retries') @Optional() @Field() retries?: number;
  }
  const Caller = createParamDecorator(() => ({}));
  @Controller()
  class Api {
    @Get()
    @ApiHeader({ name: 'x-request-id', description: 'For the log.' })
    find(@HeadersAs(Meta) _meta: Meta, @Caller(new TagwirePipe(Note)) _caller: Note) {}
  }
  const [{ paths }] = await documentsOf(Api);
  assert.deepEqual(paths['/'].get.parameters, [
    {
      name: 'x-request-id',
      in: 'header',
      required: true,
      description: 'For the log.',
      schema: { type: 'string' },
    },
    { name: 'X-Retries', in: 'header', required: false, schema: { type: 'number' } },
  ]);
  assert.ok(paths['/'].get.responses[400]);
});
