// Classes as the Nest CLI's swagger plugin describes them. test/package runs the plugin itself.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Body, Controller, Post } from '@nestjs/common';
import { ApiProperty, DocumentBuilder } from '@nestjs/swagger';
import { Embedded, Enum, Field } from 'tagwire';
import { IntersectionType, OmitType, PartialType, PickType } from 'tagwire/nestjs';
import { createOpenApiDocument } from 'tagwire/nestjs/swagger';
import { create } from '../../support/nest.js';
import { assertValidDocument } from '../../support/openapi.js';

enum State {
  Open,
  Closed,
}
const FACTORY = '_OPENAPI_METADATA_FACTORY';

/** The properties of the schema that a body of this class gets. */
async function propertiesOf(type) {
  @Controller()
  class Api {
    @Post() add(@Body() _body: unknown) {}
  }
  Reflect.defineMetadata('design:paramtypes', [type], Api.prototype, 'add');
  const app = await create({ controllers: [Api] });
  const document: any = createOpenApiDocument(app, new DocumentBuilder().build());
  await app.close();
  await assertValidDocument(document);
  return document.components.schemas[type.name].properties;
}

for (const moment of ['before', 'after']) {
  test(`mapped types keep the notes that are loaded ${moment} they are made`, async () => {
    class Ticket {
      @Enum(State, { names: 'lower' }) state = State.Open;
      @Field([String]) tags!: string[];
    }
    class Owner {
      @Field() name!: string;
    }
    function load() {
      Ticket[FACTORY] = () => ({
        state: { required: true, enum: State, description: 'Its state.' },
        tags: { required: true, type: () => [String], description: 'Its tags.' },
      });
      Owner[FACTORY] = () => ({ name: { required: true, type: () => String, description: 'Who.' } });
    }
    if (moment === 'before') load();
    class Changes extends PartialType(Ticket) {}
    class Picked extends PickType(Ticket, ['state']) {}
    class Others extends OmitType(Ticket, ['state']) {}
    class Both extends IntersectionType(Ticket, Owner) {}
    if (moment === 'after') load();

    const state = { type: 'string', enum: ['open', 'closed'], description: 'Its state.' };
    const started = { ...state, default: 'open' };
    const tags = { type: 'array', items: { type: 'string' }, description: 'Its tags.' };
    assert.deepEqual(await propertiesOf(Changes), { state, tags });
    assert.deepEqual(await propertiesOf(Picked), { state: started });
    assert.deepEqual(await propertiesOf(Others), { tags });
    assert.deepEqual(await propertiesOf(Both), {
      state: started,
      tags,
      name: { type: 'string', description: 'Who.' },
    });
  });
}

test("an enum's declared names are not listed in place of those that travel", async () => {
  class Progress {
    @Enum(State, { names: 'lower', fallback: State.Open }) state!: State;
    @Enum(State, { names: 'lower', fallback: State.Open }) past!: State[];
    static [FACTORY] = () => ({ state: { enum: State }, past: { enum: State, isArray: true } });
  }
  class Ticket {
    @Embedded() progress!: Progress;
  }
  const state = { type: 'string', description: 'one of "open", "closed"' };
  assert.deepEqual(await propertiesOf(Ticket), { state, past: { type: 'array', items: state } });
});

test('a note that says nothing leaves a reference bare', async () => {
  class Owner {
    @Field() name!: string;
  }
  class Ticket {
    @ApiProperty() @Field() owner!: Owner;
  }
  assert.deepEqual(await propertiesOf(Ticket), { owner: { $ref: '#/components/schemas/Owner' } });
});
