import assert from 'node:assert/strict';
import { beforeEach, test } from 'node:test';
import {
  Body,
  ClassSerializerInterceptor,
  ConflictException,
  Controller,
  Get,
  ParseBoolPipe,
  Post,
  Query,
  SerializeOptions,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { Exclude, Transform, Type } from 'class-transformer';
import { IsOptional, IsString, Length } from 'class-validator';
import { JsonName } from 'tagwire';
import type { Difference } from 'tagwire/nestjs';
import { onBothPlatforms } from '../../support/nest.js';

class Inner {
  @Length(2) code!: string;
}
class Input {
  @IsString() name!: string;
  @IsOptional() @Type(() => Inner) inners?: Inner[];
  @IsOptional()
  @Transform(({ value }) => [value.pop()])
  taken?: string[];
}
class Moved {
  @JsonName('full_name') name: string = 'Kit';
}
class Account {
  name = 'Kit';
  @Exclude() hash = 'secret';
  moved = new Moved();
}
class Blob {
  bytes = Buffer.from('a');
}

@Controller()
class Rehearsed {
  @Post('input') input(@Body() input: Input) {
    return JSON.stringify(input);
  }
  @Post('moved') moved(@Body() moved: Moved) {
    return moved;
  }
  @Get('number') number(@Query('n') n: number) {
    return `${n}`;
  }
  @Get('parsed') parsed(@Query('on', ParseBoolPipe) on: boolean) {
    return `${on}`;
  }
  @Get('thrown') thrown() {
    throw new ConflictException({ found: new Account() });
  }
  @Get('unusable')
  @UseInterceptors(ClassSerializerInterceptor)
  @SerializeOptions({ ignoreDecorators: true })
  unusable() {
    return new Blob();
  }
  @Get('served') @UseInterceptors(ClassSerializerInterceptor) served() {
    return { accounts: [new Account()] };
  }
  @Get('bare') bare() {
    return { accounts: [new Account(), new Account()] };
  }
  @Get('blob') @UseInterceptors(ClassSerializerInterceptor) blob() {
    return new Blob();
  }
}

let found: Difference[] = [];
const lines = () =>
  found.map(({ handler, className, direction, path, kind }) =>
    `${handler} ${className} ${direction} ${kind} ${path.join('.')}`.trim(),
  );

function onDifference(difference: Difference) {
  found.push(difference);
  throw new Error('a listener cannot fail a request');
}

const prepare = (app) => app.useGlobalPipes(new ValidationPipe({ transform: true }));

onBothPlatforms(
  'onDifference',
  { controllers: [Rehearsed], options: { gradual: true, onDifference }, prepare },
  (client) => {
    beforeEach(() => {
      found = [];
    });

    test('it is silent on what would be the same, and on what has moved', async () => {
      assert.equal(
        (await client.post('/input', { name: 'a', taken: ['x', 'y'] })).text,
        '{"name":"a","taken":["y"]}',
      );
      await client.post('/moved', { full_name: 'a', more: 1 });
      await client.get('/number?n=2');
      await client.get('/served');
      assert.deepEqual(found, []);
    });

    test('it reports each difference in input once, and the answer stays', async () => {
      for (const code of ['x', 'y']) {
        assert.equal(
          (await client.post('/input', { name: 'a', inners: [{ code: 'ok' }, { code }] })).status,
          201,
        );
        assert.equal((await client.get(`/number?n=${code}`)).text, 'NaN');
        assert.match((await client.post('/input', { name: 'a', title: code })).text, /title/);
      }
      assert.deepEqual(lines(), [
        'Rehearsed.input Input input refused inners.*.code',
        'Rehearsed.number Number input refused n',
        'Rehearsed.input Input input dropped title',
      ]);
    });

    test('it reports each difference in output, with its class', async () => {
      assert.match((await client.get('/bare')).text, /secret/);
      assert.equal((await client.get('/blob')).text, '{"bytes":{"type":"Buffer","data":[97]}}');
      assert.deepEqual(lines(), [
        'Rehearsed.bare Account output dropped accounts.*.hash',
        'Rehearsed.blob Blob output changed bytes',
      ]);
    });

    test("it reports what a parser was spared, an exception's body, and an option that cannot be honoured", async () => {
      await client.get('/parsed?on=true');
      assert.equal((await client.get('/parsed?on=maybe')).text, 'false');
      assert.match((await client.get('/thrown')).text, /secret/);
      assert.equal((await client.get('/unusable')).status, 200);
      assert.deepEqual(lines(), [
        'Rehearsed.parsed Boolean input refused on',
        'Rehearsed.thrown Account output dropped found.hash',
        'Rehearsed.unusable Blob output definition',
      ]);
    });

    test('it tells no value, and no key that may be one, and keeps a bounded state', async () => {
      await client.post('/input', { name: 'a', 'kit@example.com': 'secret' });
      assert.deepEqual(lines(), ['Rehearsed.input Input input dropped *']);
      const keys = Array.from({ length: 2000 }, (_, index) => [
        `k${index}`.replace(/\d/g, (digit) => 'abcdefghij'[+digit]!),
        1,
      ]);
      await client.post('/input', { name: 'a', ...Object.fromEntries(keys) });
      assert.ok(found.length > 50 && found.length <= 200, `${found.length}`);
    });
  },
);
