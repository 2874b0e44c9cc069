import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import * as nest from '@nestjs/common';
import {
  Body,
  Controller,
  Get,
  Header,
  HttpCode,
  Param,
  Post,
  Query,
  UseGuards,
  UseInterceptors,
} from '@nestjs/common';
import { of, tap } from 'rxjs';
import { Field, JsonName, Optional, RawJson, t } from 'tagwire';
import { onBothPlatforms } from '../../support/nest.js';

const LONG = '18446744073709551615';

class Short {
  @Field() name: string = '<b>';
  @Field() hash = 'secret';
}
class Exact extends Short {
  @Field(t.uint64) id = BigInt(LONG);
  @Field(t.raw) extra = new RawJson('{"a": 1.10}');
}
class Search {
  @JsonName('page[size]') size: number = 10;
  @Optional() @Field(t.record(t.int)) qty?: Record<string, number>;
  @Optional() @Field() owner?: string;
}

/** As @nestjs/cache-manager's, on a store of text such as Redis. */
class CacheInterceptor {
  private readonly store = new Map<string, string>();
  intercept(context, next) {
    const { headers, url: path } = context.switchToHttp().getRequest();
    const url = headers.host + path;
    const held = this.store.get(url);
    return held
      ? of(JSON.parse(held))
      : next.handle().pipe(tap((value) => this.store.set(url, JSON.stringify(value))));
  }
}
const cached = UseInterceptors(new CacheInterceptor());
let calls = 0;

const stamping = {
  canActivate(context) {
    context.switchToHttp().getRequest().body.owner = 'guard';
    return true;
  },
};

@Controller()
class Platform {
  @Get('short') short() {
    return new Short();
  }
  @Get('exact') exact() {
    return new Exact();
  }
  @Get('plain-text') @Header('Content-Type', 'text/plain') plainText() {
    return new Short();
  }
  @Get('error') @HttpCode(404) error() {
    return Object.assign(new Error('gone'), { query: 'secret' });
  }
  @Get('cached/:what') @cached cached(@Param('what') what: string) {
    calls++;
    return { exact: [new Exact()], date: new Date(0), text: 'a', lookalike: { 'tagwire:packed': '1' } }[what];
  }
  @Get('search') search(@Query() search: Search) {
    return search;
  }
  @Get('member') member(@Query('search') search: Search) {
    return search;
  }
  @Post('search') @UseGuards(stamping) form(@Body() search: Search) {
    return search;
  }
  @Post('raw/:id') raw(@nest.RawBody() raw: Short, @Param('id') id: number) {
    return { id, raw: typeof raw };
  }
}
const controllers = [Platform];

function withFilters(app, platform) {
  if (platform === 'express') {
    app.set('json replacer', (key, value) => (key === 'hash' ? undefined : value));
    app.set('json escape', true);
    return;
  }
  const server = app.getHttpAdapter().getInstance();
  const properties = { name: { type: 'string' }, id: { type: 'integer' }, extra: {} };
  server.addHook('onRoute', (route) => {
    route.schema = { response: { '2xx': { type: 'object', properties } } };
  });
  server.addHook('preSerialization', async (_request, _reply, payload) => ({ ...payload, name: 'hooked' }));
}

for (const gradual of [false, true]) {
  const mode = gradual ? ', under gradual' : '';
  onBothPlatforms(
    `the platform's filters${mode}`,
    { controllers, options: { gradual }, prepare: withFilters },
    (client) => {
      const name = client.platform === 'express' ? '\\u003cb\\u003e' : 'hooked';
      test('they run, and long integers and raw text come through them whole', async () => {
        assert.equal((await client.get('/short')).text, `{"name":"${name}"}`);
        const { text, type } = await client.get('/exact');
        assert.equal(text, `{"name":"${name}","id":${LONG},"extra":{"a": 1.10}}`);
        assert.equal(type, 'application/json; charset=utf-8');
      });
    },
  );

  const prepare = (app, platform) => platform === 'express' && app.set('query parser', 'extended');
  onBothPlatforms(`the platform${mode}`, { controllers, options: { gradual }, prepare }, (client) => {
    test('a cache of text answers as the handler did', async () => {
      // Under gradual a bare date is Nest's to send.
      for (const what of ['exact', 'text', 'lookalike', ...(gradual ? [] : ['date'])]) {
        calls = 0;
        const [miss, hit] = [await client.get(`/cached/${what}`), await client.get(`/cached/${what}`)];
        assert.deepEqual([hit.status, hit.type, hit.text, calls], [200, miss.type, miss.text, 1]);
      }
      assert.match((await client.get('/cached/exact')).text, new RegExp(`"id":${LONG},"extra":{"a": 1.10}`));
    });

    test('bracketed keys are read as they were sent', async () => {
      const text = 'page[size]=50&qty[12]=3&qty[7]=1';
      const read = { 'page[size]': 50, qty: { 12: 3, 7: 1 } };
      assert.deepEqual((await client.get(`/search?${text}`)).json, read);
      assert.deepEqual((await client.post('/search', new URLSearchParams(text))).json, {
        ...read,
        owner: 'guard',
      });
      assert.deepEqual((await client.get('/member?search[qty][12]=3')).json.qty, { 12: 3 });
    });

    test('a raw body is left alone', async () => {
      assert.deepEqual((await client.post('/raw/7', new URLSearchParams('a=1'))).json, {
        id: gradual ? '7' : 7,
        raw: 'undefined',
      });
    });
  });
}

onBothPlatforms('what the platform would do otherwise', { controllers }, (client) => {
  test("an error that is returned under an error's status shows no property", async () => {
    const { status, json } = await client.get('/error');
    assert.equal(status, 404);
    assert.deepEqual(json, { statusCode: 404, message: 'Not Found' });
  });

  test('an object is JSON under any Content-Type', async () => {
    const { text, type } = await client.get('/plain-text');
    assert.deepEqual([text, type.split(';')[0]], ['{"name":"<b>","hash":"secret"}', 'text/plain']);
  });

  if (client.platform !== 'fastify') return;
  test('a compressed body that the server cannot take is refused for that', async () => {
    const { json } = await client.post('/search', gzipSync('{"owner":"a"}'), { 'content-encoding': 'gzip' });
    assert.match(json.message[0], /Content-Encoding/);
  });
});
