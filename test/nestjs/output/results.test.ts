import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { test } from 'node:test';
import {
  Controller,
  Get,
  Header,
  HttpCode,
  NotFoundException,
  Redirect,
  Render,
  Res,
  SerializeOptions,
  Sse,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { Exclude, Expose } from 'class-transformer';
import { map, of, tap } from 'rxjs';
import { Field, JsonName, Omit, t } from 'tagwire';
import { Serialize, TagwireInterceptor } from 'tagwire/nestjs';
import { nestVersion, onBothPlatforms } from '../../support/nest.js';

class User {
  @JsonName('user_id') @Field(t.uint64) id = 18446744073709551615n;
  @Omit({ except: 'admin' }) email = 'kit@example.com';
  @Omit() password = 'hunter2';
}
const USER = '{"user_id":18446744073709551615}';
const ADMIN = '{"user_id":18446744073709551615,"email":"kit@example.com"}';
const broken = () => Object.assign(new User(), { id: 'hunter2' });

class Legacy {
  name = 'Kit';
  _cache = { _hits: 1 };
  @Exclude() password = 'hunter2';
  @Expose({ groups: ['staff'] }) salary = 5;
}
class Card {
  @Expose() name!: string;
}
class Badge {
  name!: string;
  @Exclude() pin!: number;
  @Expose() get label() {
    return `Dr ${this.name}`;
  }
}
class Page {
  @JsonName('first_user') first = new User();
  async *[Symbol.asyncIterator]() {
    yield this.first;
  }
}

const after = (change) => ({ intercept: (_context, next) => next.handle().pipe(map(change)) });
const copying = after((value) => ({ ...value }));
const cache = {
  held: undefined,
  intercept(_context, next) {
    return this.held
      ? of(this.held)
      : next.handle().pipe(tap((value) => Object.assign(this, { held: value })));
  },
};
const byRole = (context) => context.switchToHttp().getRequest().headers['x-role'];

@Controller()
class Outputs {
  @Get('user') user() {
    return new User();
  }
  @Get('nested') async nested() {
    return { users: [new User()], later: Promise.resolve(new User()) };
  }
  @Get('observable') observable() {
    return of(1, new User());
  }
  @Get('role') @Serialize({ profile: byRole }) role() {
    return new User();
  }
  @Get('rows') @Serialize({ type: User }) rows() {
    return [{ id: 1n, password: 'x', joined: 'y' }];
  }
  @Get('copied') @UseInterceptors(copying) copied() {
    return new User();
  }
  @Get('added')
  @UseInterceptors(after((data) => ({ data, by: new User() })))
  @Serialize({ type: User })
  added() {
    return { id: 1n };
  }
  @Get('cached') @UseInterceptors(cache) cached() {
    return new User();
  }
  @Get('legacy') legacy() {
    return new Legacy();
  }
  @Get('staff') @SerializeOptions({ groups: ['staff'], excludePrefixes: ['_'] }) staff() {
    return new Legacy();
  }
  @Get('badges') @SerializeOptions({ type: Badge }) badges() {
    return [{ name: 'Kit', pin: 1 }];
  }
  @Get('card') @SerializeOptions({ type: Card, excludeExtraneousValues: true }) card() {
    return { name: 'Kit', pin: 1 };
  }
  @Get('page') page() {
    return new Page();
  }
  @Get('exposed') @SerializeOptions({ strategy: 'excludeAll' }) exposed() {
    return Object.assign(new Card(), { name: 'Kit', pin: 1 });
  }
  @Get('unexposed') @SerializeOptions({ strategy: 'excludeAll' }) unexposed() {
    return [{ pin: 1 }];
  }
  @Get('text') text() {
    return 'a "b"';
  }
  @Get('number') number() {
    return 7;
  }
  @Get('date') date() {
    return new Date(0);
  }
  @Get('date-seen') @UseInterceptors(after((value) => value)) dateSeen() {
    return new Date(0);
  }
  @Get('nothing') nothing() {}
  @Get('no-content') @HttpCode(204) noContent() {
    return new User();
  }
  @Get('file') file() {
    return new StreamableFile(Buffer.from('bytes'), { type: 'image/png' });
  }
  @Get('buffer') buffer() {
    return Buffer.from('bytes');
  }
  @Get('bytes') bytes() {
    return Readable.from(['by', 'tes']);
  }
  @Get('vendor') @Header('Content-Type', 'application/vnd.api+json') vendor() {
    return new User();
  }
  @Get('redirect') @Redirect('/a') redirect() {
    return { url: '/b' };
  }
  @Get('render') @Render('view') render() {
    return { user: new User() };
  }
  @Get('own') own(@Res() response) {
    return response.send({ own: true });
  }
  @Get('passthrough') passthrough(@Res({ passthrough: true }) response) {
    response.status(202);
    return new User();
  }
  @Get('missing') missing() {
    return { user: Promise.reject(new NotFoundException()) };
  }
  @Get('broken') broken() {
    return broken();
  }
  @Sse('events') events() {
    return of({ data: new User(), id: '1', type: 'user' }, { data: 'plain' });
  }
  @Sse('broken-events') brokenEvents() {
    return of({ data: 'first' }, { data: broken() });
  }
  @Get('generator') async *generator() {
    yield* [new User(), new User()];
  }
  @Get('objects') objects() {
    return Readable.from([new User(), new User()]);
  }
  @Get('web') web() {
    return Readable.toWeb(Readable.from([new User(), new User()]));
  }
}

class Base {
  @Get() one() {
    return new User();
  }
}
@Controller('admin')
@Serialize({ profile: 'admin' })
class Admin extends Base {
  @Get('typed') @Serialize({ type: User }) typed() {
    return { ...new User() };
  }
}
@Controller('public')
class Public extends Base {}

const controllers = [Outputs, Admin, Public];
function prepare(app) {
  const adapter = app.getHttpAdapter();
  adapter.render = (response, _view, { user }) => adapter.reply(response, user.constructor.name);
}

onBothPlatforms('output', { controllers, prepare }, (client) => {
  const textOf = async (path, headers?) => (await client.get(path, headers)).text;

  test('a result is written as JSON, digit for digit', async () => {
    const { text, type } = await client.get('/user');
    assert.deepEqual([text, type], [USER, 'application/json; charset=utf-8']);
    assert.equal(await textOf('/nested'), `{"users":[${USER}],"later":${USER}}`);
    assert.equal(await textOf('/observable'), USER);
    for (const path of ['/date', '/date-seen'])
      assert.equal(await textOf(path), '"1970-01-01T00:00:00.000Z"');
  });

  test('the profile comes from the request, the handler or its controller', async () => {
    assert.equal(await textOf('/role'), USER);
    assert.equal(await textOf('/role', { 'x-role': 'admin' }), ADMIN);
    assert.equal((await client.get('/role', { 'x-role': 'admn' })).status, 500);
    assert.deepEqual(await Promise.all(['/admin', '/admin/typed', '/public'].map((path) => textOf(path))), [
      ADMIN,
      ADMIN,
      USER,
    ]);
  });

  test('a type keeps plain rows to its fields', async () => {
    assert.equal(await textOf('/rows'), '[{"user_id":1}]');
  });

  test('other interceptors see data with nothing left to hide', async () => {
    assert.equal(await textOf('/copied'), USER);
    assert.equal(await textOf('/added'), `{"data":{"user_id":1},"by":${USER}}`);
    assert.deepEqual([await textOf('/cached'), await textOf('/cached')], [USER, USER]);
  });

  test('@SerializeOptions is honoured', async () => {
    assert.deepEqual((await client.get('/legacy')).json, { name: 'Kit', _cache: { _hits: 1 } });
    assert.deepEqual((await client.get('/staff')).json, { name: 'Kit', salary: 5 });
    assert.deepEqual((await client.get('/badges')).json, [{ name: 'Kit', label: 'Dr Kit' }]);
    assert.deepEqual((await client.get('/card')).json, { name: 'Kit' });
    assert.deepEqual((await client.get('/exposed')).json, { name: 'Kit' });
    assert.deepEqual((await client.get('/unexposed')).json, [{}]);
  });

  test('text, files and empty answers pass unharmed', async () => {
    assert.deepEqual(
      await Promise.all(['/text', '/number', '/nothing', '/file'].map((path) => textOf(path))),
      ['a "b"', '7', '', 'bytes'],
    );
    assert.equal((await client.get('/file')).type, 'image/png');
    assert.doesNotMatch((await client.get('/text')).type, /json/);
    const { status, text } = await client.get('/no-content');
    assert.deepEqual([status, text], [204, '']);
    if (client.platform === 'fastify') assert.equal(await textOf('/buffer'), 'bytes');
    if (client.platform === 'fastify' || nestVersion >= 12) assert.equal(await textOf('/bytes'), 'bytes');
  });

  test('headers, redirects, views and @Res() work as in Nest', async () => {
    const { type, text } = await client.get('/vendor');
    assert.deepEqual([type.split(';')[0], text], ['application/vnd.api+json', USER]);
    assert.equal((await client.get('/redirect')).headers.get('location'), '/b');
    assert.equal(await textOf('/render'), 'User');
    assert.equal(await textOf('/own'), '{"own":true}');
    const passed = await client.get('/passthrough');
    assert.deepEqual([passed.status, passed.text], [202, USER]);
  });

  test('a fault in writing is a 500 that tells only the log', async () => {
    const { status, json } = await client.get('/broken');
    assert.deepEqual([status, json], [500, { statusCode: 500, message: 'Internal server error' }]);
    assert.match(client.logged.at(-1)!, /Outputs\.broken: Cannot write.*id/);
    assert.equal((await client.get('/missing')).status, 404);
  });

  test('an object that can also be iterated hides its fields, whichever way Nest sends it', async () => {
    const { text } = await client.get('/page');
    assert.match(text, nestVersion < 12 ? /^\{"first_user":\{"user_id":\d+}}$/ : /^\{"user_id":\d+}\n$/);
  });

  test('server-sent events are written too', async () => {
    const text = await textOf('/events');
    assert.ok(text.includes(`event: user\nid: 1\ndata: ${USER}\n\n`), text);
    assert.match(text, /data: plain\n/);
    const failed = await textOf('/broken-events');
    assert.match(failed, /data: first\n/);
    assert.doesNotMatch(failed, /hunter2/);
  });

  test('the objects of a stream are written one a line', async () => {
    for (const path of ['/generator', '/objects', '/web']) {
      const { text, type } = await client.get(path);
      assert.deepEqual([text, type.split(';')[0]], [`${USER}\n${USER}\n`, 'application/x-ndjson'], path);
    }
  });
});

const providers = [{ provide: APP_INTERCEPTOR, useValue: after((data) => ({ data })) }];
onBothPlatforms(
  'global interceptors',
  { controllers, providers, prepare: (app) => app.useGlobalInterceptors(copying) },
  (client) => {
    test('text is made after them all, from data that was made before them all', async () => {
      assert.equal((await client.get('/user')).text, `{"data":${USER}}`);
      assert.equal((await client.get('/admin')).text, `{"data":${ADMIN}}`);
    });
  },
);

test('the interceptor leaves alone a handler that is not HTTP', () => {
  const results = of(new User());
  assert.equal(
    new TagwireInterceptor().intercept({ getType: () => 'rpc' } as any, { handle: () => results }),
    results,
  );
});
