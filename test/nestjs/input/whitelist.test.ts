// The module's options for classes that only other libraries decorate.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Body, Controller, Post } from '@nestjs/common';
import { ApiProperty, PartialType } from '@nestjs/swagger';
import { IsString } from 'class-validator';
import { onBothPlatforms } from '../../support/nest.js';

// With `declare`, a property leaves no trace on an instance, as below ES2022.
class Owner {
  @ApiProperty() declare name: string;
}
class Article {
  @IsString() declare id: string;
  @ApiProperty() declare title: string;
  @ApiProperty() declare tags: string[];
  @ApiProperty() declare owner: Owner;
  declare state: string;
  static _OPENAPI_METADATA_FACTORY = () => ({ state: { required: true, type: () => String } });
}
class Changes extends PartialType(Article) {}

@Controller()
class Posts {
  @Post() add(@Body() post: Article) {
    return { ...post };
  }
  @Post('changes') change(@Body() changes: Changes) {
    return { ...changes };
  }
}

onBothPlatforms('whitelist: false', { controllers: [Posts], options: { whitelist: false } }, (client) => {
  test('properties that only swagger knows of arrive', async () => {
    const post = { id: 'p', title: 'T', tags: ['a'], owner: { name: 'Kit' }, state: 'draft' };
    assert.deepEqual((await client.post('/', post)).json, post);
    assert.deepEqual((await client.post('/changes', post)).json, post);
    assert.deepEqual((await client.post('/', { id: 'p' })).json, { id: 'p' });
  });
});

const forbidding = { validator: { forbidNonWhitelisted: true } };

onBothPlatforms('forbidNonWhitelisted', { controllers: [Posts], options: forbidding }, (client) => {
  test("the module's own whitelist is enough for it", async () => {
    assert.equal((await client.post('/', { id: 'p' })).status, 201);
    assert.deepEqual((await client.post('/', { id: 'p', extra: 1 })).faults, ['unknown_key at extra']);
  });
});
