import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { BadRequestException, Catch, Controller, UseFilters } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ClientProxyFactory, MessagePattern, Payload, RpcException, Transport } from '@nestjs/microservices';
import { firstValueFrom, of, throwError, toArray } from 'rxjs';
import { Serialize, TagwirePipe } from 'tagwire/nestjs';
import { Account, EMAIL, Legacy, testOfRefusal, testsOfCovered, testsOfUncovered } from './messages.js';
import { freePort, type Recipe, rootOf, SECRET, SETTINGS, withNestsOwn } from './support.js';

const kit = () => Object.assign(new Account(), { email: EMAIL });

@Catch(BadRequestException)
class Translating {
  catch() {
    return throwError(() => 'translated');
  }
}

@Controller()
class Accounts {
  @MessagePattern('account') account(@Payload() account: Account) {
    return account;
  }
  @MessagePattern('legacy') legacy(@Payload() legacy: Legacy) {
    return legacy;
  }
  @MessagePattern('undecorated') undecorated(account: Account) {
    return account;
  }
  @MessagePattern('member') async member(@Payload('account') account: Account) {
    return [account];
  }
  @MessagePattern('throwing') throwing() {
    throw new RpcException({ account: kit() });
  }
  @MessagePattern('several') several() {
    return of(kit(), { first: kit() });
  }
  @MessagePattern('asking')
  @Serialize({ type: Account })
  asking(@Payload(new TagwirePipe([Account])) [account]: Account[]) {
    return { ...account };
  }
  @MessagePattern('filtered')
  @UseFilters(Translating)
  filtered(@Payload(TagwirePipe) account: Account) {
    return account;
  }
}

/** A TCP microservice, alone or beside an HTTP application, and its client. */
function microservice(recipe: Recipe, isHybrid = false) {
  let app: any;
  let client: any;
  before(async () => {
    const transport = {
      transport: Transport.TCP as const,
      options: { host: '127.0.0.1', port: await freePort() },
    };
    const root = rootOf({ controllers: [Accounts], ...recipe });
    const settings = SETTINGS;
    app = await (isHybrid
      ? NestFactory.create(root, settings)
      : NestFactory.createMicroservice(root, { ...transport, ...settings }));
    await recipe.prepare?.(app);
    const service = isHybrid ? app.connectMicroservice(transport) : app;
    await service.listen();
    if (isHybrid) await app.init();
    client = ClientProxyFactory.create(transport);
  });
  after(async () => {
    await client?.close();
    await app.close();
  });
  const all = (pattern, data: unknown = {}) =>
    firstValueFrom<any[]>(client.send(pattern, data).pipe(toArray()));
  const send = (pattern, data?) =>
    all(pattern, data).then(
      ([result]) => ({ result }),
      (error) => ({ error }),
    ) as any;
  return { send, all };
}

for (const isHybrid of [false, true]) {
  describe(`the module, in a ${isHybrid ? 'hybrid application' : 'microservice'}`, () => {
    const { send, all } = microservice({ options: {} }, isHybrid);
    testsOfCovered(send);
    testOfRefusal(send);

    test('each value of an observable is written', async () => {
      assert.deepEqual(await all('several'), [{ e_mail: EMAIL }, { first: { e_mail: EMAIL } }]);
    });
  });
}

describe('a microservice outside contexts', () => {
  const { send } = microservice({ options: { contexts: ['http'], unknownKeys: 'reject' } });
  testsOfUncovered(send);

  test("a filter for the pipe's HttpException still gets it", async () => {
    assert.deepEqual(await send('filtered', {}), { error: 'translated' });
  });
});

describe('gradual, in a microservice', () => {
  const exceptionFactory = (errors) => new RpcException(errors.map(({ property }) => property).join());
  const prepare = (app) => withNestsOwn(app, { exceptionFactory });
  const ours = microservice({ options: { gradual: true }, prepare });
  const stock = microservice({ prepare });
  testsOfCovered(ours.send);

  test('what has not moved is answered as without the module', async () => {
    for (const data of [{ email: EMAIL, more: 1 }, { email: 7 }, []])
      assert.deepEqual(await ours.send('legacy', data), await stock.send('legacy', data));
  });

  test("a moved class is refused in the application's format, and hides its fields", async () => {
    assert.equal((await ours.send('account', { e_mail: 'kit' })).error.message, 'email');
    assert.doesNotMatch(JSON.stringify(await ours.all('several')), new RegExp(SECRET));
  });
});

describe('a rehearsal in a microservice', () => {
  const found: string[] = [];
  const onDifference = ({ handler, direction, kind, path }) =>
    found.push(`${handler} ${direction} ${kind} ${path}`);
  const { send } = microservice({ options: { gradual: true, onDifference } });

  test('it reports, and changes no answer', async () => {
    assert.deepEqual(await send('legacy', { email: 'kit' }), { result: { email: 'kit' } });
    assert.deepEqual(found, ['Accounts.legacy input refused email']);
  });
});
