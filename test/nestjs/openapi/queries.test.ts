import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Controller, Get, Query } from '@nestjs/common';
import { DocumentBuilder } from '@nestjs/swagger';
import { Field, Optional, t } from 'tagwire';
import { TagwirePipe } from 'tagwire/nestjs';
import { createOpenApiDocument } from 'tagwire/nestjs/swagger';
import { onBothPlatforms } from '../../support/nest.js';
import { assertValidDocument } from '../../support/openapi.js';

class Row {
  @Field() id!: number;
}
class Search {
  @Optional() @Field([Row]) rows?: Row[];
  @Optional() @Field(t.delimited(Number)) ids?: number[];
  @Optional() @Field(t.delimited(String, ';')) words?: string[];
}

@Controller()
class Searches {
  @Get() find(
    @Query() { rows, ids }: Search,
    @Query('tags', new TagwirePipe(t.delimited(String, '|'))) tags: string[],
  ) {
    return { rows, ids, tags };
  }
}

onBothPlatforms('the lists of a query', { controllers: [Searches] }, (client) => {
  test('each has a style that the server reads', async () => {
    const document: any = createOpenApiDocument(client.app, new DocumentBuilder().build());
    await assertValidDocument(document);
    const styles = document.paths['/'].get.parameters.map(({ name, style, explode, schema }) => [
      name,
      [style, explode, schema.type, schema.items?.type],
    ]);
    assert.deepEqual(Object.fromEntries(styles), {
      rows: ['deepObject', true, 'array', undefined],
      ids: ['form', false, 'array', 'number'],
      words: [undefined, undefined, 'string', undefined],
      tags: ['pipeDelimited', false, 'array', 'string'],
    });
    assert.deepEqual((await client.get('/?rows[0][id]=1&ids=2,3&tags=a|b')).json, {
      rows: [{ id: 1 }],
      ids: [2, 3],
      tags: ['a', 'b'],
    });
  });
});
