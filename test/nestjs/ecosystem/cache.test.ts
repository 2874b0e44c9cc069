// @nestjs/cache-manager's own interceptor, on a store in memory and on one of text.
import assert from 'node:assert/strict';
import { beforeEach, test } from 'node:test';
import { CACHE_MANAGER, CacheInterceptor, CacheKey, CacheModule } from '@nestjs/cache-manager';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  SerializeOptions,
  UseInterceptors,
} from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { map } from 'rxjs';
import { Field, JsonName, Omit, t } from 'tagwire';
import { Serialize, TagwireModule } from 'tagwire/nestjs';
import { onBothPlatforms } from '../../support/nest.js';

class User {
  @JsonName('user_id') @Field(t.uint64) id = 18446744073709551615n;
  @Omit({ except: 'admin' }) email = 'kit@example.com';
  @Field() phone = '555';
  @Omit() hash = 'secret';
}
class Card {
  @Field() phone!: string;
}
const USER = '{"user_id":18446744073709551615,"phone":"555"}';
const ADMIN = '{"user_id":18446744073709551615,"email":"kit@example.com","phone":"555"}';

let calls = 0;
function load() {
  calls++;
  return new User();
}
const header = (name) => (context) => context.switchToHttp().getRequest().headers[name];
const hidingPhones = {
  intercept: (context, next) =>
    next.handle().pipe(
      map((user: any) => {
        if (user instanceof User && !header('x-role')(context)) delete (user as any).phone;
        return user;
      }),
    ),
};

@Controller()
class Users {
  @Get('role') @UseInterceptors(CacheInterceptor) @Serialize({ profile: header('x-role') }) role() {
    return load();
  }
  @Get('picked') @UseInterceptors(CacheInterceptor) @Serialize({ pick: header('x-fields') }) picked() {
    return load();
  }
  @Get('admin') @UseInterceptors(CacheInterceptor) @CacheKey('one') @Serialize({ profile: 'admin' }) admin() {
    return load();
  }
  @Get('public') @UseInterceptors(CacheInterceptor) @CacheKey('one') public() {
    return load();
  }
  @Get('card') @UseInterceptors(CacheInterceptor) @CacheKey('one') @Serialize({ type: Card }) card() {
    return load();
  }
  @Get('inside') @UseInterceptors(hidingPhones, CacheInterceptor) inside() {
    return load();
  }
}

/** Has the store keep text, as Redis does. */
function keepText(cache) {
  const [get, set] = [cache.get.bind(cache), cache.set.bind(cache)];
  cache.set = (key, value) => set(key, JSON.stringify(value));
  cache.get = async (key) => JSON.parse((await get(key)) ?? 'null');
}

for (const [store, gradual] of [
  ['memory', false],
  ['memory', true],
  ['text', false],
] as const) {
  const recipe = {
    imports: [TagwireModule.forRoot({ gradual }), CacheModule.register({ ttl: 60_000 })],
    controllers: [Users],
    prepare: (app) => store === 'text' && keepText(app.get(CACHE_MANAGER)),
  };
  onBothPlatforms(`a cache of ${store}${gradual ? ', under gradual' : ''}`, recipe, (client) => {
    const textOf = async (path, headers?) => (await client.get(path, headers)).text;
    const admin = { 'x-role': 'admin' };
    beforeEach(async () => {
      calls = 0;
      await client.app.get(CACHE_MANAGER).del('one');
    });

    test('each profile has an entry of its own, and deleting the key drops them all', async () => {
      for (const expected of [2, 2]) {
        assert.deepEqual(
          [await textOf('/role', admin), await textOf('/role'), calls],
          [ADMIN, USER, expected],
        );
      }
      await client.app.get(CACHE_MANAGER).del('/role');
      assert.deepEqual([await textOf('/role', admin), await textOf('/role'), calls], [ADMIN, USER, 4]);
    });

    test('so has each pick', async () => {
      for (const _ of [1, 2]) {
        assert.equal(await textOf('/picked', { 'x-fields': 'phone' }), '{"phone":"555"}');
        assert.equal(await textOf('/picked'), USER);
      }
      assert.equal(calls, 2);
    });

    for (const paths of [
      ['admin', 'public', 'card'],
      ['public', 'card', 'admin'],
    ]) {
      test(`handlers with one key share no answer: ${paths}`, async () => {
        const expected = { admin: ADMIN, public: USER, card: '{"phone":"555"}' };
        for (const path of [...paths, ...paths]) assert.equal(await textOf(`/${path}`), expected[path]);
      });
    }

    if (store === 'text') return;
    test('an interceptor outside it sees the class on a hit too, and changes no entry', async () => {
      const short = '{"user_id":18446744073709551615}';
      assert.deepEqual(
        [await textOf('/inside'), await textOf('/inside', admin), await textOf('/inside'), calls],
        [short, USER, short, 1],
      );
    });
  });
}

class Legacy {
  name = 'Kit';
  @Exclude() hash = 'secret';
}

@Controller()
class Legacies {
  @Get()
  @UseInterceptors(ClassSerializerInterceptor, CacheInterceptor)
  @SerializeOptions({ groups: ['me'] })
  get() {
    calls++;
    return new Legacy();
  }
}

const imports = [TagwireModule.forRoot({ gradual: true }), CacheModule.register({ ttl: 60_000 })];

onBothPlatforms(
  "a cache inside Nest's serializer, under gradual",
  { imports, controllers: [Legacies] },
  (client) => {
    test('a class that has not moved is still serialized on a hit', async () => {
      calls = 0;
      assert.deepEqual(
        [(await client.get('/')).text, (await client.get('/')).text, calls],
        ['{"name":"Kit"}', '{"name":"Kit"}', 1],
      );
    });
  },
);
