// transformerPackage inside Nest's own pipe and interceptor, over HTTP.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Module,
  Post,
  Query,
  SerializeOptions,
  UnprocessableEntityException,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import {
  IsBoolean,
  IsDate,
  IsDateString,
  IsInt,
  IsOptional,
  IsString,
  Length,
  ValidateNested,
} from 'class-validator';
import { DateFormat, JsonName, Omit, Serializer } from 'tagwire';
import { classTransformer, transformerPackage } from 'tagwire/class-transformer';
import { classValidator } from 'tagwire/class-validator';

class Address {
  @JsonName('zip_code') @Length(5, 5) zip!: string;
}

class User {
  @Expose({ name: 'full_name' }) @Length(1, 20) name!: string;
  @DateFormat('unix') @IsDate() joined!: Date;
  @ValidateNested() @Type(() => Address) address!: Address;
  @Expose({ groups: ['admin'] }) score = 5;
  @Exclude() hash = 'h';
  @Omit() token = 't';
}

class Summary {
  @Expose() name!: string;
  @Omit() token!: string;
  @Expose() @Transform(({ obj, options }) => `${(options as { prefix }).prefix}${obj.name}`) link!: string;
}

class Search {
  @IsInt() page!: number;
  @IsBoolean() open!: boolean;
}

const data = { full_name: 'Kit', joined: 1621708319, address: { zip_code: '12345' } };
const row = { name: 'Kit', token: 't', hash: 'h' };

@Controller()
class Users {
  @Post() echo(@Body() user: User) {
    assert.ok(user instanceof User && user.address instanceof Address);
    return [user];
  }
  @Post('admin') @SerializeOptions({ groups: ['admin'] }) admin(@Body() user: User) {
    return user;
  }
  @Get('summary')
  @SerializeOptions({ type: Summary, excludeExtraneousValues: true, prefix: '/u/' } as object)
  summary() {
    return [row];
  }
  @Get('search') search(@Query() search: Search) {
    return search;
  }
  @Get('broken') broken() {
    return Object.assign(new User(), { joined: new Date(Number.NaN) });
  }
}

@Module({ controllers: [Users] })
class App {}

async function start(context, adapter, given, pipeOptions = {}) {
  const app = await NestFactory.create(App, adapter, { logger: false });
  context.after(() => app.close());
  app.useGlobalPipes(new ValidationPipe({ transform: true, transformerPackage: given, ...pipeOptions }));
  app.useGlobalInterceptors(
    new ClassSerializerInterceptor(app.get(Reflector), { transformerPackage: given }),
  );
  await app.listen(0, '127.0.0.1');
  const base = await app.getUrl();
  return async (path, body?) => {
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(
      base + path,
      body && { method: 'POST', headers, body: JSON.stringify(body) },
    );
    return [response.status, await response.json()] as [number, { message }];
  };
}

const serializer = new Serializer({ plugins: [classTransformer()] });

for (const Adapter of [ExpressAdapter, FastifyAdapter]) {
  test(`bodies are read and responses written by tagwire on ${Adapter.name}`, async (context) => {
    const call = await start(context, new Adapter(), transformerPackage(serializer));
    assert.deepEqual(await call('/', { ...data, score: 9, hash: 'x' }), [201, [data]]);
    assert.deepEqual(await call('/admin', data), [201, { ...data, score: 5 }]);
    assert.deepEqual(await call('/summary'), [200, [{ name: 'Kit', link: '/u/Kit' }]]);

    const [status, { message }] = await call('/', { ...data, joined: 'yesterday' });
    assert.equal(status, 400);
    assert.match(message, /joined: expected/);
    const [ruleStatus, ruled] = await call('/', { ...data, address: { zip_code: '1' } });
    assert.deepEqual(
      [ruleStatus, ruled.message],
      [400, ['address.zip must be longer than or equal to 5 characters']],
    );
    assert.deepEqual(await call('/broken'), [500, { statusCode: 500, message: 'Internal server error' }]);
  });
}

test('enableImplicitConversion reads a query, and exceptionFactory shapes the answer', async (context) => {
  const given = transformerPackage(new Serializer({ plugins: [classValidator(), classTransformer()] }), {
    exceptionFactory: ({ issues }) =>
      new UnprocessableEntityException(issues.map(({ path }) => path.join('.'))),
  });
  const call = await start(context, new ExpressAdapter(), given, {
    transformOptions: { enableImplicitConversion: true },
  });
  assert.deepEqual(await call('/search?page=2&open=false'), [200, { page: 2, open: false }]);
  assert.deepEqual(await call('/', data), [201, [data]]);
  const [status, { message }] = await call('/search?page=two&open=maybe');
  assert.deepEqual([status, message], [422, ['page', 'open']]);
});

test("the pipe's verdicts and values are those that it has with class-transformer", async () => {
  // With `declare`, a property leaves no trace on an instance, as below ES2022.
  class Link {
    @IsString() declare url: string;
  }
  class Profile {
    @IsString() declare name: string;
    @IsOptional() @IsString() bio?: string;
    @IsOptional() @IsDateString() born?: Date;
    @IsOptional() @ValidateNested() @Type(() => Link) links?: Link[];
    @Exclude() declare role: string;
  }
  const outcomeOf = (options, body) =>
    new ValidationPipe({ transform: true, ...options })
      .transform(structuredClone(body), { type: 'body', metatype: Profile })
      .catch((error) => error.getResponse());
  const given = { transformerPackage: transformerPackage(serializer) };
  const name = 'Kit';
  for (const options of [{ whitelist: true }, { whitelist: true, forbidNonWhitelisted: true }]) {
    for (const body of [
      {},
      { name: null },
      { name, bio: null, born: '2000-01-02', links: [{ url: 'a' }] },
      { name, extra: 1, role: 'admin' },
      { name, links: [{ url: 'a', extra: 1 }, {}] },
    ])
      assert.deepEqual(await outcomeOf({ ...options, ...given }, body), await outcomeOf(options, body));
  }
  assert.equal('extra' in (await outcomeOf(given, { name, extra: 1 })), false);
});

test('an array is read item by item', () => {
  const read = transformerPackage(serializer).plainToInstance(Address, [{ zip_code: '12345' }]);
  assert.deepEqual(read, [Object.assign(new Address(), { zip: '12345' })]);
});
