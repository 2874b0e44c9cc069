import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import {
  Body,
  ConflictException,
  Controller,
  createParamDecorator,
  DefaultValuePipe,
  Get,
  HttpException,
  Param,
  ParseIntPipe,
  Post,
  Query,
  UploadedFile,
  UseGuards,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import { Type } from 'class-transformer';
import {
  IsInt,
  IsNotEmpty,
  IsOptional,
  IsString,
  Length,
  registerDecorator,
  ValidateNested,
} from 'class-validator';
import {
  DateFormat,
  Field,
  JsonName,
  JsonString,
  Omit,
  Optional,
  RawJson,
  Serializable,
  Trim,
  t,
} from 'tagwire';
import { TagwirePipe } from 'tagwire/nestjs';
import { nestVersion, onBothPlatforms } from '../../support/nest.js';

const LONG = '18446744073709551615';

const IsFree = () => (target, propertyName) =>
  registerDecorator({
    name: 'isFree',
    target: target.constructor,
    propertyName,
    validator: {
      async validate(name) {
        await sleep(1);
        if (name === 'root') throw new ConflictException();
        return name !== 'taken';
      },
      defaultMessage: () => 'name is taken',
    },
  });

class Item {
  @Field() code!: string;
}
@Serializable({ fields: 'all' })
class Account {
  @JsonName('full_name') @JsonName('name', { profile: 'v1' }) @IsFree() name!: string;
  @JsonName('zip_code') @Length(5, 5) @IsOptional() zip?: string;
  @Omit() credit = 0;
  role = 'user';
}
class Ledger {
  @Field(t.uint64) id!: bigint;
  @Optional() @Field(t.raw) extra?: RawJson;
  @Optional() @Field() owner?: string;
}
class Search {
  @Trim() @IsNotEmpty() foo!: string;
}
class Range {
  @Field() min!: number;
}
class Filter {
  @JsonName('per_page') perPage: number = 20;
  @Field() open: boolean = true;
  @Field([Number]) ids: number[] = [];
  @Optional() @DateFormat('date') since?: Date;
  @Optional() @Field() range?: Range;
}
class Place {
  @Field() shelf!: number;
}
class Print {
  @Field() copies!: number;
  @JsonString() bin!: Item;
}
class LegacyAddress {
  @IsString() city!: string;
}
class Legacy {
  @IsInt() age!: number;
  @IsOptional() @ValidateNested() @Type(() => LegacyAddress) address?: LegacyAddress;
}

const Agent = createParamDecorator(() => 'not an item');
const stamping = {
  canActivate(context) {
    context.switchToHttp().getRequest().body.owner = 'guard';
    return true;
  },
};
const unwrapping = {
  canActivate(context) {
    const request = context.switchToHttp().getRequest();
    request.body = request.body.data;
    return true;
  },
};
class PartialPipe extends TagwirePipe {
  constructor() {
    super({ partial: true });
  }
}
const inner = new TagwirePipe([Item]);
const wrapping = { transform: (value, metadata) => inner.transform(value, metadata) };
const seen = (value) => ({ class: value?.constructor.name ?? 'none', value: { ...value } });
const typed = (value) => ({ type: typeof value, text: `${value}` });

@Controller()
class Inputs {
  @Post('account') account(@Body() body: Account) {
    return seen(body);
  }
  @Post('partial') partial(@Body(new TagwirePipe(Account, { partial: true })) body: Account) {
    return seen(body);
  }
  @Post('versioned')
  @UsePipes(
    new TagwirePipe({ profile: (context) => context.switchToHttp().getRequest().headers['x-profile'] }),
  )
  versioned(@Body() body: Account) {
    return { name: body.name };
  }
  @Post('twice') @UsePipes(TagwirePipe) twice(@Body(TagwirePipe) body: Account) {
    return seen(body);
  }
  @Post('twins') twins(@Body() first: Account, @Body(new TagwirePipe({ profile: 'v1' })) second: Account) {
    return [first.name, second.name];
  }
  @Post('subclass') subclass(@Body(PartialPipe) body: Account) {
    return seen(body);
  }
  @Post('wrapped') wrapped(@Body(wrapping) items: Item[]) {
    return items.map(seen);
  }
  @Post('items') items(@Body(new TagwirePipe([Item])) items: Item[]) {
    return items.map(seen);
  }
  @Post('ledger') ledger(@Body() ledger: Ledger) {
    return ledger;
  }
  @Post('stamped') @UseGuards(stamping) stamped(@Body() ledger: Ledger) {
    return ledger;
  }
  @Post('unwrapped') @UseGuards(unwrapping) unwrapped(@Body() ledger: Ledger) {
    return ledger;
  }
  @Post('members') members(@Body('ledger') ledger: Ledger, @Body('n') n: number, @Body('big') big: bigint) {
    return { ledger, n, big };
  }
  @Post('search') searchBody(@Body() search: Search) {
    return search;
  }
  @Get('search') searchQuery(@Query() search: Search) {
    return search;
  }
  @Get('filter') filter(@Query() filter: Filter) {
    return seen(filter);
  }
  @Get('range') range(@Query('range') range: Range) {
    return seen(range);
  }
  @Get('ids') ids(@Query('ids', new TagwirePipe([Number])) ids?: number[]) {
    return { ids };
  }
  @Get('page') page(@Query('page') page?: number) {
    return typed(page);
  }
  @Get('flag') flag(@Query('on') on: boolean, @Query('at') at: Date) {
    return { on, at: at?.getTime() };
  }
  @Get('default') fallback(@Query('page', new DefaultValuePipe(1)) page: number) {
    return typed(page);
  }
  @Get('parsed/:id') parsed(@Param('id', new ParseIntPipe({ errorHttpStatusCode: 406 })) id: number) {
    return typed(id);
  }
  @Get('found/:id') found(@Param('id', { transform: (code) => ({ code }) }) item: Item) {
    return item;
  }
  @Get('big/:id') big(@Param('id') id: bigint) {
    return typed(id);
  }
  @Get('place/:shelf/:slot') place(@Param() place: Place) {
    return seen(place);
  }
  @Post('untyped')
  untyped(
    @Body(new TagwirePipe(t.json)) body: any,
    @Query(new TagwirePipe(t.json)) query: Record<string, string>,
    @Agent() agent: Item,
  ) {
    return { body, query, agent };
  }
  @Post('print') print(@Body() { copies, bin }: Print, @Body('copies') named: number) {
    return { copies, named, bin: seen(bin) };
  }
  @Post('upload')
  @UseInterceptors(FileInterceptor('file'))
  upload(@Body() { copies, bin }: Print, @UploadedFile() file: Item) {
    return { copies, bin: seen(bin), file: `${Object(file).buffer}` };
  }
  @Post('legacy') legacy(@Body() body: Legacy) {
    return seen(body.address);
  }
}
const controllers = [Inputs];

onBothPlatforms('input', { controllers }, (client) => {
  test('a body is read by its class, and sets only decorated fields', async () => {
    const { json } = await client.post('/account', { full_name: 'Kit', credit: 50, role: 'admin', x: 1 });
    assert.deepEqual(json, { class: 'Account', value: { name: 'Kit', credit: 0, role: 'user' } });
  });

  test('bad input lists every fault, at the keys that the client sent', async () => {
    const { json } = await client.post('/account', { full_name: 7, zip_code: '1' });
    assert.deepEqual(Object.keys(json), ['statusCode', 'error', 'message', 'issues']);
    assert.deepEqual([json.statusCode, json.error], [400, 'Bad Request']);
    assert.match(json.message[0], /^full_name: expected a string/);
    assert.deepEqual(
      json.issues.map(({ path, code }) => [path, code]),
      [
        [['full_name'], 'type'],
        [['zip_code'], 'validation'],
      ],
    );
  });

  test('asynchronous rules are awaited, and may choose their own answer', async () => {
    assert.deepEqual((await client.post('/account', { full_name: 'taken' })).json.message, ['name is taken']);
    assert.equal((await client.post('/account', { full_name: 'root' })).status, 409);
  });

  test("a class written for the peers gets ValidationPipe's messages", async () => {
    const { json } = await client.post('/legacy', { address: {} });
    assert.deepEqual(json.message.sort(), ['address.city must be a string', 'age must be an integer number']);
    assert.equal(
      (await client.post('/legacy', { age: 1, address: { city: 'A' } })).json.class,
      'LegacyAddress',
    );
  });

  test('an array body names the item at fault', async () => {
    assert.deepEqual((await client.post('/items', [{ code: 'a' }])).json, [
      { class: 'Item', value: { code: 'a' } },
    ]);
    assert.deepEqual((await client.post('/items', [{ code: 'a' }, { code: 2 }])).json.issues[0].path, [
      1,
      'code',
    ]);
    assert.deepEqual((await client.post('/items', { code: 'a' })).faults, ['type']);
    assert.deepEqual((await client.post('/items')).faults, ['type']);
    assert.deepEqual((await client.post('/account', [])).faults, ['type']);
  });

  test('a pipe with settings takes the place of the global one', async () => {
    assert.deepEqual((await client.post('/partial', { zip_code: '12345' })).json.value.zip, '12345');
    assert.deepEqual((await client.post('/twice', { full_name: 'Kit' })).json.value.name, 'Kit');
    assert.deepEqual((await client.post('/twins', { full_name: 'a', name: 'b' })).json, ['a', 'b']);
  });

  test("a subclass of the pipe, and one inside the application's own, do their job", async () => {
    assert.equal((await client.post('/subclass', {})).json.class, 'Account');
    assert.deepEqual((await client.post('/wrapped', [{ code: 2 }])).faults, ['type at 0.code']);
  });

  test('requests in flight together each keep their own profile', async () => {
    const profiles = Array.from({ length: 20 }, (_, index) => (index % 2 ? 'v1' : 'default'));
    const answers = profiles.map((profile) =>
      client.post('/versioned', { full_name: 'default', name: 'v1' }, { 'x-profile': profile }),
    );
    assert.deepEqual(
      (await Promise.all(answers)).map(({ json }) => json.name),
      profiles,
    );
  });

  test('long integers and raw text survive from request to response', async () => {
    const text = `{"id":${LONG},"extra":[1.10, 2]}`;
    assert.equal((await client.post('/ledger', text)).text, text);
    assert.equal((await client.post('/ledger', `\ufeff {\r\n"id": ${LONG} }`)).text, `{"id":${LONG}}`);
    const owner = 'é'.repeat(45_000);
    assert.equal(
      (await client.post('/ledger', `{"owner":"${owner}","id":${LONG}}`)).text,
      `{"id":${LONG},"owner":"${owner}"}`,
    );
    assert.equal((await client.get(`/big/${LONG}`)).text, `{"type":"bigint","text":"${LONG}"}`);
  });

  test('a member of the body is read strictly, with every digit', async () => {
    const text = `{"ledger":{"id":${LONG}},"n":2,"big":${LONG}}`;
    assert.equal((await client.post('/members', text)).text, text);
    assert.deepEqual((await client.post('/members', { ledger: { id: 1 } })).json, { ledger: { id: 1 } });
    assert.deepEqual((await client.post('/members', { ledger: { id: 1 }, n: '2' })).faults, ['type at n']);
    assert.deepEqual((await client.post('/members', {})).faults, ['required at ledger.id']);
  });

  test("a guard's change to the body holds, and never rounds an integer in silence", async () => {
    const { text } = await client.post('/stamped', `{"id":${LONG},"owner":"client"}`);
    assert.equal(text, `{"id":${LONG},"owner":"guard"}`);
    assert.deepEqual((await client.post('/unwrapped', { id: 1, data: { id: 2 } })).json, { id: 2 });
    assert.deepEqual((await client.post('/unwrapped', `{"data":{"id":${LONG}}}`)).faults, ['range at id']);
  });

  test('malformed JSON gets the same shape of answer, with line and column', async () => {
    const { json, faults } = await client.post('/account', '{\n"full_name": "Kit",}');
    assert.deepEqual(faults, ['syntax']);
    assert.equal(json.issues[0].line, 2);
    assert.equal(json.message.length, 1);
    assert.deepEqual((await client.post('/account', '"Kit"')).faults, ['type']);
  });

  test('invalid UTF-8 and endless nesting are refused', async () => {
    assert.equal((await client.post('/search', Buffer.from('{"foo":"caf\xe9"}', 'latin1'))).status, 400);
    assert.equal((await client.post('/search', { foo: '\ufffd' })).json.foo, '\ufffd');
    const deep = `{"id":1,"extra":${'['.repeat(40_000)}${']'.repeat(40_000)}}`;
    assert.match((await client.post('/ledger', deep)).faults[0], /^limit/);
  });

  test('no body is an empty object, but a body that nothing parsed is refused', async () => {
    assert.deepEqual((await client.post('/account')).faults, ['required at full_name']);
    assert.equal((await client.post('/partial')).status, 201);
    assert.equal((await client.post('/account', '')).faults.length, 1);
    assert.deepEqual(
      (await client.post('/partial', '{"zip_code":"12345"}', { 'content-type': 'text/plain' })).faults,
      ['type'],
    );
  });

  test("the framework's body limit still holds", async () => {
    const body = { foo: 'x'.repeat(client.platform === 'express' ? 110_000 : 1_050_000) };
    assert.equal((await client.post('/search', body)).status, 413);
  });

  test('a string is trimmed before its rules run, in a body and in a query', async () => {
    assert.deepEqual((await client.get('/search?foo=%20bar%20')).json, { foo: 'bar' });
    assert.deepEqual((await client.post('/search', { foo: ' bar ' })).json, { foo: 'bar' });
    assert.deepEqual((await client.get('/search?foo=%20%20%20')).faults, ['validation at foo']);
    assert.deepEqual((await client.post('/search', { foo: '   ' })).faults, ['validation at foo']);
  });

  test('a query and route parameters are read by their class', async () => {
    const { json } = await client.get(
      '/filter?per_page=5&open=false&ids=1&ids=2&since=2024-03-10&range[min]=3',
    );
    assert.deepEqual(json.value, {
      perPage: 5,
      open: false,
      ids: [1, 2],
      since: '2024-03-10T00:00:00.000Z',
      range: { min: 3 },
    });
    assert.deepEqual(
      (await client.get('/filter?per_page=x&ids[]=y')).faults.map((each) => each.split(' at ')[1]),
      ['per_page', 'ids.0'],
    );
    assert.deepEqual((await client.get('/place/3/a')).json, { class: 'Place', value: { shelf: 3 } });
    assert.deepEqual((await client.get('/range?range[min]=3')).json, { class: 'Range', value: { min: 3 } });
    assert.deepEqual((await client.get('/range')).faults, ['required at range.min']);
  });

  test('a named primitive is converted, or undefined, and never NaN', async () => {
    assert.deepEqual((await client.get('/page?page=2')).json, { type: 'number', text: '2' });
    for (const query of ['', '?page='])
      assert.equal((await client.get(`/page${query}`)).json.type, 'undefined');
    for (const query of ['two', '1&page=2', 'Infinity'])
      assert.deepEqual((await client.get(`/page?page=${query}`)).json.issues[0].path, ['page']);
    assert.deepEqual((await client.get('/flag?on=off&at=1970-01-02')).json, { on: false, at: 86_400_000 });
    assert.deepEqual((await client.get('/ids?ids[]=1&ids[]=2')).json, { ids: [1, 2] });
    assert.deepEqual((await client.get('/ids')).json, {});
  });

  test("Nest's pipes and the application's own keep their meaning", async () => {
    assert.deepEqual((await client.get('/default')).json, { type: 'number', text: '1' });
    assert.deepEqual((await client.get('/default?page=3')).json, { type: 'number', text: '3' });
    assert.deepEqual((await client.get('/parsed/3')).json, { type: 'number', text: '3' });
    assert.equal((await client.get('/parsed/x')).status, 406);
    assert.deepEqual((await client.get('/found/a')).json, { code: 'a' });
  });

  test('t.json takes any data, and custom parameters pass untouched', async () => {
    const { json } = await client.post('/untyped?n=1', { a: [1] });
    assert.deepEqual(json, { body: { a: [1] }, query: { n: '1' }, agent: 'not an item' });
  });

  const bin = { class: 'Item', value: { code: 'a' } };
  test('a form is read as a query is, and JSON is not', async () => {
    const fields = { copies: '2', bin: '{"code":"a"}' };
    assert.deepEqual((await client.post('/print', new URLSearchParams(fields))).json, {
      copies: 2,
      named: 2,
      bin,
    });
    assert.deepEqual((await client.post('/print', fields)).faults, ['type at copies']);
  });

  if (client.platform !== 'express') return;

  test('compressed and UTF-16 bodies keep their digits', async () => {
    const text = `{"id":${LONG},"owner":"é"}`;
    assert.equal((await client.post('/ledger', gzipSync(text), { 'content-encoding': 'gzip' })).text, text);
    // Express 4 has no Brotli.
    if (nestVersion > 10)
      assert.equal(
        (await client.post('/ledger', brotliCompressSync(text), { 'content-encoding': 'br' })).text,
        text,
      );
    const headers = { 'content-type': 'application/json; charset=utf-16le' };
    assert.equal((await client.post('/ledger', Buffer.from(text, 'utf16le'), headers)).text, text);
  });
});

onBothPlatforms(
  'an application with its own parser limit, slow middleware and a plain ValidationPipe',
  {
    controllers,
    options: { whitelist: false, errorHttpStatusCode: 422, duplicateKeys: 'reject' },
    prepare(app, platform) {
      app.use((_request, _response, next) => setTimeout(next, 5));
      if (platform === 'express') app.useBodyParser('json', { limit: 60 });
      else
        app.useBodyParser('application/json', { bodyLimit: 60 }, (_request, bytes, done) =>
          done(null, JSON.parse(bytes)),
        );
      app.useGlobalPipes(new ValidationPipe());
    },
  },
  (client) => {
    test('its limit holds, and digits are kept', async () => {
      assert.equal((await client.post('/ledger', `{"id":${LONG}}`)).text, `{"id":${LONG}}`);
      assert.equal((await client.post('/search', { foo: 'x'.repeat(60) })).status, 413);
    });

    test('with no whitelist, undecorated properties are read, but hidden ones are not', async () => {
      const { json } = await client.post('/legacy', { age: 1 });
      assert.equal(json.class, 'none');
      const { value } = (
        await client.post('/account', { full_name: 'Kit', zip_code: '12345', role: 'a', credit: 5 })
      ).json;
      assert.deepEqual([value.role, value.credit], ['a', 0]);
    });

    test('the options of the module apply', async () => {
      const { status, json } = await client.post('/ledger', '{"id":1,"id":2}');
      assert.deepEqual(
        [status, json.error, json.issues[0].code],
        [422, 'Unprocessable Entity', 'duplicate_key'],
      );
    });
  },
);

/** Hands Nest a wrapper in place of each handler, as tracing libraries do. */
function traceHandlers(app) {
  const { executionContextCreator: creator } = app.routesResolver.routerExplorer;
  const create = creator.create.bind(creator);
  creator.create = (instance, handler, ...others) => {
    const traced = (...values) => handler.apply(instance, values);
    Object.defineProperty(traced, 'name', { value: handler.name });
    for (const key of Reflect.getMetadataKeys(handler))
      Reflect.defineMetadata(key, Reflect.getMetadata(key, handler), traced);
    return create(instance, traced, ...others);
  };
}

onBothPlatforms('traced handlers', { controllers, prepare: traceHandlers }, (client) => {
  test('their input is still read', async () => {
    assert.deepEqual((await client.post('/account', {})).faults, ['required at full_name']);
    assert.equal((await client.post('/partial', {})).status, 201);
  });
});

const takeForms = (app, platform) =>
  platform === 'fastify' && app.register(require('@fastify/multipart'), { attachFieldsToBody: 'keyValues' });

onBothPlatforms('multipart forms', { controllers, prepare: takeForms }, (client) => {
  test('the fields are read, and the file left alone', async () => {
    const form = new FormData();
    form.set('copies', '2');
    form.set('bin', '{"code":"a"}');
    form.set('file', new Blob(['hello']), 'a.txt');
    const bin = { class: 'Item', value: { code: 'a' } };
    const [path, others] =
      client.platform === 'express' ? ['/upload', { file: 'hello' }] : ['/print', { named: 2 }];
    assert.deepEqual((await client.post(path, form)).json, { copies: 2, bin, ...others });
  });
});

const exceptionFactory = async (error, context) =>
  new HttpException({ at: context.switchToHttp().getRequest().url, code: error.issues[0].code }, 418);

onBothPlatforms('an exception factory', { controllers, options: { exceptionFactory } }, (client) => {
  test('it gets the error and the request, for malformed JSON too', async () => {
    const { status, json } = await client.post('/account', {});
    assert.deepEqual([status, json], [418, { at: '/account', code: 'required' }]);
    assert.deepEqual((await client.post('/account', '{')).json, { at: '/account', code: 'syntax' });
  });
});

test('a pipe works with no application around it', async () => {
  const pipe = new TagwirePipe();
  assert.ok((await pipe.transform({ code: 'a' }, { type: 'body', metatype: Item })) instanceof Item);
  assert.equal(await pipe.transform('2', { type: 'query', metatype: Number, data: 'page' }), 2);
  await assert.rejects(async () => pipe.transform({}, { type: 'body', metatype: Item }), { status: 400 });
});
