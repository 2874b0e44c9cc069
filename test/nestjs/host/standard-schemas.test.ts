import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import * as nest from '@nestjs/common';
import { Controller, Get, Post, UseInterceptors } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Field, JsonName, serializer, t, WriteOnly } from 'tagwire';
import { z } from 'zod';
import { nestVersion, onBothPlatforms, startUpMistake } from '../../support/nest.js';

// Nest 11's types have none of these options.
const { Body, Query, SerializeOptions, StandardSchemaSerializerInterceptor, StandardSchemaValidationPipe } =
  nest as any;

class Account {
  @JsonName('full_name') name: string = 'Kit';
  @WriteOnly() password: string = 'secret';
}
class Filter {
  @Field() page: number = 1;
}

describe('Standard Schemas', { skip: nestVersion < 12 && 'only Nest 12 takes schemas' }, () => {
  const account = serializer.standard(Account, 'output');

  @Controller()
  class Schemas {
    @Get('query') query(@Query({ schema: serializer.standard(Filter, 'query') }) filter: unknown) {
      return JSON.stringify(filter);
    }
    @Get('member') member(@Query('n', { schema: serializer.standard(t.int, 'query') }) n: unknown) {
      return typeof n;
    }
    @Post('body') body(@Body({ schema: serializer.standard(Account, 'json') }) body: any) {
      return `${body.constructor.name} ${body.name}`;
    }
    @Get('account') @SerializeOptions({ schema: account }) account() {
      return new Account();
    }
    @Get('rows') @SerializeOptions({ schema: account }) rows() {
      return [{ name: 'Kit', password: 'secret' }];
    }
    @Get('zod')
    @UseInterceptors(StandardSchemaSerializerInterceptor)
    @SerializeOptions({ schema: z.object({ at: z.date(), account: z.looseObject({ name: z.string() }) }) })
    zod() {
      return { at: new Date(0), account: new Account(), more: 1 };
    }
  }

  test('a result of `for`, or a schema for another use, stops start-up', async () => {
    @Controller()
    class Wrong {
      @Post('a') a(@Body({ schema: serializer.for(Account) }) _body: unknown) {}
      @Post('b') b(@Body({ schema: serializer.standard(Account, 'editor') }) _body: unknown) {}
      @Get('c') @SerializeOptions({ schema: serializer.for(Account) }) c() {}
    }
    const message = await startUpMistake({ controllers: [Wrong] });
    assert.match(
      message,
      /standard\(type, 'json' or 'query'\) here, not a result of serializer\.for \(in Wrong\.a/,
    );
    assert.match(message, /not one for 'editor' \(in Wrong\.b/);
    assert.match(message, /standard\(type, 'output'\).*\(in Wrong\.c/);
  });

  function withNestsOwn(app) {
    app.useGlobalPipes(new StandardSchemaValidationPipe());
    app.useGlobalInterceptors(new StandardSchemaSerializerInterceptor(app.get(Reflector)));
  }

  const applications = {
    'the module': {},
    "the module and Nest's own": { prepare: withNestsOwn },
    gradual: { options: { gradual: true }, prepare: withNestsOwn },
    'no module': { imports: [], prepare: withNestsOwn },
  };

  for (const [title, recipe] of Object.entries(applications)) {
    onBothPlatforms(title, { controllers: [Schemas], ...recipe }, (client) => {
      test('a schema reads a query as one, and checks a body once', async () => {
        assert.equal((await client.get('/query?page=2')).text, '{"page":2}');
        assert.equal((await client.get('/member?n=2')).text, 'number');
        assert.equal((await client.post('/body', { full_name: 'Ida' })).text, 'Account Ida');
        const { status, json } = await client.post('/body', { full_name: 7 });
        assert.deepEqual([status, json.message], [400, ['full_name: expected a string, got 7']]);
      });

      test('as the schema of a result, it writes', async () => {
        assert.equal((await client.get('/account')).text, '{"full_name":"Kit"}');
        assert.equal((await client.get('/rows')).text, '[{"full_name":"Kit"}]');
      });

      if (title === 'no module') return;
      test("another library's schema gets the result's own values, less what is hidden", async () => {
        assert.deepEqual((await client.get('/zod')).json, {
          at: '1970-01-01T00:00:00.000Z',
          account: { name: 'Kit' },
        });
      });
    });
  }
});
