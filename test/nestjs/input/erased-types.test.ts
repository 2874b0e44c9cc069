// What the compiler erases would reach a handler unchecked, so it stops start-up.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import {
  Body,
  Controller,
  DefaultValuePipe,
  Get,
  Param,
  ParseIntPipe,
  Post,
  Query,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { Expose, Type } from 'class-transformer';
import { IsArray, IsString, IsUUID, ValidateNested } from 'class-validator';
import { Field, ReadOnly, t } from 'tagwire';
import { TagwirePipe } from 'tagwire/nestjs';
import { create, onBothPlatforms, startUpMistake } from '../../support/nest.js';

class User {
  @Field() name!: string;
  @ReadOnly() isAdmin = false;
}

abstract class Crud<T> {
  @Post('generic') generic(@Body() _item: T) {}
}

@Controller()
class Erased extends Crud<User> {
  @Post('list') list(@Body() _users: User[]) {}
  @Post('partial') partial(@Body(ValidationPipe) _changes: Partial<User>) {}
  @Post('union') @UsePipes(TagwirePipe) union(@Body() _user: User | undefined) {}
  @Get('page') page(@Query('page', new DefaultValuePipe(1)) _page = 1) {}
  @Get(':id') params(@Param() _params) {}
}

const own = { transform: (value) => value };

@Controller()
class Checked {
  @Post('list') list(@Body(new TagwirePipe([User])) users: User[]) {
    return users;
  }
  @Post('any/:id') any(
    @Body(new TagwirePipe(t.json)) body,
    @Param(new TagwirePipe(t.json)) params,
    @Query('q', new TagwirePipe(t.json)) q,
  ) {
    return { body, params, q };
  }
  @Get('parsed') parsed(@Query('page', ParseIntPipe) _page = 1) {}
  @Post('own') @UsePipes(own) own(@Body() _body) {}
  @Post('text') text(@Body() text: string) {
    return { text };
  }
}

async function assertStarts(recipe) {
  await (await (await create(recipe)).init()).close();
}

describe('a parameter whose type is erased', () => {
  test('one error lists them all, with the remedies', async () => {
    const message = await startUpMistake({
      controllers: [Erased],
      prepare: (app) => app.useGlobalPipes(own),
    });
    assert.match(message, /^a parameter .*TagwirePipe\(type\).*TagwirePipe\(t\.json\).*`untyped`/);
    assert.match(
      message,
      /\(in Erased.list, Erased.partial, Erased.union, Erased.page, Erased.params, Erased.generic\)$/,
    );
  });

  test('the option untyped lets it pass, and so does gradual', async () => {
    for (const options of [{ untyped: 'pass' }, { untyped: [Erased] }, { gradual: true }])
      await assertStarts({ controllers: [Erased], options });
    assert.match(
      await startUpMistake({ controllers: [Erased], options: { untyped: [Checked] } }),
      /Erased\.list/,
    );
    assert.match(
      await startUpMistake({ options: { untyped: true as never } }),
      /`untyped` is 'pass', or a list/,
    );
  });
});

onBothPlatforms('the remedies', { controllers: [Checked] }, (client) => {
  test('a type is read, and t.json takes any data', async () => {
    assert.deepEqual((await client.post('/list', [{ name: 'a', isAdmin: true }])).json, [
      { name: 'a', isAdmin: false },
    ]);
    assert.deepEqual((await client.post('/any/7?q=1', { a: [1] })).json, {
      body: { a: [1] },
      params: { id: '7' },
      q: '1',
    });
  });

  test('a body that is declared as text is no object', async () => {
    assert.deepEqual((await client.post('/text', { a: 1 })).faults, ['type']);
    assert.deepEqual((await client.post('/text')).json, {});
  });
});

describe('a property whose class is erased', () => {
  function takes(type) {
    @Controller()
    class Teams {
      @Post() add(@Body(new TagwirePipe(type)) _team) {}
    }
    return { controllers: [Teams] };
  }

  test("it stops start-up, at any depth, in a class that has a field of tagwire's", async () => {
    class Team {
      @Field() name!: string;
      @IsArray() members!: User[];
      @Expose() @IsArray() guests!: User[];
      @ValidateNested() lead!: User | null;
    }
    const message = await startUpMistake(takes([Team]));
    for (const name of ['members', 'guests', 'lead'])
      assert.match(message, new RegExp(`Team\\.${name}: .*@Field\\(\\[Item]\\)`));
  });

  test('a list of scalars starts, and so does one with a type', async () => {
    class Team {
      @Field() name!: string;
      @IsString({ each: true }) tags!: string[];
      @IsArray() @IsUUID('4', { each: true }) ids!: string[];
      @IsArray() @Type(() => User) members!: User[];
      @IsArray() @Type(() => Number) counts!: number[];
    }
    await assertStarts(takes(Team));
  });
});
