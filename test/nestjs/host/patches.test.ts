import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { Body, Controller, Get, Post } from '@nestjs/common';
import { ExternalContextCreator } from '@nestjs/core';
import { InterceptorsConsumer } from '@nestjs/core/interceptors/interceptors-consumer.js';
import { PipesConsumer } from '@nestjs/core/pipes/pipes-consumer.js';
import { buildSync } from 'esbuild';
import { Field, Omit } from 'tagwire';
import { Serialize, TagwirePipe } from 'tagwire/nestjs';
import { create, onBothPlatforms } from '../../support/nest.js';

const stock = { intercept: InterceptorsConsumer.prototype.intercept, apply: PipesConsumer.prototype.apply };

class Card {
  @Field() name!: string;
}
class User {
  @Field() name = 'Kit';
  @Omit({ profile: 'public' }) email = 'kit@example.com';
}
const row = () => ({ name: 'Kit', hash: 'secret' });

@Serialize({ type: Card })
class Listing {
  @Get('listed') listed() {
    return row();
  }
}
class Finding {
  @Get('found') found() {
    return row();
  }
}

/** As TypeScript's handbook mixes classes in, `constructor` and all. */
function mixIn(target, source) {
  Object.defineProperties(target.prototype, Object.getOwnPropertyDescriptors(source.prototype));
}

@Controller('plain')
class Mixed {}
mixIn(Mixed, Listing);

@Controller('typed')
@Serialize({ type: Card })
class TypedMix {}
mixIn(TypedMix, Finding);

@Controller('proxied')
@Serialize({ type: Card })
@((target) => new Proxy(target, {}))
class Proxied extends Finding {}

@Controller()
class Users {
  @Get('user') user() {
    return new User();
  }
  @Post('user') add(@Body() user: User) {
    return user;
  }
}

onBothPlatforms('the patches', { controllers: [Mixed, TypedMix, Proxied, Users] }, (client) => {
  test('they are made on first use, not on import', () => {
    assert.notEqual(InterceptorsConsumer.prototype.intercept, stock.intercept);
  });

  test("a class's @Serialize holds through mixins and proxies", async () => {
    for (const path of ['/plain/listed', '/typed/found', '/proxied/found'])
      assert.equal((await client.get(path)).text, '{"name":"Kit"}', path);
  });

  test('a handler that Nest runs past them fails', async (t) => {
    const intercept = t.mock.method(InterceptorsConsumer.prototype, 'intercept', stock.intercept);
    assert.equal((await client.get('/user')).status, 500);
    intercept.mock.restore();
    t.mock.method(PipesConsumer.prototype, 'apply', stock.apply);
    assert.equal((await client.post('/user', { name: 1 })).status, 500);
  });
});

test('a pipe that is called outside any request refuses to choose between applications', async () => {
  const read = () => new TagwirePipe().transform({ NAME: 'a' }, { type: 'body', metatype: Card });
  const first = await (await create({ options: { naming: (name) => name.toUpperCase() } })).init();
  assert.deepEqual({ ...((await read()) as Card) }, { name: 'a' });
  const second = await (await create({})).init();
  assert.throws(read, /cannot tell which of several applications/);
  await Promise.all([first.close(), second.close()]);
});

test("a bundle's own build of class-transformer hides too", () => {
  const contents = `
    import { instanceToPlain } from 'class-transformer';
    import { decorate, Field, Omit } from 'tagwire';
    import { TagwireModule } from 'tagwire/nestjs';
    const User = decorate(class User { name = 'Kit'; hash = 'secret' }, { name: Field(String), hash: Omit() });
    TagwireModule.forRoot();
    console.log(JSON.stringify(instanceToPlain({ user: new User() })));`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: process.cwd() },
    // As webpack does, it takes the ES module build.
    mainFields: ['module', 'main'],
    external: ['@nestjs/*', 'rxjs', 'class-validator'],
    ...{ bundle: true, write: false, platform: 'node' },
  });
  assert.match(outputFiles[0].text, /class-transformer\/esm5\/TransformOperationExecutor/);
  assert.equal(
    execFileSync(process.execPath, { input: outputFiles[0].text, encoding: 'utf8' }).trim(),
    '{"user":{"name":"Kit"}}',
  );
});

test("another library's transport gets its own classes as they are, and tagwire's written", async () => {
  class Nack {
    requeue = true;
  }
  class Worker {
    work(result: unknown) {
      return result;
    }
  }
  const app = await (await create({ providers: [Worker] })).init();
  const worker = app.get(Worker);
  const none = undefined;
  const work = app
    .get(ExternalContextCreator)
    .create(worker, worker.work, 'work', none, none, none, none, none, 'queue');
  const nack = new Nack();
  assert.equal(await work(nack), nack);
  assert.deepEqual(await work(Object.assign(new Card(), { name: 'a' })), { name: 'a' });
  await app.close();
});
